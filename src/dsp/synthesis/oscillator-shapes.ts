// A large bank plays by inverse FFT. Over a run of 128 samples, a gliding partial is a steady tone from a fine grid
// of frequencies, times a short polynomial in time. Under a window, each power of time times that tone has a
// spectrum only eight bins wide: its shape. So the partials' shapes are added up, transformed once, and divided by
// the window, with no overlap and no delay.

import { type Samples, TAU } from '../core/units.ts';
import { factorise, solveFactored } from '../cwm/cholesky.ts';
import { kaiserLobe } from '../fft/windows.ts';

export const LONGEST_RUN: Samples = 128;
export const FFT_SIZE: Samples = 2 * LONGEST_RUN;
const BINS = 8;
const POWERS = 6;
const PLACES_PER_BIN = 64;
export const SHAPES_LENGTH = PLACES_PER_BIN * POWERS * BINS;
const KAISER_BETA = 18.8;
/** The shapes are fitted at Chebyshev's nodes. Time runs from −1 to 1. */
const TIMES = Array.from({ length: BINS }, (_, n) => Math.cos((Math.PI * (n + 0.5)) / BINS));

/** The transform of a Kaiser window over the bins. */
const windowAt = (time: number): number => kaiserLobe(KAISER_BETA, (BINS * time) / 4);

/**
 * A tone this many bins from the middle of a shape. A cosine and a sine are added, as in Hartley's transform, so
 * that one real fit serves for both.
 */
const toneAt = (bins: number, time: number, delay = 0): number =>
  Math.sin((TAU * (bins * time - delay + 0.5)) / 4);

/** For each of the times, what a value of 1 there adds to the bins that fit best. */
function fitTones(): Float64Array[] {
  const tones = TIMES.map((time) =>
    Float64Array.from({ length: BINS }, (_, bin) => toneAt(bin - (BINS - 1) / 2, time) / windowAt(time)),
  );
  const gram = Float64Array.from({ length: BINS * BINS }, (_, i) =>
    tones.reduce((sum, tone) => sum + tone[Math.floor(i / BINS)] * tone[i % BINS], 0),
  );
  factorise(gram, BINS);
  for (const tone of tones) solveFactored(gram, tone, BINS);
  return tones;
}

/** For each place between two bins, and each power of time, from the third bin below. An odd power's is imaginary. */
export function writeShapes(shapes: Float32Array): void {
  const fits = fitTones();
  const sums = new Float64Array(POWERS * BINS);
  for (let place = 0; place < PLACES_PER_BIN; place++) {
    const offset = (place + 0.5) / PLACES_PER_BIN - 0.5;
    sums.fill(0);
    for (let n = 0; n < TIMES.length; n++) {
      const even = toneAt(offset, TIMES[n]);
      const odd = toneAt(offset, TIMES[n], 1);
      for (let power = 0, factor = 1; power < POWERS; power++, factor *= TIMES[n]) {
        const wanted = factor * (power % 2 ? odd : even);
        for (let bin = 0; bin < BINS; bin++) sums[power * BINS + bin] += wanted * fits[n][bin];
      }
    }
    shapes.set(sums, place * sums.length);
  }
}

/** They undo the window, and the scale of the inverse transform. */
export function writeWeights(weights: Float32Array): void {
  for (let i = 0; i < LONGEST_RUN; i++) weights[i] = FFT_SIZE / 2 / windowAt((2 * i) / LONGEST_RUN - 1);
}
