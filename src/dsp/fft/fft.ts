import FFT from 'fft.js';
import type { RealFft } from './real-fft.ts';
import { SMALLEST_SIMD_FFT, simdFft } from './simd-fft.ts';

/** Double precision, for jobs and tests. */
export function preciseFft(size: number): RealFft {
  const fft = new FFT(size);
  const bins = new Float64Array(2 * size);
  const folded = new Float64Array(size);
  const half = size / 2;
  return {
    size,
    forward(samples, real, imaginary) {
      folded.set(samples.length === size ? samples : samples.subarray(0, size));
      fft.realTransform(bins, folded);
      for (let k = 0; k <= half; k++) {
        real[k] = bins[2 * k];
        imaginary[k] = bins[2 * k + 1];
      }
    },
    // The Hartley transform is its own inverse, so a real forward transform does the job at half the cost.
    inverse(real, imaginary, samples) {
      folded[0] = real[0];
      folded[half] = real[half];
      for (let k = 1; k < half; k++) {
        folded[k] = real[k] - imaginary[k];
        folded[size - k] = real[k] + imaginary[k];
      }
      fft.realTransform(bins, folded);
      samples[0] = bins[0] / size;
      samples[half] = bins[size] / size;
      for (let n = 1; n < half; n++) {
        samples[n] = (bins[2 * n] - bins[2 * n + 1]) / size;
        samples[size - n] = (bins[2 * n] + bins[2 * n + 1]) / size;
      }
    },
  };
}

/** The transform for the audio thread, where single precision is enough. It allocates nothing per call. */
export const fastFft = (size: number): RealFft =>
  size < SMALLEST_SIMD_FFT ? preciseFft(size) : simdFft(size);
