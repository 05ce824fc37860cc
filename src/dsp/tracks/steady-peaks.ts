import { around, peakOf, totalOf } from '../core/statistics.ts';
import { type Hertz, nextPowerOfTwo, type Seconds } from '../core/units.ts';
import { preciseFft } from '../fft/fft.ts';
import { pickPeaks } from '../fft/peak-picking.ts';
import { Periodogram } from '../fft/periodogram.ts';
import { hann, sampleWindow } from '../fft/windows.ts';

export interface Peak {
  readonly frequency: Hertz;
  /** Its share of the sound's energy. */
  readonly share: number;
}

const WINDOW: Seconds = 0.25;
const LOWEST: Hertz = 25;
/** Within a main lobe, and far above the median of the bins around it, as noise is not. */
const RULES = { reach: 3, surround: 24, noiseQuantile: 0.5, prominence: 25 };
const FAINTEST = 1e-8;

/** Summed over overlapping Hann windows. They begin before the sound, so that an attack counts in full. */
function longTimeSpectrum(samples: Float32Array, size: number): Float64Array {
  const periodogram = new Periodogram(sampleWindow(hann, size), preciseFft(size));
  const power = new Float64Array(size / 2 + 1);
  for (let start = -size / 4; start + size / 2 <= samples.length; start += size / 2) {
    const frame = periodogram.measure(samples, start);
    for (let bin = 0; bin < power.length; bin++) power[bin] += frame[bin];
  }
  return power;
}

/** The peaks of the whole sound's spectrum that stand clear of the noise, strongest first. */
export function steadyPeaks(samples: Float32Array, sampleRate: Hertz): Peak[] {
  const size = nextPowerOfTwo(Math.min(WINDOW * sampleRate, samples.length));
  const first = Math.max(1, Math.ceil((LOWEST * size) / sampleRate));
  const power = longTimeSpectrum(samples, size);
  const [total, floor] = [totalOf(power.subarray(first)), FAINTEST * peakOf(power)];
  const peaks = pickPeaks(power, first, { ...RULES, floor, bias: floor }).map((place) => ({
    frequency: (place * sampleRate) / size,
    share: totalOf(around(power, Math.round(place), RULES.reach)) / total,
  }));
  return peaks.sort((a, b) => b.share - a.share);
}
