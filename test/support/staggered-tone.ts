// A test tone whose envelopes are known exactly, and the heterodyne filter that the filter bank should beat.

import { envelopeError } from '../../src/dsp/tracks/envelopes.ts';
import { followLines } from '../../src/dsp/tracks/follow-lines.ts';

export const RATE = 44100;
export const PITCH = 220;
const HOP = 0.001;
const ONSET = 0.05;
/** From 10 ms before the onset to 60 ms after it. */
const FRAMES = Array.from({ length: 70 }, (_, i) => 40 + i);

export const HARMONIC = Array.from({ length: 20 }, (_, k) => k + 1);
export const IRREGULAR = HARMONIC.map((k) => k + 0.25 * Math.sin(2.4 * k));

/** Partial k is 1/k strong, and rises over 5 ms, half a millisecond after the one below. */
const envelope = (k, time) => Math.max(0, Math.min(1, (time - ONSET - 0.0005 * k) / 0.005)) / (k + 1);

export const staggeredTone = (ratios, seconds = 0.15) =>
  Float32Array.from({ length: seconds * RATE }, (_, i) =>
    ratios.reduce(
      (sum, ratio, k) =>
        sum + envelope(k, i / RATE) * Math.cos((2 * Math.PI * ratio * PITCH * i) / RATE + k * k),
      0,
    ),
  );

const errorOf = (ratios, measure) =>
  envelopeError(
    ratios.map((_, k) => FRAMES.map((frame) => measure(k, frame))),
    ratios.map((_, k) => FRAMES.map((frame) => envelope(k, frame * HOP))),
  );

export function disentangledError(ratios) {
  const plan = { hop: HOP, guide: new Float32Array(150).fill(PITCH), ratios, spacing: 1 };
  const { amplitudes } = followLines(staggeredTone(ratios), RATE, plan);
  return errorOf(ratios, (k, frame) => amplitudes[k][frame]);
}

/** With a Hann window so many periods long. */
export function heterodyneError(ratios, periods) {
  const samples = staggeredTone(ratios);
  const half = (periods * RATE) / PITCH / 2;
  return errorOf(ratios, (k, frame) => {
    const centre = frame * HOP * RATE;
    let [re, im] = [0, 0];
    for (let i = Math.ceil(centre - half); i <= centre + half; i++) {
      const x = (samples[i] * (1 + Math.cos((Math.PI * (i - centre)) / half))) / half;
      re += x * Math.cos((2 * Math.PI * ratios[k] * PITCH * i) / RATE);
      im += x * Math.sin((2 * Math.PI * ratios[k] * PITCH * i) / RATE);
    }
    return Math.hypot(re, im);
  });
}
