// A signal's spectrum at any frequencies, by Kaiser–Bessel interpolation of an oversampled FFT, and the way back.

import { memoize } from '../core/memo.ts';
import { TAU } from '../core/units.ts';
import type { Reals } from '../fft/real-fft.ts';
import { besselI0, kaiser, kaiserLobe } from '../fft/windows.ts';
import { polyphaseRows } from '../resample/windowed-sinc.ts';
import { longFft, longFftSize } from './long-fft.ts';

/** Eight taps at twofold oversampling are good to 5e-8. */
const TAPS = 8;
const BETA = 2.34 * TAPS;
const MARGIN = TAPS / 2;
const STEPS_PER_BIN = 4096;
const AREA = (TAPS * Math.sinh(BETA)) / (BETA * besselI0(BETA));

/** A row of taps for each step between two bins. */
const kernel = memoize(() => polyphaseRows(kaiser(BETA, MARGIN), TAPS, STEPS_PER_BIN));

/** The kernel's Fourier transform: the taper that interpolating lays on the signal. */
const taperAt = (cyclesPerBin: number): number => AREA * kaiserLobe(BETA, TAPS * cyclesPerBin);

export interface Complex {
  real: number;
  imaginary: number;
}

/** The spectrum of `length` samples, with phases counted from the sample at `centre`. */
export class OffGridSpectrum {
  readonly centre: number;
  private readonly size: number;
  /** The bins from 0 to Nyquist, with a margin of their mirror images on each side. */
  private readonly real: Float64Array;
  private readonly imaginary: Float64Array;
  private readonly kernel = kernel();
  private readonly weights = new Float64Array(TAPS);

  constructor(private readonly length: number) {
    this.centre = length >> 1;
    this.size = longFftSize(2 * Math.max(length, 2 * TAPS));
    this.real = new Float64Array(this.size / 2 + 1 + 2 * MARGIN);
    this.imaginary = new Float64Array(this.real.length);
  }

  static of(samples: Reals): OffGridSpectrum {
    const spectrum = new OffGridSpectrum(samples.length);
    const { size, centre, real, imaginary } = spectrum;
    const frame = new Float64Array(size);
    for (let n = 0; n < samples.length; n++)
      frame[n < centre ? n - centre + size : n - centre] = samples[n] / taperAt((n - centre) / size);
    longFft(size).forward(frame, real.subarray(MARGIN), imaginary.subarray(MARGIN));
    for (const [inner, outer] of spectrum.mirrors()) {
      real[outer] = real[inner];
      imaginary[outer] = -imaginary[inner];
    }
    return spectrum;
  }

  /** Puts the spectrum at an angle from 0 to π in `value`. */
  read(angle: number, value: Complex): void {
    const { real, imaginary, weights } = this;
    const first = this.weigh(angle);
    let re = 0;
    let im = 0;
    for (let tap = 0; tap < TAPS; tap++) {
      re += weights[tap] * real[first + tap];
      im += weights[tap] * imaginary[first + tap];
    }
    value.real = re;
    value.imaginary = im;
  }

  /** Adds the sinusoid Re(value · e^(j·angle·(n − centre))). It is the transpose of `read`. */
  add(angle: number, value: Readonly<Complex>): void {
    const { real, imaginary, weights } = this;
    const first = this.weigh(angle);
    for (let tap = 0; tap < TAPS; tap++) {
      real[first + tap] += weights[tap] * value.real;
      imaginary[first + tap] += weights[tap] * value.imaginary;
    }
  }

  /** The sum of the sinusoids added. It uses the spectrum up. */
  toSamples(): Float64Array {
    const { size, centre, real, imaginary, length } = this;
    for (const [inner, outer] of this.mirrors()) {
      real[inner] += real[outer];
      imaginary[inner] -= imaginary[outer];
    }
    // The inverse counts every bin twice but these two.
    real[MARGIN] *= 2;
    real[MARGIN + size / 2] *= 2;
    const frame = new Float64Array(size);
    longFft(size).inverse(real.subarray(MARGIN), imaginary.subarray(MARGIN), frame);
    const samples = new Float64Array(length);
    for (let n = 0; n < length; n++)
      samples[n] =
        (frame[n < centre ? n - centre + size : n - centre] * (size / 2)) / taperAt((n - centre) / size);
    return samples;
  }

  private *mirrors(): Generator<[inner: number, outer: number]> {
    const nyquist = MARGIN + this.size / 2;
    for (let step = 1; step <= MARGIN; step++) {
      yield [MARGIN + step, MARGIN - step];
      yield [nyquist - step, nyquist + step];
    }
  }

  /** Fills in the weights, and gives the index that the first belongs to. */
  private weigh(angle: number): number {
    const { kernel, weights } = this;
    const place = (angle * this.size) / TAU;
    const bin = Math.floor(place);
    const fine = (place - bin) * STEPS_PER_BIN;
    const step = Math.floor(fine);
    for (let tap = 0, at = step * TAPS; tap < TAPS; tap++, at++)
      weights[tap] = kernel[at] + (kernel[at + TAPS] - kernel[at]) * (fine - step);
    return bin + 1;
  }
}
