import { type Hertz, nextPowerOfTwo, powerToDb } from '../core/units.ts';
import { preciseFft } from '../fft/fft.ts';
import { LEVEL_BANDWIDTH } from '../frames/levels.ts';

const transforms = new Map<number, ReturnType<typeof preciseFft>>();

/** The spectrum of a frame's own samples under a Hann window, on the scale of `levelsAt`. */
export function spectrumOf(samples: Float32Array, rate: Hertz, frequencies: Float32Array): Float32Array {
  const size = nextPowerOfTwo(4 * samples.length);
  const fft = transforms.get(size) ?? preciseFft(size);
  transforms.set(size, fft);
  const padded = new Float32Array(size);
  for (let i = 0; i < samples.length; i++)
    padded[i] = samples[i] * Math.sin((Math.PI * (i + 0.5)) / samples.length) ** 2;
  const real = new Float32Array(size / 2 + 1);
  const imaginary = new Float32Array(size / 2 + 1);
  fft.forward(padded, real, imaginary);
  const scale = (4 * LEVEL_BANDWIDTH) / (rate * (3 / 8) * samples.length);
  return frequencies.map((frequency) => {
    const bin = Math.round((frequency * size) / rate);
    return powerToDb(scale * (real[bin] ** 2 + imaginary[bin] ** 2));
  });
}
