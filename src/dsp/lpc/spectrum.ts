import { memoize } from '../core/memo.ts';
import { type Hertz, nextPowerOfTwo, powerToDb } from '../core/units.ts';
import { preciseFft } from '../fft/fft.ts';
import { Periodogram } from '../fft/periodogram.ts';
import { hann, sampleWindow } from '../fft/windows.ts';
import { LEVEL_BANDWIDTH } from '../frames/levels.ts';

const transformOf = memoize(preciseFft);

/** The spectrum of a frame's own samples under a Hann window, on the scale of `levelsAt`. */
export function spectrumOf(samples: Float32Array, rate: Hertz, frequencies: Float32Array): Float32Array {
  const size = nextPowerOfTwo(4 * samples.length);
  const powers = new Periodogram(sampleWindow(hann, samples.length, 0.5), transformOf(size)).measure(samples);
  const scale = (4 * LEVEL_BANDWIDTH) / (rate * (3 / 8) * samples.length);
  return frequencies.map((frequency) => powerToDb(scale * powers[Math.round((frequency * size) / rate)]));
}
