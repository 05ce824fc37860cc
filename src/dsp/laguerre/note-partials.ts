// Finds the partials of one steady note, following them as they stray from the harmonics.
import { type Hertz, TAU } from '../core/units.ts';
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

function powerSpectrum(samples: Float32Array): Float64Array {
  const size = longFftSize(2 * samples.length);
  const frame = new Float64Array(size);
  for (let n = 0; n < samples.length; n++) frame[n] = samples[n] * (1 - Math.cos((TAU * n) / samples.length));
  const real = new Float64Array(size / 2 + 1);
  const imaginary = new Float64Array(size / 2 + 1);
  longFft(size).forward(frame, real, imaginary);
  return real.map((x, k) => x * x + imaginary[k] * imaginary[k]);
}

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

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
  const slope = median(slopes) ?? 0;
  return number * Math.sqrt(Math.max(0, median(points.map(({ x, y }) => y + slope * (number ** 2 - x)))));
}

/** Those of the first `count` partials that stand clear of the noise. `pitch` need only be near. */
export function findPartials(
  samples: Float32Array,
  sampleRate: Hertz,
  pitch: Hertz,
  count: number,
): NumberedPartial[] {
  const powers = powerSpectrum(samples);
  const strongest = powers.reduce((most, power) => Math.max(most, power), 0);
  const binWidth = sampleRate / 2 / (powers.length - 1);
  const reach = Math.ceil((SEARCH * pitch) / binWidth);
  const found: NumberedPartial[] = [];
  for (let number = 1; number <= count; number++) {
    const first = Math.round(predict(found, number, pitch) / binWidth) - reach;
    if (first < 0 || first + 2 * reach >= powers.length) break;
    const near = powers.subarray(first, first + 2 * reach + 1);
    const top = near.reduce((best, power, i) => (power > near[best] ? i : best), 0);
    const floor = Math.max(PROMINENCE * near.slice().sort()[reach >> 1], strongest / RANGE);
    if (top === 0 || top === 2 * reach || near[top] <= floor) continue;
    const [below, at, above] = near.slice(top - 1, top + 2).map(Math.log);
    const frequency = (first + top + (below - above) / (2 * (below - 2 * at + above))) * binWidth;
    if (Number.isFinite(frequency)) found.push({ number, frequency });
  }
  return found;
}
