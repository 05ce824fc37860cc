import type { Decibels, Semitones } from '../core/units.ts';
import code, { type Routines } from '../kernels/compiled/harmonics.ts';
import { roundUp, sharedKernel } from '../kernels/kernel.ts';
import { POST } from '../kernels/post.ts';
import { type Area, Scratch } from '../kernels/scratch.ts';
import { PERCEPTUAL_INPUTS } from './inputs.ts';

/**
 * What all the notes of an instrument share: curves over absolute frequency, as its body or a singer's mouth
 * filters every note. They keep resonances in place when the pitch moves.
 */
export interface Body {
  /** The frequency of each curve's first point as a key, and the distance to each next one. */
  readonly start: number;
  readonly step: Semitones;
  readonly levels: readonly Decibels[];
  /** For each perceptual input, a curve of the change per unit away from its `centre`. */
  readonly slopes: readonly (readonly Decibels[])[];
  readonly centre: readonly number[];
  /** The range of each input that the slopes hold for. */
  readonly low: readonly number[];
  readonly high: readonly number[];
  /** What belongs to a harmonic at any frequency, such as the weakness of a clarinet's second. */
  readonly offsets: readonly Decibels[];
}

export const harmonicInterval = (index: number): Semitones => 12 * Math.log2(index + 1);

/** An instance of its own, since `HarmonicShaper` lays out all the memory of the other. */
const bodyKernel = sharedKernel<Routines>(code);
const IMAGE = new Scratch(bodyKernel);

/** Reads a body, and allocates nothing. */
export class BodyReader {
  /** Harmonics beyond this many are not read. */
  wanted: number;
  private readonly kernel = bodyKernel();
  /** For the kernel: the offsets, the intervals in points, and point by point the level and its three slopes. */
  private readonly image: Float32Array;
  private readonly row: number;
  private readonly levels: Float32Array;
  private readonly area: Area;
  /** The kernel adds the curves to the offsets, in place. */
  private readonly result: Area;
  // Unboxed copies, since models have many hidden classes.
  private readonly centre: Float64Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly start: number;
  private readonly step: Semitones;

  constructor({ start, step, levels, slopes, centre, low, high, offsets }: Body) {
    this.wanted = offsets.length;
    this.row = roundUp(offsets.length);
    this.image = new Float32Array(2 * this.row + 4 * levels.length);
    this.image.set(offsets);
    this.image.set(
      offsets.map((_, k) => harmonicInterval(k) / step),
      this.row,
    );
    this.image.set(
      levels.flatMap((level, i) => [level, ...slopes.map((curve) => curve[i])]),
      2 * this.row,
    );
    this.levels = new Float32Array(offsets.length);
    this.centre = Float64Array.from(centre);
    this.low = Float64Array.from(low);
    this.high = Float64Array.from(high);
    this.start = start;
    this.step = step;
    this.area = IMAGE.take(this.image.length);
    this.result = this.area.part(0, offsets.length);
  }

  /** Each harmonic's level, until the next call. Beyond their ends the curves are flat. */
  levelsAt(inputs: ArrayLike<number>): Float32Array {
    const { image, row, levels } = this;
    const { f64, routines } = this.kernel;
    const { address, floats } = this.area;
    floats.set(image);
    f64[POST] = (inputs[0] - this.start) / this.step;
    for (let i = 0; i < PERCEPTUAL_INPUTS; i++)
      f64[POST + 1 + i] = Math.max(this.low[i], Math.min(inputs[i], this.high[i])) - this.centre[i];
    const lastPoint = ((image.length - 2 * row) >> 2) - 1;
    routines.readBody(address + 8 * row, lastPoint, address + 4 * row, address, Math.min(this.wanted, row));
    levels.set(this.result.floats);
    return levels;
  }
}
