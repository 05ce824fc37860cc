import type { Decibels, Semitones } from '../units.ts';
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

/** Reads a body, and allocates nothing. */
export class BodyReader {
  /** Harmonics beyond this many are not read. */
  wanted: number;
  /** In points. */
  private readonly intervals: Float64Array;
  private readonly levels: Float64Array;
  /** Point by point: the level, then the three slopes. */
  private readonly points: Float64Array;
  private readonly away = new Float64Array(PERCEPTUAL_INPUTS);
  // Models come in many layouts, and a fraction read from one of those is boxed. So these are copies.
  private readonly offsets: Float64Array;
  private readonly centre: Float64Array;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly step: Semitones;

  constructor({ start, step, levels, slopes, centre, low, high, offsets }: Body) {
    this.wanted = offsets.length;
    this.intervals = Float64Array.from(offsets, (_, k) => (harmonicInterval(k) - start) / step);
    this.levels = new Float64Array(offsets.length);
    this.points = Float64Array.from(
      levels.flatMap((level, i) => [level, ...slopes.map((curve) => curve[i])]),
    );
    this.offsets = Float64Array.from(offsets);
    this.centre = Float64Array.from(centre);
    this.low = Float64Array.from(low);
    this.high = Float64Array.from(high);
    this.step = step;
  }

  /** Each harmonic's level, until the next call. Beyond their ends the curves are flat. */
  levelsAt(inputs: ArrayLike<number>): Float64Array {
    const { points, away, levels, intervals, offsets } = this;
    for (let i = 0; i < away.length; i++)
      away[i] = Math.max(this.low[i], Math.min(inputs[i], this.high[i])) - this.centre[i];
    const pitch = away[0];
    const loudness = away[1];
    const brightness = away[2];
    const first = inputs[0] / this.step;
    const last = points.length / 4 - 1.001;
    for (let k = 0, count = Math.min(this.wanted, levels.length); k < count; k++) {
      const place = Math.max(0, Math.min(first + intervals[k], last));
      const at = 4 * (place | 0);
      const before =
        points[at] + pitch * points[at + 1] + loudness * points[at + 2] + brightness * points[at + 3];
      const after =
        points[at + 4] + pitch * points[at + 5] + loudness * points[at + 6] + brightness * points[at + 7];
      levels[k] = offsets[k] + before + (after - before) * (place - (place | 0));
    }
    return levels;
  }
}
