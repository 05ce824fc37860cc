import type { Samples } from '../core/units.ts';
import { kaiser } from '../fft/windows.ts';

/** An impulse response, by the distance in samples from its middle. */
export type Response = (distance: Samples) => number;

/** A low-pass with a gain of 1: a sinc under a Kaiser window. `cutoff`, at −6 dB, is a share of Nyquist. */
export function windowedSinc(cutoff: number, reach: Samples, beta: number): Response {
  const window = kaiser(beta, reach);
  return (x) => (x === 0 ? cutoff : (window(x) * Math.sin(Math.PI * cutoff * x)) / (Math.PI * x));
}

/** A row of taps for each of `phases` steps from one sample to the next, and a last row for the whole step. */
export const polyphaseRows = (response: Response, taps: number, phases: number): Float64Array =>
  new Float64Array((phases + 1) * taps).map((_, i) =>
    response((i % taps) - (taps / 2 - 1) - Math.floor(i / taps) / phases),
  );
