// Bands with any cutoffs: warp the cutoff to π/2, split in two, and go on with the low half.
// Evangelista and Cavaliere 1998, eqs. 6 and 7.

import { dot } from '../core/statistics.ts';
import { type Hertz, type Samples, TAU } from '../core/units.ts';
import type { Reals } from '../fft/real-fft.ts';
import { longFft, longFftSize } from './long-fft.ts';
import { warpAngle } from './map.ts';
import { inverseLaguerre, laguerreTransform, warpedLength } from './transform.ts';
import { halve, lowShare, rejoin, WAVELETS } from './wavelets.ts';

/** The edges of the ear's critical bands (Zwicker 1961). */
export const ZWICKER_EDGES: readonly Hertz[] = [
  100, 200, 300, 400, 510, 630, 770, 920, 1080, 1270, 1480, 1720, 2000, 2320, 2700, 3150, 3700, 4400, 5300,
  6400, 7700, 9500, 12000, 15500,
];

const WAVELET = WAVELETS.daubechies20;
const NEGLIGIBLE = 1e-12;
const FARTHEST_CUTOFF = Math.PI / 8;

/** One warp and split. Its high half belongs to `band`; band 0 is the lowest, and is what the last stage leaves. */
export interface Stage {
  readonly b: number;
  readonly band: number;
}

/** The stages, from the top down, for cutoffs that rise and lie below Nyquist. */
export function designBank(cutoffs: readonly Hertz[], sampleRate: Hertz): Stage[] {
  const stages: Stage[] = [];
  for (let band = cutoffs.length; band > 0; band--) {
    let angle = stages.reduce((at, { b }) => 2 * warpAngle(at, b), (TAU * cutoffs[band - 1]) / sampleRate);
    // Not in the paper: plain octave splits walk down to a far cutoff, where one warp would stretch the signal hugely.
    for (; angle < FARTHEST_CUTOFF; angle *= 2) stages.push({ b: 0, band });
    stages.push({ b: Math.tan(Math.PI / 4 - angle / 2), band });
  }
  return stages;
}

/** The share of the power at an angle that falls in each band. They add up to 1, and weigh the bands' gains. */
export function bandShares(stages: readonly Stage[], angle: number, shares: Float64Array): Float64Array {
  shares.fill(0);
  let rest = 1;
  let at = angle;
  for (let i = 0; i < stages.length && rest > NEGLIGIBLE; i++) {
    at = warpAngle(at, stages[i].b);
    const low = lowShare(at, WAVELET.length);
    shares[stages[i].band] += rest * (1 - low);
    rest *= low;
    at *= 2;
  }
  shares[0] = rest;
  return shares;
}

/** The longest signal that any stage has to hold. */
export function longestStage(stages: readonly Stage[], length: Samples): Samples {
  let longest = length;
  let input = length;
  for (const { b } of stages) {
    const warped = warpedLength(input, b);
    longest = Math.max(longest, warped);
    input = Math.floor((warped + WAVELET.length) / 2);
  }
  return longest;
}

/** Takes a signal apart, scales each band's coefficients, and puts it together again. */
export function throughBank(
  samples: Reals,
  stages: readonly Stage[],
  gains: readonly number[],
  progress: (share: number) => void = () => {},
): Float64Array {
  let low: Float64Array = Float64Array.from(samples);
  const splits = stages.map(({ b }, i) => {
    progress(i / stages.length / 2);
    const { length } = low;
    const halves = halve(laguerreTransform(low, b), WAVELET);
    low = halves.low;
    return { high: halves.high, length };
  });
  low = low.map((value) => value * gains[0]);
  for (let i = stages.length - 1; i >= 0; i--) {
    const { b, band } = stages[i];
    const { high, length } = splits[i];
    low = inverseLaguerre(rejoin({ low, high }, gains[band], WAVELET, warpedLength(length, b)), b, length);
    progress(1 - i / stages.length / 2);
  }
  return low;
}

/** Room for the ringing of a band a few hertz wide. */
const RINGING: Samples = 2 ** 15;

/** Not in the paper: the same bands with no samples dropped, so that unequal gains leave no aliases. */
export function throughUndecimatedBank(
  samples: Reals,
  stages: readonly Stage[],
  gains: readonly number[],
): Float64Array {
  const size = longFftSize(samples.length + RINGING);
  const fft = longFft(size);
  const frame = new Float64Array(size);
  const real = new Float64Array(size / 2 + 1);
  const imaginary = new Float64Array(size / 2 + 1);
  const shares = new Float64Array(gains.length);
  frame.set(samples);
  fft.forward(frame, real, imaginary);
  for (let bin = 0; bin <= size / 2; bin++) {
    const gain = dot(bandShares(stages, (TAU * bin) / size, shares), gains);
    real[bin] *= gain;
    imaginary[bin] *= gain;
  }
  fft.inverse(real, imaginary, frame);
  return frame.slice(0, samples.length);
}
