import { expect, test } from 'vitest';
import {
  dot,
  highestOf,
  lowestOf,
  meanOf,
  median,
  peakOf,
  quantile,
  smoothed,
} from '../../src/dsp/core/statistics.ts';

/** The whole numbers from 0 to 100, out of order. */
const SHUFFLED = Array.from({ length: 101 }, (_, i) => (37 * i) % 101);

test('quantiles of an even spread are their own percentages, and leave the values in their order', () => {
  const values = Float64Array.from(SHUFFLED);
  for (let percent = 0; percent <= 100; percent++) expect(quantile(values, percent / 100)).toBe(percent);
  expect([...values]).toEqual(SHUFFLED);
});

test('between two values, a quantile is the nearer or the lower', () => {
  expect([0.124, 0.126].map((share) => quantile(SHUFFLED, share))).toEqual([12, 13]);
  expect([0.124, 0.126].map((share) => quantile(SHUFFLED, share, 'lower'))).toEqual([12, 12]);
  expect([median([10, 9, 100]), median([10, 9, 100, -1]), median([])]).toEqual([10, 10, Number.NaN]);
});

test('sums have their closed forms', () => {
  expect(meanOf(SHUFFLED)).toBe(50);
  expect(dot(SHUFFLED, SHUFFLED)).toBe((100 * 101 * 201) / 6);
  expect([...smoothed([0, 1, 2, 3, 4], 1)]).toEqual([0.5, 1, 2, 3, 3.5]);
});

test('extremes are the first of their equals, and a peak has either sign', () => {
  const values = Float32Array.of(1, -5, 3, -5, 3);
  expect([lowestOf(values), highestOf(values), peakOf(values)]).toEqual([1, 2, 5]);
});
