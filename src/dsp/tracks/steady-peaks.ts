import { type Hertz, nextPowerOfTwo, type Seconds, TAU } from '../core/units.ts';
import { preciseFft } from '../fft/fft.ts';
import { peakOf, quantileOf, totalOf } from './envelopes.ts';

export interface Peak {
  readonly frequency: Hertz;
  /** Its share of the sound's energy. */
  readonly share: number;
}

const WINDOW: Seconds = 0.25;
const LOWEST: Hertz = 25;
/** A peak has this many times the median power of the bins around it; noise has not. */
const PROMINENCE = 25;
const SURROUNDING_BINS = 24;
const LOBE_BINS = 3;
const FAINTEST = 1e-8;

/** Summed over overlapping Hann windows. They begin before the sound, so that an attack counts in full. */
function longTimeSpectrum(samples: Float32Array, size: number): Float64Array {
  const fft = preciseFft(size);
  const [frame, real, imaginary] = [size, size / 2 + 1, size / 2 + 1].map((n) => new Float64Array(n));
  const hann = frame.map((_, n) => 0.5 - 0.5 * Math.cos((TAU * n) / size));
  const power = new Float64Array(size / 2 + 1);
  for (let start = -size / 4; start + size / 2 <= samples.length; start += size / 2) {
    for (let n = 0; n < size; n++) frame[n] = hann[n] * (samples[start + n] ?? 0);
    fft.forward(frame, real, imaginary);
    for (let bin = 0; bin < power.length; bin++) power[bin] += real[bin] ** 2 + imaginary[bin] ** 2;
  }
  return power;
}

/** The peaks of the whole sound's spectrum that stand clear of the noise, strongest first. */
export function steadyPeaks(samples: Float32Array, sampleRate: Hertz): Peak[] {
  const size = nextPowerOfTwo(Math.min(WINDOW * sampleRate, samples.length));
  const first = Math.max(1, Math.ceil((LOWEST * size) / sampleRate));
  const power = longTimeSpectrum(samples, size);
  const [total, floor] = [totalOf(power.subarray(first)), FAINTEST * peakOf(power)];
  const around = (bin: number, reach: number): Float64Array =>
    power.subarray(Math.max(0, bin - reach), bin + reach + 1);
  const peaks: Peak[] = [];
  for (let bin = first; bin < power.length - 1; bin++) {
    if (power[bin] <= floor || power[bin] < peakOf(around(bin, LOBE_BINS))) continue;
    if (power[bin] < PROMINENCE * quantileOf(around(bin, SURROUNDING_BINS), 0.5)) continue;
    const [below, top, above] = around(bin, 1).map((value) => Math.log(value + floor));
    const offset = (0.5 * (below - above)) / (below - 2 * top + above) || 0;
    peaks.push({
      frequency: ((bin + offset) * sampleRate) / size,
      share: totalOf(around(bin, LOBE_BINS)) / total,
    });
  }
  return peaks.sort((a, b) => b.share - a.share);
}
