import { type Samples, TAU } from '../core/units.ts';

/** A window over 0 to 1, with a peak of 1 in the middle. */
export type Window = (x: number) => number;

export const hann: Window = (x) => 0.5 - 0.5 * Math.cos(TAU * x);

/** The root of Hann's: the squares of two that overlap by half add up to 1. */
export const sine: Window = (x) => Math.sin(Math.PI * x);

/** The six windows of Jehan's analyzer~. */
export const WINDOWS = {
  rectangular: () => 1,
  bartlett: (x) => 1 - Math.abs(2 * x - 1),
  welch: (x) => 1 - (2 * x - 1) ** 2,
  hann,
  hamming: (x) => 0.54 - 0.46 * Math.cos(TAU * x),
  blackman: (x) => 0.42 - 0.5 * Math.cos(TAU * x) + 0.08 * Math.cos(2 * TAU * x),
} satisfies Record<string, Window>;

export type WindowName = keyof typeof WINDOWS;

export const WINDOW_NAMES = Object.keys(WINDOWS) as WindowName[];

/** It is periodic, or with an `offset` of ½ symmetric. */
export const sampleWindow = (window: Window, length: Samples, offset = 0): Float64Array =>
  new Float64Array(length).map((_, i) => window((i + offset) / length));

/** The modified Bessel function I₀. */
export function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > sum * 1e-17; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** Kaiser's window, by the distance from its middle. Beyond `reach` it keeps the value of its ends. */
export function kaiser(beta: number, reach: number): (distance: number) => number {
  const peak = besselI0(beta);
  return (distance) => besselI0(beta * Math.sqrt(Math.max(0, 1 - (distance / reach) ** 2))) / peak;
}

/** The main lobe of its Fourier transform, 1 at 0, at so many cycles per window. It takes sinh for exp, so β is large. */
export function kaiserLobe(beta: number, cycles: number): number {
  const root = Math.sqrt(beta ** 2 - (Math.PI * cycles) ** 2);
  return (Math.exp(root - beta) * beta) / root;
}
