// The Laguerre transform of Evangelista and Cavaliere 1998, section 2, with exponent r where eq. 5 prints r + 1.
// Their all-pass chain costs N². Here Y(Ω) = √(1 − b²)/(1 + b·e^(−jΩ)) · X(θ⁻¹(Ω)) is worked out on an FFT grid.

import { type Samples, TAU } from '../core/units.ts';
import type { Reals } from '../fft/real-fft.ts';
import { longFft, longFftSize } from './long-fft.ts';
import { ratioOf, wrapPhase } from './map.ts';
import { type Complex, OffGridSpectrum } from './off-grid.ts';

/** The longest result whose transforms fit a browser tab's memory: over eleven minutes at 48 kHz. */
export const LONGEST_TRANSFORM: Samples = 2 ** 25;

/** Room for the most stretched frequency and for its ringing. What lies beyond is below 1e-10. */
export const warpedLength = (length: Samples, b: number): Samples =>
  b === 0 ? length : Math.ceil(ratioOf(Math.abs(b)) * (length + 6 * Math.cbrt(length) + 10));

/** Visits the bins of a warped spectrum, each with the angle that it comes from and its complex gain. */
function eachBin(
  size: number,
  b: number,
  centre: Samples,
  visit: (bin: number, source: number, gain: Readonly<Complex>) => void,
): void {
  const gain: Complex = { real: 0, imaginary: 0 };
  const ratio = ratioOf(-b);
  for (let bin = 0; bin <= size / 2; bin++) {
    const angle = (TAU * bin) / size;
    const tangent = Math.tan(angle / 2);
    const source = 2 * Math.atan(ratio * tangent);
    // The orthogonalising factor has the root of the map's slope as its gain, and half the map's rise as its phase.
    const level = Math.sqrt((ratio * (1 + tangent ** 2)) / (1 + (ratio * tangent) ** 2));
    const phase = wrapPhase((angle - source) / 2 - source * centre);
    gain.real = level * Math.cos(phase);
    gain.imaginary = level * Math.sin(phase);
    visit(bin, source, gain);
  }
}

/** The whole transform. It keeps energy, and the transform with −b undoes it. */
export function laguerreTransform(samples: Reals, b: number): Float64Array {
  if (b === 0) return Float64Array.from(samples);
  const length = warpedLength(samples.length, b);
  const size = longFftSize(length);
  const spectrum = OffGridSpectrum.of(samples);
  const real = new Float64Array(size / 2 + 1);
  const imaginary = new Float64Array(size / 2 + 1);
  const value: Complex = { real: 0, imaginary: 0 };
  eachBin(size, b, spectrum.centre, (bin, source, gain) => {
    spectrum.read(source, value);
    real[bin] = gain.real * value.real - gain.imaginary * value.imaginary;
    imaginary[bin] = gain.real * value.imaginary + gain.imaginary * value.real;
  });
  const warped = new Float64Array(size);
  longFft(size).inverse(real, imaginary, warped);
  return warped.slice(0, length);
}

/**
 * The first `length` samples of the transform with −b. As the transpose of `laguerreTransform` it costs the
 * same, where transforming again would stretch the signal a second time only to throw most of it away.
 */
export function inverseLaguerre(warped: Reals, b: number, length: Samples): Float64Array {
  const needed = warpedLength(length, b);
  const size = longFftSize(needed);
  const frame = new Float64Array(size);
  frame.set(warped.subarray(0, needed));
  if (b === 0) return frame.slice(0, length);
  const real = new Float64Array(size / 2 + 1);
  const imaginary = new Float64Array(size / 2 + 1);
  longFft(size).forward(frame, real, imaginary);
  const spectrum = new OffGridSpectrum(length);
  const value: Complex = { real: 0, imaginary: 0 };
  eachBin(size, b, spectrum.centre, (bin, source, gain) => {
    const share = (bin === 0 || bin === size / 2 ? 1 : 2) / size;
    value.real = share * (gain.real * real[bin] + gain.imaginary * imaginary[bin]);
    value.imaginary = share * (gain.real * imaginary[bin] - gain.imaginary * real[bin]);
    spectrum.add(source, value);
  });
  return spectrum.toSamples();
}
