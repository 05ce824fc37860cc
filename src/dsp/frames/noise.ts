import { clamp, type Decibels, type Hertz, SILENCE } from '../core/units.ts';

export const MAX_NOISE_TERMS = 32;
export const NOISE_AXIS_TOP: Hertz = 20000;
const AXIS_CORNER: Hertz = 500;

/**
 * A noise spectrum as a polynomial (Jehan 2001, eq. 2.5). Powers of frequency cannot be solved for, so the
 * terms are Chebyshev polynomials, on an axis that puts the detail where the ear is.
 *
 * The value is the power density in dB, scaled so that a flat envelope at L dB is noise with an RMS of
 * L dB between 0 Hz and the top of the axis. It does not depend on the sample rate.
 */
export interface NoiseEnvelope {
  /** Terms past those in use are 0. */
  readonly coefficients: Float32Array;
}

export function silentNoise(): NoiseEnvelope {
  const coefficients = new Float32Array(MAX_NOISE_TERMS);
  coefficients[0] = SILENCE;
  return { coefficients };
}

export function copyNoise(from: Readonly<NoiseEnvelope>, to: NoiseEnvelope): void {
  to.coefficients.set(from.coefficients);
}

const AXIS_LENGTH = Math.log1p(NOISE_AXIS_TOP / AXIS_CORNER);

/** A frequency's place from −1 to 1: linear below the corner and logarithmic above, like the Bark scale. */
export const toNoiseAxis = (frequency: Hertz): number =>
  clamp((2 * Math.log1p(frequency / AXIS_CORNER)) / AXIS_LENGTH - 1, -1, 1);

export const fromNoiseAxis = (place: number): Hertz =>
  AXIS_CORNER * Math.expm1(((place + 1) / 2) * AXIS_LENGTH);

/** The envelope at a place on the axis, by Clenshaw's recurrence. */
export function noiseLevelAt({ coefficients }: NoiseEnvelope, place: number): Decibels {
  let next = 0;
  let afterNext = 0;
  for (let k = coefficients.length - 1; k > 0; k--) {
    const current = coefficients[k] + 2 * place * next - afterNext;
    afterNext = next;
    next = current;
  }
  return coefficients[0] + place * next - afterNext;
}
