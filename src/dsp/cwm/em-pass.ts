import code, { type Routines } from '../kernels/compiled/cwm.ts';
import { Kernel, padRows, roundUp } from '../kernels/kernel.ts';
import { whitening } from './cholesky.ts';
import { type Cluster, monomials } from './cwm.ts';

/** A cluster during training, which also knows how well it predicts each output. */
export interface LearningCluster extends Cluster {
  readonly variances: readonly number[];
}

/** What one cluster gathered, each row counted by its share. */
export interface Sums {
  /** The weight; the offsets from the old mean; the lower triangle of their products, row by row. */
  readonly inputs: Float64Array;
  /** Rows of `stride` outputs: squares, then for each term its product with the output and with terms up to it. */
  readonly outputs: Float64Array;
  readonly stride: number;
}

/** The kernel sums in single precision, so its sums are emptied into doubles this often. */
const ROWS_PER_CALL = 2048;
/** In words. Below this lie the tables of the kernel's own logarithm and exponential. */
const FIRST_FREE_WORD = 4096;

/** Holds the training data in a SIMD kernel's memory, and runs the expectation step over it. */
export class EmPass {
  readonly rowCount: number;
  private readonly kernel = new Kernel<Routines>(code);
  private readonly inputCount: number;
  private readonly outputCount: number;
  private readonly stride: number;
  private readonly inputsAt = FIRST_FREE_WORD;
  private readonly outputsAt: number;

  /** Both are lists of columns. */
  constructor(inputs: readonly Float32Array[], outputs: readonly Float32Array[]) {
    this.rowCount = inputs[0].length;
    this.inputCount = inputs.length;
    this.outputCount = outputs.length;
    this.stride = roundUp(outputs.length);
    this.outputsAt = this.inputsAt + roundUp(this.rowCount * inputs.length);
    this.kernel.reserve(4 * (this.outputsAt + this.rowCount * this.stride));
    this.kernel.f32.fill(Number.NaN, this.outputsAt);
    interleave(inputs, this.kernel.f32.subarray(this.inputsAt), inputs.length);
    interleave(outputs, this.kernel.f32.subarray(this.outputsAt), this.stride);
  }

  /** Takes a polynomial of order 0 or 1 off the outputs, so that what follows learns only the rest. */
  subtract(coefficients: readonly number[]): void {
    const { inputCount, outputCount, stride } = this;
    const memory = this.kernel.f32;
    const rows = Float32Array.from(coefficients);
    for (let row = 0; row < this.rowCount; row++) {
      const at = this.outputsAt + row * stride;
      for (let term = 0; term * outputCount < rows.length; term++) {
        const value = term === 0 ? 1 : memory[this.inputsAt + row * inputCount + term - 1];
        for (let m = 0; m < outputCount; m++) memory[at + m] -= value * rows[term * outputCount + m];
      }
    }
  }

  run(
    clusters: readonly LearningCluster[],
    order: number,
    outputWeight: number,
  ): { sums: Sums[]; likelihood: number } {
    const { kernel, inputCount, stride } = this;
    const { parents, factors } = monomials(inputCount, order);
    const termCount = parents.length;
    const inputSumSize = 1 + inputCount * (1 + inputCount);
    const outputSumSize = (1 + (termCount * (termCount + 3)) / 2) * stride;
    const given = [
      parents.flatMap((parent, term) => [parent, factors[term]]),
      sideBySide(clusters.map((cluster) => this.packKernel(cluster))),
      padRows(clusters.flatMap(packModel), this.outputCount, stride),
    ];
    const sizes = [
      inputSumSize * clusters.length,
      outputSumSize * clusters.length,
      (1 + termCount) * roundUp(clusters.length),
      3 * stride,
    ];
    const places = [this.outputsAt + this.rowCount * stride];
    for (const size of [...given.map((words) => words.length), ...sizes]) {
      places.push(places[places.length - 1] + roundUp(size));
    }
    kernel.reserve(4 * (places.pop() as number));
    for (const [i, words] of given.entries()) kernel.f32.set(words, places[i]);
    kernel.routines.setSizes(inputCount, termCount, stride, clusters.length);
    kernel.routines.setPlaces(...(places.map((place) => 4 * place) as Parameters<Routines['setPlaces']>));

    const [inputSumsAt, outputSumsAt, sumsEnd] = places.slice(3);
    const partial = kernel.f32.subarray(inputSumsAt, sumsEnd);
    const total = new Float64Array(partial.length);
    let likelihood = 0;
    for (let row = 0; row < this.rowCount; row += ROWS_PER_CALL) {
      partial.fill(0);
      const count = Math.min(ROWS_PER_CALL, this.rowCount - row);
      const inputs = 4 * (this.inputsAt + row * inputCount);
      likelihood += kernel.routines.pass(inputs, 4 * (this.outputsAt + row * stride), count, outputWeight);
      for (let i = 0; i < total.length; i++) total[i] += partial[i];
    }
    const sums = clusters.map((_, k) => ({
      inputs: total.subarray(k * inputSumSize),
      outputs: total.subarray(outputSumsAt - inputSumsAt + k * outputSumSize),
      stride,
    }));
    return { sums, likelihood: likelihood / this.rowCount };
  }

  private packKernel({ weight, mean, origin, covariance }: Cluster): number[] {
    const { matrix, logDeterminant } = whitening(covariance, this.inputCount);
    return [Math.log(weight) + logDeterminant, ...mean, ...origin, ...matrix];
  }
}

const packModel = ({ variances, coefficients }: LearningCluster): number[] =>
  variances.map((variance) => 1 / variance).concat(variances.map(Math.log), coefficients);

/** The first word of each list, then the second of each, and so on, in rows of whole vectors. */
const sideBySide = (lists: readonly number[][]): number[] =>
  (lists[0] ?? []).flatMap((_, word) =>
    Array.from({ length: roundUp(lists.length) }, (_, k) => lists[k]?.[word] ?? 0),
  );

function interleave(columns: readonly Float32Array[], memory: Float32Array, stride: number): void {
  for (let row = 0; row < columns[0].length; row++) {
    for (let c = 0; c < columns.length; c++) memory[row * stride + c] = columns[c][row];
  }
}
