// The warping map: the phase of the all-pass A(z) = (z⁻¹ − b)/(1 − bz⁻¹). Evangelista and Cavaliere 1998, eq. 4.
import { type Hertz, TAU } from '../core/units.ts';

/** It moves low frequencies by more than five octaves. */
export const LARGEST_B = 0.95;

/** The ratio by which b moves low frequencies, and by which it squeezes their time. */
export const ratioOf = (b: number): number => (1 + b) / (1 - b);

export const bOfRatio = (ratio: number): number => (ratio - 1) / (ratio + 1);

/** θ(ω), in radians per sample from −π to π. Positive b raises frequencies, and −b undoes b. */
export const warpAngle = (angle: number, b: number): number =>
  2 * Math.atan(ratioOf(b) * Math.tan(angle / 2));

/** θ′(ω), which is also the all-pass's group delay in samples. */
export const warpSlope = (angle: number, b: number): number =>
  (1 - b * b) / (1 - 2 * b * Math.cos(angle) + b * b);

/** The b that takes one angle to another. Both lie between 0 and π. */
export const bThrough = (from: number, to: number): number => bOfRatio(Math.tan(to / 2) / Math.tan(from / 2));

export const warpFrequency = (frequency: Hertz, b: number, sampleRate: Hertz): Hertz =>
  (warpAngle(Math.min(Math.PI, (TAU * frequency) / sampleRate), b) * sampleRate) / TAU;

/** The same phase, from −π to π. */
export const wrapPhase = (phase: number): number => phase - TAU * Math.floor(phase / TAU + 0.5);
