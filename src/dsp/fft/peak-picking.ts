// Peaks of a spectrum of power. `laguerre-warp` picks thousands a second, so it has its own loop in SIMD.
import { around, highestOf, quantile } from '../core/statistics.ts';

export interface PeakRules {
  /** A peak is the highest bin within this many on either side. */
  readonly reach: number;
  /** The noise is this quantile of the bins within `surround`, and a peak has `prominence` times its power. */
  readonly surround: number;
  readonly noiseQuantile: number;
  readonly prominence: number;
  /** No peak has as little power as this. */
  readonly floor: number;
  /** Power added before the logarithm, so that an empty bin beside a peak cannot pull it far. */
  readonly bias?: number;
}

const highestNear = (powers: Float64Array, centre: number, reach: number): number =>
  Math.max(0, centre - reach) + highestOf(around(powers, centre, reach));

/** The peak within reach of a bin, if there is one. It lies between bins, at the top of a parabola in dB. */
export function peakNear(powers: Float64Array, centre: number, rules: PeakRules): number | undefined {
  const { reach, surround, noiseQuantile, prominence, floor, bias = 0 } = rules;
  const bin = highestNear(powers, centre, reach);
  // The highest bin at the edge of the search is the skirt of something beyond it.
  if (Math.abs(bin - centre) === reach || powers[bin] <= floor) return undefined;
  if (powers[bin] < prominence * quantile(around(powers, centre, surround), noiseQuantile, 'lower'))
    return undefined;
  const [below, top, above] = around(powers, bin, 1).map((power) => Math.log(power + bias));
  const offset = (below - above) / (2 * (below - 2 * top + above));
  return Number.isFinite(offset) ? bin + offset : undefined;
}

/** Every peak from the bin `first` up. */
export function pickPeaks(powers: Float64Array, first: number, rules: PeakRules): number[] {
  const tops = [...powers.keys()].filter(
    (bin) => bin >= first && highestNear(powers, bin, rules.reach) === bin,
  );
  return tops.flatMap((bin) => peakNear(powers, bin, rules) ?? []);
}
