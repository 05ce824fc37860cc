import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { energyOf } from '../../../src/dsp/core/statistics.ts';
import { preciseFft } from '../../../src/dsp/fft/fft.ts';
import { longFft } from '../../../src/dsp/laguerre/long-fft.ts';
import { bThrough, warpAngle, warpFrequency, warpSlope } from '../../../src/dsp/laguerre/map.ts';
import { inverseLaguerre, laguerreTransform } from '../../../src/dsp/laguerre/transform.ts';
import { chain, theta } from '../../support/laguerre.ts';
import { errorDb, peak, sine, strongestFrequency, whiteNoise } from '../../support/signals.ts';

const ONE_IN_A_MILLION = -120;
const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((n) => n / 1000);
const noise = (length, seed = 1) => Float64Array.from(whiteNoise(length, 1, seed));
const forAll = (...parts) => fc.assert(fc.property(...parts), { seed: 6, numRuns: 40 });

describe('the map', () => {
  test('is eq. 4, and −b undoes it', () => {
    forAll(between(-0.95, 0.95), between(1, 23999), (b, frequency) => {
      const landed = warpFrequency(frequency, b, 48000);
      expect(landed).toBeCloseTo(theta(frequency, b, 48000), 6);
      expect(warpFrequency(landed, -b, 48000)).toBeCloseTo(frequency, 6);
    });
  });

  test('has the slope of its differences, and can be put through any point', () => {
    forAll(between(-0.9, 0.9), between(0.01, 3.1), (b, angle) => {
      const rise = warpAngle(angle + 1e-6, b) - warpAngle(angle - 1e-6, b);
      expect(warpSlope(angle, b)).toBeCloseTo(rise / 2e-6, 5);
      expect(bThrough(angle, warpAngle(angle, b))).toBeCloseTo(b, 10);
    });
  });
});

describe('the fast transform', () => {
  const cases = [fc.integer({ min: 1, max: 600 }), between(-0.9, 0.9), fc.integer()];

  test("matches the paper's chain, and leaves out nothing of it", () => {
    forAll(...cases, (length, b, seed) => {
      const samples = noise(length, seed);
      const warped = laguerreTransform(samples, b);
      const reference = chain(samples, b, warped.length + 50);
      expect(errorDb(warped, reference.slice(0, warped.length))).toBeLessThan(ONE_IN_A_MILLION);
      expect(peak(reference.slice(warped.length))).toBeLessThan(1e-7);
    });
  });

  test('keeps energy, and −b undoes it', () => {
    forAll(...cases, (length, b, seed) => {
      const samples = noise(length, seed);
      const warped = laguerreTransform(samples, b);
      expect(energyOf(warped) / energyOf(samples)).toBeCloseTo(1, 6);
      const back = laguerreTransform(warped, -b);
      expect(
        errorDb(
          back,
          back.map((_, n) => samples[n] ?? 0),
        ),
      ).toBeLessThan(ONE_IN_A_MILLION);
    });
  });

  test('has an inverse that matches the chain with −b on any coefficients', () => {
    forAll(...cases, (length, b, seed) => {
      const coefficients = noise(3 * length, seed);
      const difference = chain(coefficients, -b, length);
      for (const [n, value] of inverseLaguerre(coefficients, b, length).entries()) difference[n] -= value;
      expect(peak(difference)).toBeLessThan(1e-6);
    });
  });

  test('is as exact on a long signal', () => {
    const samples = noise(70000);
    const warped = laguerreTransform(samples, 0.3);
    expect(errorDb(warped, chain(samples, 0.3, 100))).toBeLessThan(ONE_IN_A_MILLION);
    expect(errorDb(inverseLaguerre(warped, 0.3, samples.length), samples)).toBeLessThan(ONE_IN_A_MILLION);
  });

  test.each([
    [0.3, 1849.5],
    [-0.3, 539.1],
  ])('with b = %f takes 1 kHz to %f Hz', (b, frequency) => {
    const warped = laguerreTransform(sine(1000, 0.4, 44100), b);
    expect(strongestFrequency(warped.slice(0, 8192), 44100)).toBeCloseTo(frequency, 1);
  });
});

test.each([12, 20, 56])('a long FFT of %i samples is the sum that defines it', (size) => {
  const samples = noise(size);
  const [real, imaginary, back] = [0, 1, 2].map(() => new Float64Array(size));
  longFft(size).forward(samples, real, imaginary);
  for (let k = 0; k <= size / 2; k++) {
    const sumOf = (wave) => samples.reduce((sum, x, n) => sum + x * wave((-2 * Math.PI * k * n) / size), 0);
    expect(Math.hypot(real[k] - sumOf(Math.cos), imaginary[k] - sumOf(Math.sin))).toBeLessThan(1e-12);
  }
  longFft(size).inverse(real, imaginary, back);
  expect(errorDb(back, samples)).toBeLessThan(-250);
});

test.each([2 ** 16, 2 ** 17])('a long FFT of %i samples agrees with one in a single piece', (size) => {
  const samples = noise(size);
  const [real, imaginary, wantedReal, wantedImaginary] = [0, 1, 2, 3].map(
    () => new Float64Array(size / 2 + 1),
  );
  longFft(size).forward(samples, real, imaginary);
  preciseFft(size).forward(samples, wantedReal, wantedImaginary);
  expect(errorDb(real, wantedReal)).toBeLessThan(-250);
  expect(errorDb(imaginary, wantedImaginary)).toBeLessThan(-250);
  const back = new Float64Array(size);
  longFft(size).inverse(real, imaginary, back);
  expect(errorDb(back, samples)).toBeLessThan(-250);
});
