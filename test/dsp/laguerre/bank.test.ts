import fc from 'fast-check';
import { expect, test } from 'vitest';
import { energyOf } from '../../../src/dsp/core/statistics.ts';
import {
  bandShares,
  designBank,
  throughBank,
  throughUndecimatedBank,
  ZWICKER_EDGES,
} from '../../../src/dsp/laguerre/bank.ts';
import { halve, lowShare, WAVELETS } from '../../../src/dsp/laguerre/wavelets.ts';
import { crossoverErrors, responseAt } from '../../support/laguerre.ts';
import { errorDb, whiteNoise } from '../../support/signals.ts';

const RATE = 44100;
const bark = designBank(ZWICKER_EDGES, RATE);
const noise = Float64Array.from(whiteNoise(1500));

test.each(Object.entries(WAVELETS))('%s keeps energy, and has the response of its formula', (_, wavelet) => {
  const { low, high } = halve(noise, wavelet);
  expect((energyOf(low) + energyOf(high)) / energyOf(noise)).toBeCloseTo(1, 12);
  for (const angle of [0, 1, Math.PI / 2, 2.5])
    expect(lowShare(angle, wavelet.length)).toBeCloseTo(responseAt(wavelet, angle) ** 2 / 2, 12);
});

test('eq. 6 gives the first stages of the Bark bank', () => {
  expect(bark.slice(0, 3).map(({ b }) => b.toFixed(3))).toEqual(['-0.330', '-0.271', '-0.233']);
  expect(bark).toHaveLength(24);
});

test('the Bark bank reconstructs to 1e-6', () => {
  expect(errorDb(throughBank(noise, bark, Array(25).fill(1)), noise)).toBeLessThan(-120);
});

test('any cutoffs reconstruct, with or without decimation', () => {
  const keys = fc.uniqueArray(fc.integer({ min: 0, max: 29 }), { maxLength: 5 });
  const reconstructs = (steps) => {
    const cutoffs = steps.sort((a, b) => a - b).map((step) => 20 * 2 ** (step / 3));
    const [stages, gains] = [designBank(cutoffs, RATE), Array(cutoffs.length + 1).fill(0.5)];
    const half = noise.map((x) => x / 2);
    expect(errorDb(throughBank(noise, stages, gains), half)).toBeLessThan(-120);
    expect(errorDb(throughUndecimatedBank(noise, stages, gains), half)).toBeLessThan(-120);
  };
  fc.assert(fc.property(keys, reconstructs), { seed: 6, numRuns: 8 });
});

test.each([44100, 48000])('at %i Hz the bands that meet at each Bark edge share it evenly', (rate) => {
  const stages = designBank(ZWICKER_EDGES, rate);
  for (const [edge, cutoff] of ZWICKER_EDGES.entries()) {
    const shares = bandShares(stages, (2 * Math.PI * cutoff) / rate, new Float64Array(25));
    expect(shares[edge] / shares[edge + 1]).toBeCloseTo(1, 6);
  }
});

test('tones find the crossovers within 0.5% of the Bark edges', () => {
  for (const error of crossoverErrors(ZWICKER_EDGES, RATE, [12, 17, 20, 22, 23]))
    expect(Math.abs(error)).toBeLessThan(0.005);
});

test('a far cutoff is reached without a strong warp', () => {
  const stages = designBank([60], RATE);
  expect(Math.max(...stages.map(({ b }) => Math.abs(b)))).toBeLessThan(0.7);
  expect(bandShares(stages, (2 * Math.PI * 60) / RATE, new Float64Array(2))[0]).toBeCloseTo(0.5, 4);
});
