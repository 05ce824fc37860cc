import type { Samples } from '../core/units.ts';
import type { RealFft } from './real-fft.ts';

/** The power in each bin of a windowed frame, which is padded to the size of the transform. */
export class Periodogram {
  private readonly frame: Float64Array;
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;

  constructor(
    private readonly window: Float64Array,
    private readonly fft: RealFft,
  ) {
    this.frame = new Float64Array(fft.size);
    this.real = new Float64Array(fft.size / 2 + 1);
    this.imaginary = new Float64Array(this.real.length);
  }

  /** Beyond the ends of the samples lies silence. The next call overwrites the result. */
  measure(samples: Float32Array, start: Samples = 0): Float64Array {
    const { window, frame, real, imaginary } = this;
    const end = Math.min(window.length, samples.length - start);
    frame.fill(0, 0, window.length);
    for (let n = Math.max(0, -start); n < end; n++) frame[n] = window[n] * samples[start + n];
    this.fft.forward(frame, real, imaginary);
    for (let k = 0; k < real.length; k++) real[k] = real[k] ** 2 + imaginary[k] ** 2;
    return real;
  }
}
