// Finds the partials of one steady note, following them as they stray from the harmonics.

import { median, peakOf } from '../core/statistics.ts';
import type { Hertz } from '../core/units.ts';
import { peakNear } from '../fft/peak-picking.ts';
import { Periodogram } from '../fft/periodogram.ts';
import { hann, sampleWindow } from '../fft/windows.ts';
import { longFft, longFftSize } from './long-fft.ts';

export interface NumberedPartial {
  /** 1 is the fundamental. */
  readonly number: number;
  readonly frequency: Hertz;
}

/** How far from its predicted place a partial is looked for, as a share of the pitch. */
const SEARCH = 0.3;
/** As power ratios: a partial stands 20 dB above the spectrum around it, and within 80 dB of the strongest. */
const PROMINENCE = 100;
const RANGE = 1e8;
/** How many of the last partials found predict the next. */
const MEMORY = 8;

/**
 * A stiff string has (f/k)² on a straight line against k². The line is drawn by medians, so that one stray peak
 * cannot lead the search off, and without the fundamental, which in a low note may be fainter than the room's hum.
 */
function predict(found: readonly NumberedPartial[], number: number, pitch: Hertz): Hertz {
  const points = found
    .filter((partial) => partial.number > 1)
    .slice(-MEMORY)
    .map((partial) => ({ x: partial.number ** 2, y: (partial.frequency / partial.number) ** 2 }));
  if (points.length === 0) return number * pitch;
  const slopes = points.flatMap((a, i) => points.slice(0, i).map((b) => (a.y - b.y) / (a.x - b.x)));
  const slope = median(slopes) || 0;
  return number * Math.sqrt(Math.max(0, median(points.map(({ x, y }) => y + slope * (number ** 2 - x)))));
}

/** Those of the first `count` partials that stand clear of the noise. `pitch` need only be near. */
export function findPartials(
  samples: Float32Array,
  sampleRate: Hertz,
  pitch: Hertz,
  count: number,
): NumberedPartial[] {
  const fft = longFft(longFftSize(2 * samples.length));
  const powers = new Periodogram(sampleWindow(hann, samples.length), fft).measure(samples);
  const binWidth = sampleRate / 2 / (powers.length - 1);
  const reach = Math.ceil((SEARCH * pitch) / binWidth);
  const floor = peakOf(powers) / RANGE;
  const rules = { reach, surround: reach, noiseQuantile: 0.25, prominence: PROMINENCE, floor };
  const found: NumberedPartial[] = [];
  for (let number = 1; number <= count; number++) {
    const centre = Math.round(predict(found, number, pitch) / binWidth);
    if (centre < reach || centre + reach >= powers.length) break;
    const place = peakNear(powers, centre, rules);
    if (place) found.push({ number, frequency: place * binWidth });
  }
  return found;
}
