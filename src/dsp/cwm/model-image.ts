import code, { type Routines } from '../kernels/compiled/predictor.ts';
import { padRows, roundUp, sharedKernel } from '../kernels/kernel.ts';
import { FREE } from '../kernels/post.ts';
import { whitening } from './cholesky.ts';
import { type Cluster, type Cwm, monomials } from './cwm.ts';

export const predictorKernel = sharedKernel<Routines>(code);

const HEADER = 20;
/** The logarithm of the weight of a cluster that only fills a vector. */
const NO_WEIGHT = -3e38;

const blank = (length: number): Float32Array => new Float32Array(length);

/** For each input: the mean, and its row of the whitening with the diagonal first. Then the logarithm of the weight. */
function gaussianOf({ weight, mean, covariance }: Cluster): number[] {
  const size = mean.length;
  const { matrix, logDeterminant } = whitening(covariance, size);
  const rowOf = (row: number): number[] => [
    mean[row],
    matrix[row * size + row],
    ...matrix.subarray(row * size, row * size + row),
  ];
  return [...mean.flatMap((_, row) => rowOf(row)), Math.log(weight) + logDeterminant];
}

/** Four clusters side by side. */
function gaussiansOf({ clusters, centre }: Cwm): Float32Array {
  const length = (centre.length * (centre.length + 3)) / 2 + 1;
  const table = blank(roundUp(clusters.length) * length);
  table.fill(NO_WEIGHT, table.length - 4);
  for (const [k, cluster] of clusters.entries()) {
    for (const [i, value] of gaussianOf(cluster).entries())
      table[(k & ~3) * length + 4 * i + (k & 3)] = value;
  }
  return table;
}

const bytesOf = (counts: number[]): Float32Array =>
  new Float32Array(Int32Array.from(counts, (count) => 4 * count).buffer);

let taken = FREE;
let generation = 0;

/** A model as `kernels/assembly/predictor.ts` reads it, with room for its work. It stays in the kernel between predictions. */
export class ModelImage {
  /** In words, in the kernel. They hold after `place`. */
  start = 0;
  point = 0;
  /** The outputs padded to `row`, and then the shares. */
  results: Float32Array = blank(0);
  readonly row: number;
  readonly resultCount: number;
  private readonly words: Float32Array;
  private readonly starts: number[] = [];
  private generation = -1;

  constructor(model: Cwm) {
    const { clusters, caution, outputCount } = model;
    const size = model.centre.length;
    const { parents, factors } = monomials(size, model.order);
    const lanes = roundUp(clusters.length);
    this.row = roundUp(outputCount, 16);
    this.resultCount = this.row + lanes;
    const polynomials = model.global.concat(...clusters.map(({ coefficients }) => coefficients));
    const parts = [
      blank(1 + size).fill(1),
      ...[this.row, lanes, lanes, 4 * size, parents.length].map(blank),
      bytesOf(parents.flatMap((parent, term) => [parent, factors[term]])),
      gaussiansOf(model),
      Float32Array.from(clusters.flatMap(({ mean, origin }) => mean.flatMap((x, i) => [x, x - origin[i]]))),
      padRows(polynomials, outputCount, this.row),
    ];
    let end = roundUp(HEADER, 16);
    for (const part of parts) {
      this.starts.push(end);
      end += roundUp(part.length, 16);
    }
    this.words = blank(end);
    this.words.set(bytesOf([size, lanes, parents.length, model.global.length / outputCount, this.row]));
    this.words.set(
      caution ? [caution.tails, Math.log(caution.fallback), caution.reach] : [0, -Infinity, Infinity],
      5,
    );
    this.words.set(bytesOf(this.starts), 8);
    for (const [i, part] of parts.entries()) this.words.set(part, this.starts[i]);
    // The others move in again when they next predict, which drops those that are no longer used.
    taken = FREE;
    generation++;
  }

  /** Sees that it lies in the kernel. */
  place(): void {
    // Growth replaces the memory, which empties old views of it.
    if (this.generation !== generation || this.results.length === 0) this.moveIn();
  }

  private moveIn(): void {
    const kernel = predictorKernel();
    if (this.generation !== generation) {
      this.generation = generation;
      this.start = taken;
      this.point = taken + this.starts[0];
      taken += this.words.length;
      kernel.reserve(4 * taken);
      kernel.f32.set(this.words, this.start);
    }
    const first = this.start + this.starts[1];
    this.results = kernel.f32.subarray(first, first + this.resultCount);
  }
}

const images = new WeakMap<Cwm, ModelImage>();

/** All who play one model share its image. */
export function imageOf(model: Cwm): ModelImage {
  const image = images.get(model) ?? new ModelImage(model);
  images.set(model, image);
  return image;
}
