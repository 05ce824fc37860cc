import { median, smoothed } from '../core/statistics.ts';
import { clamp, type Hertz, type Seconds, TAU } from '../core/units.ts';
import { LineFilters } from './line-filters.ts';
import { rowsOf, type Tracks } from './tracks.ts';

/** Where the lines are expected. */
export interface LinePlan {
  readonly hop: Seconds;
  /** A rough pitch for every frame, which the filters follow. */
  readonly guide: Float32Array;
  /** Each line's frequency over that pitch, rising. A line that is left out leaks into its neighbours. */
  readonly ratios: readonly number[];
  /** The usual distance between two lines, over that pitch. */
  readonly spacing: number;
}

/** The window's deviation, in periods of the spacing, and at the least in hops. */
const WIDTH = 0.4;
const PITCH_SMOOTHING: Seconds = 0.004;

/** Each line's amplitude, and how far its frequency lies from the plan between each frame and the one before. */
function measure(
  samples: Float32Array,
  sampleRate: Hertz,
  { hop, guide, ratios, spacing }: LinePlan,
  progress: (share: number) => void,
): { amplitudes: Float32Array[]; drifts: Float32Array[] } {
  const filters = new LineFilters(ratios, WIDTH * Math.max(1 / spacing, hop * median(guide)));
  const [amplitudes, drifts] = [rowsOf(ratios.length, guide.length), rowsOf(ratios.length, guide.length)];
  const phases = new Float64Array(ratios.length);
  for (let frame = 0; frame < guide.length; frame++) {
    filters.measure(samples, frame * hop * sampleRate, guide[frame] / sampleRate);
    const periods = (hop * (guide[frame] + guide[Math.max(0, frame - 1)])) / 2;
    for (let k = 0; k < ratios.length; k++) {
      const [real, imaginary] = [filters.real[k], filters.imaginary[k]];
      const phase = Math.atan2(imaginary, real) / TAU;
      const gained = phase - phases[k] - ratios[k] * periods;
      amplitudes[k][frame] = Math.sqrt(real * real + imaginary * imaginary);
      drifts[k][frame] = frame > 0 && amplitudes[k][frame] > 0 ? (gained - Math.round(gained)) / hop : 0;
      phases[k] = phase;
    }
    if (frame % 256 === 0) progress(frame / guide.length);
  }
  return { amplitudes, drifts };
}

/** The guide, corrected by what the strong lines agree on. */
function refinedPitches(
  { hop, guide, ratios }: LinePlan,
  amplitudes: readonly Float32Array[],
  frequencies: readonly Float32Array[],
): Float32Array {
  const [sums, weights] = [new Float64Array(guide.length), new Float64Array(guide.length)];
  for (const [k, ratio] of ratios.entries()) {
    for (let frame = 0; frame < guide.length; frame++) {
      const weight = ratio * amplitudes[k][frame] ** 2;
      sums[frame] += (weight * frequencies[k][frame]) / ratio;
      weights[frame] += weight;
    }
  }
  const [sum, weight] = [sums, weights].map((envelope) =>
    smoothed(envelope, Math.round(PITCH_SMOOTHING / hop)),
  );
  return guide.map((pitch, frame) => (weight[frame] > 0 ? sum[frame] / weight[frame] : pitch));
}

/** The amplitude and frequency envelopes of the planned lines (Kronland-Martinet and Guillemain 1993, section II). */
export function followLines(
  samples: Float32Array,
  sampleRate: Hertz,
  plan: LinePlan,
  progress: (share: number) => void = () => {},
): Tracks {
  const { hop, guide, ratios, spacing } = plan;
  const { amplitudes, drifts } = measure(samples, sampleRate, plan, progress);
  const last = guide.length - 1;
  const frequencies = drifts.map((drift, k) =>
    guide.map((pitch, frame) => {
      const centred = (drift[Math.max(1, frame)] + drift[Math.min(last, frame + 1)]) / 2;
      const limit = 0.5 * pitch * Math.min(spacing, ratios[k]);
      return ratios[k] * pitch + clamp(centred, -limit, limit);
    }),
  );
  const pitches = refinedPitches(plan, amplitudes, frequencies);
  return { kind: 'tracks', hop, pitches, amplitudes, frequencies };
}
