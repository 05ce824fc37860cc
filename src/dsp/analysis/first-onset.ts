import { orderStatistic, peakOf } from '../core/statistics.ts';
import type { Hertz, Samples, Seconds } from '../core/units.ts';

/** Shares of the peak. A note starts where it reaches the first, or the second at most in a noisy room. */
const [FAINTEST, LOUDEST] = [0.01, 0.1];
/** What reaches this share of the peak is surely the note. */
const SURE = 0.25;
/** Longer than any period, so a stretch this long with nothing in it is no part of the note. */
const GAP: Seconds = 0.05;
/** Fewer stretches than this before the note say nothing about the room. */
const FEWEST_STRETCHES = 4;

/** Where the note of a recording starts. Noise and faint knocks before it are passed over. */
export function onsetOf(samples: Float32Array, sampleRate: Hertz): Samples {
  const peak = peakOf(samples);
  let onset = 0;
  while (Math.abs(samples[onset]) < SURE * peak) onset++;

  const gap = Math.ceil(GAP * sampleRate);
  const before = Float32Array.from({ length: Math.floor(onset / gap) }, (_, i) =>
    peakOf(samples.subarray(i * gap, (i + 1) * gap)),
  );
  const room = before.length < FEWEST_STRETCHES ? 0 : orderStatistic(before, before.length >> 2);
  const threshold = Math.max(FAINTEST * peak, Math.min(2 * room, LOUDEST * peak));
  for (let i = onset; i >= Math.max(0, onset - gap); i--) if (Math.abs(samples[i]) >= threshold) onset = i;
  return onset;
}
