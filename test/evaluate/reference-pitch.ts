// A slow, plain pitch tracker that shares no method with the analyser, to judge it by.
import { fastFft } from '../../src/dsp/fft/fft.ts';

export const RATE = 44100;
export const HOP = 256;
export const WINDOW = 2048;
/** Lags are oversampled, so that high notes get a sharp peak. */
const FINER = 4;
const LONGEST = Math.floor(RATE / 50) * FINER;
const SHORTEST = Math.floor(RATE / 2400) * FINER;

export const frameCount = (samples) => Math.ceil(samples.length / HOP);

/** The window centred on a frame's first sample. */
export function windowAt(samples, frame) {
  const start = frame * HOP - WINDOW / 2;
  const row = new Float64Array(WINDOW);
  row.set(samples.subarray(Math.max(0, start), start + WINDOW), Math.max(0, -start));
  return row;
}

const floats = (length) => new Float32Array(length);
const [padded, products, clarity] = [2 * WINDOW, 2 * WINDOW * FINER, LONGEST].map(floats);
const [re, im] = [WINDOW + 1, WINDOW + 1].map(floats);
const [power, zeros] = [WINDOW * FINER + 1, WINDOW * FINER + 1].map(floats);
const energy = new Float64Array(WINDOW);

/** McLeod and Wyvill's normalised square difference. */
function measureClarity(row) {
  const mean = row.reduce((sum, x) => sum + x, 0) / WINDOW;
  for (let i = 0, sum = 0; i < WINDOW; i++) {
    padded[i] = row[i] - mean;
    sum += padded[i] ** 2;
    energy[i] = sum;
  }
  fastFft(padded.length).forward(padded, re, im);
  for (let k = 0; k <= WINDOW; k++) power[k] = re[k] ** 2 + im[k] ** 2;
  fastFft(products.length).inverse(power, zeros, products);
  for (let i = 0; i < LONGEST; i++) {
    const lag = Math.floor(i / FINER);
    clarity[i] =
      (2 * FINER * products[i]) / (energy[WINDOW - 1 - lag] + energy[WINDOW - 1] - energy[lag] + 1e-20);
  }
}

function pitchOf(row) {
  measureClarity(row);
  const peaks = [];
  const firstDip = clarity.findIndex((x) => x < 0);
  for (let i = Math.max(firstDip, SHORTEST) + 1; i < LONGEST - 1; i++)
    if (clarity[i] > clarity[i - 1] && clarity[i] >= clarity[i + 1]) peaks.push(i);
  const tallest = Math.max(...peaks.map((i) => clarity[i]));
  if (tallest < 0.85) return 0;
  const lag = peaks.find((i) => clarity[i] >= 0.97 * tallest);
  const [a, b, c] = clarity.subarray(lag - 1, lag + 2);
  return (RATE * FINER) / (lag + (0.5 * (a - c)) / (a - 2 * b + c));
}

/** Hz for each frame of samples at `RATE`; 0 where there is no clear pitch. */
export const referencePitch = (samples) =>
  Array.from({ length: frameCount(samples) }, (_, frame) => pitchOf(windowAt(samples, frame)));
