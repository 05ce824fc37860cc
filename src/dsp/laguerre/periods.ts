// The pitch-synchronous warped wavelet transform (Evangelista and Cavaliere 1998, section 3). Warping makes the note
// periodic. Its periods are stacked as rows, and a wavelet transform runs down each column.

import { energyOf } from '../core/statistics.ts';
import { type Samples, TAU } from '../core/units.ts';
import type { Reals } from '../fft/real-fft.ts';
import { bThrough, warpAngle } from './map.ts';
import { inverseLaguerre, laguerreTransform } from './transform.ts';
import { halve, rejoin } from './wavelets.ts';

/** A warp under which a note repeats after a whole number of samples. */
export interface Comb {
  readonly b: number;
  readonly period: Samples;
}

/** Nudges b so that harmonics `spacing` radians apart get a whole period. Harmonic `anchor` stays on its tooth. */
export function combFor(b: number, spacing: number, anchor: number): Comb {
  const period = Math.max(3, Math.round(TAU / spacing));
  const tooth = Math.max(1, Math.min(anchor, Math.floor(period / 4)));
  return { b: bThrough(warpAngle(tooth * spacing, -b), (TAU * tooth) / period), period };
}

interface Column {
  /** What changes from period to period at each scale, finest first, with the length that it was taken from. */
  readonly details: readonly { readonly high: Float64Array; readonly length: number }[];
  readonly trend: Float64Array;
}

/** Scale s of `scales` holds changes over 2^(s + 1) periods. One more, the last, holds the periodic trend. */
export class WarpedWavelets {
  private readonly columns: readonly Column[];
  private readonly length: Samples;
  private readonly rows: number;

  constructor(
    samples: Reals,
    private readonly comb: Comb,
    private readonly scales: number,
    private readonly wavelet: readonly number[],
  ) {
    const warped = laguerreTransform(samples, comb.b);
    this.length = samples.length;
    this.rows = Math.ceil(warped.length / comb.period);
    this.columns = Array.from({ length: comb.period }, (_, phase) => {
      let trend: Float64Array = new Float64Array(this.rows);
      for (let row = 0, at = phase; at < warped.length; row++, at += comb.period) trend[row] = warped[at];
      const details = Array.from({ length: scales }, () => {
        const { length } = trend;
        const { low, high } = halve(trend, wavelet);
        trend = low;
        return { high, length };
      });
      return { details, trend };
    });
  }

  /** The energy at each scale, and then that of the trend. They add up to the signal's. */
  energies(): number[] {
    return Array.from({ length: this.scales + 1 }, (_, scale) =>
      this.columns.reduce((sum, { details, trend }) => sum + energyOf(details[scale]?.high ?? trend), 0),
    );
  }

  /** The sound of the scales from `first` up to, but not including, `end`. */
  part(first: number, end: number): Float64Array {
    const { comb, scales, wavelet, rows } = this;
    if (first >= end) return new Float64Array(this.length);
    const gainAt = (scale: number): number => Number(scale >= first && scale < end);
    const warped = new Float64Array(rows * comb.period);
    for (const [phase, { details, trend }] of this.columns.entries()) {
      const column = details.reduceRight(
        (low, { high, length }, scale) => rejoin({ low, high }, gainAt(scale), wavelet, length),
        gainAt(scales) ? trend : new Float64Array(trend.length),
      );
      for (let row = 0; row < rows; row++) warped[row * comb.period + phase] = column[row];
    }
    return inverseLaguerre(warped, comb.b, this.length);
  }
}
