import { expect, test } from 'vitest';
import { preciseFft } from '../../src/dsp/fft/fft.ts';
import { Periodogram } from '../../src/dsp/fft/periodogram.ts';
import {
  besselI0,
  hann,
  kaiser,
  kaiserLobe,
  sampleWindow,
  sine,
  WINDOWS,
} from '../../src/dsp/fft/windows.ts';
import { polyphaseRows, windowedSinc } from '../../src/dsp/resample/windowed-sinc.ts';
import { db } from '../support/signals.ts';

const mean = (values) => values.reduce((sum, x) => sum + x, 0) / values.length;

/** The Fourier transform of an even function, from its values at every `step` within `reach`. */
function transformOf(even, reach, step, frequency) {
  let sum = 0;
  for (let x = step / 2 - reach; x < reach; x += step) sum += even(x) * Math.cos(2 * Math.PI * frequency * x);
  return sum * step;
}

test.each([
  ['rectangular', 1, 1],
  ['bartlett', 1 / 2, 1 / 3],
  ['welch', 2 / 3, 8 / 15],
  ['hann', 1 / 2, 3 / 8],
  ['hamming', 0.54, 0.54 ** 2 + 0.46 ** 2 / 2],
  ['blackman', 0.42, 0.42 ** 2 + (0.5 ** 2 + 0.08 ** 2) / 2],
])('the %s window has the mean and the mean square of its formula', (name, level, power) => {
  const weights = sampleWindow(WINDOWS[name], 4096, 0.5);
  expect(mean(weights)).toBeCloseTo(level, 6);
  expect(mean(weights.map((x) => x * x))).toBeCloseTo(power, 6);
  for (const [i, weight] of weights.entries()) expect(weight).toBeCloseTo(weights.at(-1 - i), 12);
});

test('Hann windows that overlap by half add up to 1, as do the squares of sine windows', () => {
  const [plain, root] = [sampleWindow(hann, 64), sampleWindow(sine, 64, 0.5)];
  expect([plain[0], plain[32]]).toEqual([0, 1]);
  for (let i = 0; i < 32; i++) {
    expect(plain[i] + plain[i + 32]).toBeCloseTo(1, 14);
    expect(root[i] ** 2 + root[i + 32] ** 2).toBeCloseTo(1, 14);
  }
});

test.each([0, 1, 9, 18.8])('I₀(%f) is the mean of exp(x cos θ)', (x) => {
  const turn = Array.from({ length: 200 }, (_, i) => Math.exp(x * Math.cos((Math.PI * i) / 100)));
  expect(besselI0(x) / mean(turn)).toBeCloseTo(1, 12);
});

test.each([0, 0.7, 2, 4])('a Kaiser window has the transform that its lobe gives at %f cycles', (cycles) => {
  const area = Math.sinh(18) / (18 * besselI0(18));
  expect(transformOf(kaiser(18, 0.5), 0.5, 1e-4, cycles) / area).toBeCloseTo(kaiserLobe(18, cycles), 9);
});

test.each([
  [0.5, 16, 7.5],
  [0.9, 32, 9],
])(
  'a sinc cut off at %f, with a reach of %i and β = %f, meets the formulas of Kaiser',
  (cutoff, reach, beta) => {
    const gainAt = (share) => transformOf(windowedSinc(cutoff, reach, beta), reach, 1 / 16, share / 2);
    const attenuation = beta / 0.1102 + 8.7;
    const edge = (attenuation - 7.95) / (2.285 * 2 * reach) / Math.PI / 2;
    expect(gainAt(cutoff)).toBeCloseTo(0.5, 4);
    for (let step = 0; step <= 100; step++) {
      // The formulas are fits, good to a decibel or two.
      expect(db(Math.abs(gainAt(((cutoff - edge) * step) / 100) - 1))).toBeLessThan(2 - attenuation);
      expect(db(Math.abs(gainAt(cutoff + edge + step / 100)))).toBeLessThan(2 - attenuation);
    }
  },
);

test('each polyphase row reads a sine that much later', () => {
  const rows = polyphaseRows(windowedSinc(1, 16, 9), 32, 8);
  for (let phase = 0; phase <= 8; phase++) {
    const row = rows.subarray(32 * phase, 32 * (phase + 1));
    expect(row.reduce((sum, tap, n) => sum + tap * Math.sin(n), 0)).toBeCloseTo(Math.sin(15 + phase / 8), 4);
  }
});

test('a periodogram spreads a cosine over three bins under Hann, and reads silence beyond the ends', () => {
  const periodogram = new Periodogram(sampleWindow(hann, 64), preciseFft(64));
  const cosine = Float32Array.from({ length: 80 }, (_, n) => Math.cos((2 * Math.PI * n) / 8));
  for (const [bin, power] of periodogram.measure(cosine, 3).entries())
    expect(power).toBeCloseTo({ 7: 8 ** 2, 8: 16 ** 2, 9: 8 ** 2 }[bin] ?? 0, 4);
  for (const power of periodogram.measure(Float32Array.of(2), -16)) expect(power).toBeCloseTo(1, 12);
});
