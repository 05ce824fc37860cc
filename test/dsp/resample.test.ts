import { expect, test } from 'vitest';
import { resample, sampleAt } from '../../src/dsp/resample/resample.ts';
import { errorDb, sine, whiteNoise } from '../support/signals.ts';

const RATES = [
  [44100, 48000],
  [48000, 44100],
  [96000, 14000],
  [11025, 48000],
  [44101, 48000],
];

test.each(RATES)('a sine at %i Hz becomes the same sine at %i Hz', (from, to) => {
  const inner = (samples) => samples.subarray(500, -500);
  expect(errorDb(inner(resample(sine(3000, 0.2, from), from, to)), inner(sine(3000, 0.2, to)))).toBeLessThan(
    -85,
  );
});

test.each(RATES)('from %i to %i Hz, runs are what single samples would be, to both ends', (from, to) => {
  const noise = whiteNoise(6000);
  const runs = resample(noise, from, to);
  const singles = runs.map((_, i) => sampleAt(noise, (i * from) / to, from / to));
  expect(errorDb(runs, singles)).toBeLessThan(-130);
});
