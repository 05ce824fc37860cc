import { expect, test } from 'vitest';
import { peakNear, pickPeaks } from '../../src/dsp/fft/peak-picking.ts';
import { Regions } from '../../src/dsp/laguerre/regions.ts';
import { whiteNoise } from '../support/signals.ts';

const RULES = { reach: 3, surround: 20, noiseQuantile: 0.5, prominence: 10, floor: 0 };

/** Gaussian lobes over a flat noise of 1. They are parabolas in dB, so their tops can be found exactly. */
const lobes = (...peaks) =>
  Float64Array.from({ length: 200 }, (_, bin) =>
    Math.max(1, ...peaks.map(([place, power]) => power * Math.exp(-((bin - place) ** 2) / 2))),
  );
const near = (...places) => places.map((place) => expect.closeTo(place, 10));

test('peaks are found at their true places between the bins', () => {
  const powers = lobes([20.3, 1e6], [61.5, 1e3], [140.9, 50]);
  expect(pickPeaks(powers, 1, RULES)).toEqual(near(20.3, 61.5, 140.9));
  expect(pickPeaks(powers, 30, RULES)).toEqual(near(61.5, 140.9));
});

test('a peak must pass the noise by its prominence, pass the floor, and be the highest within reach', () => {
  const powers = lobes([20, 9.9], [60, 10.1], [100, 1000], [103, 900], [150, 1000], [155, 900]);
  expect(pickPeaks(powers, 1, RULES).map(Math.round)).toEqual([60, 100, 150, 155]);
  expect(pickPeaks(powers, 1, { ...RULES, floor: 900 }).map(Math.round)).toEqual([100, 150]);
});

test('a search finds a peak beside its centre, and not the skirt of one beyond its reach', () => {
  const powers = lobes([50.25, 1e6]);
  expect(peakNear(powers, 48, RULES)).toBeCloseTo(50.25, 10);
  expect(peakNear(powers, 46, RULES)).toBeUndefined();
});

test('silence has no peaks', () => {
  expect(pickPeaks(new Float64Array(100), 1, RULES)).toEqual([]);
});

test('the SIMD loop of the live warp picks the same bins', () => {
  const regions = new Regions(1025);
  regions.real.set(whiteNoise(1025));
  regions.imaginary.fill(0);
  const picked = [...regions.peaks.subarray(0, regions.find())].filter((bin) => bin > 0 && bin < 1024);
  const rules = { ...RULES, reach: 4, prominence: 0 };
  expect(picked.length).toBeGreaterThan(100);
  expect(picked).toEqual(pickPeaks(Float64Array.from(regions.powers), 1, rules).map(Math.round));
});
