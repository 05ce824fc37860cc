import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { Cell } from '../../src/dsp/core/unboxed.ts';
import { keyToHz } from '../../src/dsp/core/units.ts';
import { analyseLpc } from '../../src/dsp/lpc/analysis.ts';
import { harmonicSeries } from '../../src/dsp/lpc/harmonic-series.ts';
import { clampPoles } from '../../src/dsp/lpc/poles.ts';
import { FITS } from '../../src/dsp/lpc/predictor.ts';
import { newPolynomial, toPolynomial } from '../../src/dsp/lpc/reflections.ts';
import { semitonesToWarp, warpBetween, warpToSemitones } from '../../src/dsp/lpc/warp.ts';
import { allPole, PAPER, polynomialOf, responseError } from '../support/lpc.ts';
import { hostWith } from '../support/patches.ts';
import { harmonicTone, whiteNoise } from '../support/signals.ts';

const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
/** Nine resonances, one in each ninth of the band. */
const resonances = (most) =>
  fc
    .array(fc.tuple(between(0.5, most), between(0.1, 0.9)), { minLength: 9, maxLength: 9 })
    .map((poles) => poles.map(([radius, place], i) => [radius, (Math.PI * (i + place)) / 9]));

function expectClose(values, wanted, digits) {
  for (const [i, value] of wanted.entries()) expect(values[i], `term ${i}`).toBeCloseTo(value, digits);
}

describe('the warp', () => {
  test.each([
    [-7, -0.19946],
    [-19, -0.49958],
    [-27, -0.65259],
  ])("%i semitones is the paper's d of %f", (semitones, d) => {
    expect(semitonesToWarp(semitones)).toBeCloseTo(d, 5);
    expect(warpToSemitones(d)).toBeCloseTo(semitones, 3);
  });

  test('a pair of frequencies gives the d that eq. 6 relates them by', () => {
    const d = semitonesToWarp(warpBetween(5000, 1834, 14000));
    const omega = (2 * Math.PI * 1834) / 14000;
    const phi = omega - 2 * Math.atan((d * Math.sin(omega)) / (1 + d * Math.cos(omega)));
    expect((phi * 14000) / (2 * Math.PI)).toBeCloseTo(5000, 6);
  });

  test("the filter's response is 1/D(A(z))", () => {
    const ds = fc.constantFrom(0, -0.19946, -0.49958, -0.65259, 0.3);
    fc.assert(
      fc.property(resonances(0.998), ds, (poles, d) => responseError(polynomialOf(poles), 18, d) < 1e-9),
      { seed: 1, numRuns: 12 },
    );
  });

  test.each([0, 1, 3])('the same holds for %i poles, which do not fill a pair of stages', (poles) => {
    const b = newPolynomial();
    toPolynomial(Float64Array.of(-0.9, 0.7, 0.4), poles, b);
    expect(responseError(b, poles, -0.6)).toBeLessThan(1e-9);
  });
});

describe('the fit', () => {
  const truth = polynomialOf([
    [0.95, 0.4],
    [0.9, 1.5],
  ]);

  test.each(Object.keys(FITS))('%s finds the filter and the power of the noise that drove it', (method) => {
    const b = newPolynomial();
    const error = new Cell();
    FITS[method](allPole(truth, whiteNoise(40004)), 40000, 4, new Cell(0), b, error);
    expectClose(b, truth, 1.3);
    expect(error.value).toBeCloseTo(1 / 3, 1.7);
  });

  test('covariance is exact on a free decay, where a window is not', () => {
    const ring = allPole(truth, [0, 0, 0, 1, ...Array(60).fill(0)]);
    const b = newPolynomial();
    FITS.covariance(ring, 60, 4, new Cell(0), b, new Cell());
    expectClose(b, truth, 6);
  });

  test('poles beyond 0.998 move in to it, and the others stay', () => {
    fc.assert(
      fc.property(resonances(1.2), between(0.5, 1.2), (pairs, real) => {
        const poles = [...pairs, [real, 0], [real, Math.PI]];
        const [reflections, clamped] = [new Float64Array(20), newPolynomial()];
        clampPoles(polynomialOf(poles), 20, new Cell(0.998), reflections);
        toPolynomial(reflections, 20, clamped);
        expectClose(
          clamped,
          polynomialOf(poles.map(([radius, angle]) => [Math.min(radius, 0.998), angle])),
          6,
        );
      }),
      { seed: 2, numRuns: 100 },
    );
  });

  test('a fourfold pole on the unit circle comes out stable', () => {
    const reflections = new Float64Array(8);
    clampPoles(polynomialOf(Array(4).fill([1, 0.3])), 8, new Cell(0.998), reflections);
    expect(Math.max(...reflections.map(Math.abs))).toBeLessThan(1);
  });
});

test('the closed form is the sum of the harmonics, on and off the pulse', () => {
  fc.assert(
    fc.property(
      fc.oneof(fc.constant(0), between(0, 1)),
      between(0.001, 0.2),
      between(1, 90),
      (phase, step, count) => {
        const series = new Float64Array(128);
        harmonicSeries(series, 128, { phase, step, count });
        const sums = series.map((_, i) => {
          let sum = 0;
          for (let k = 1; k < count + 1; k++)
            sum += Math.min(1, count + 1 - k) * Math.cos(2 * Math.PI * k * (phase + i * step));
          return sum;
        });
        expectClose(series, sums, 4);
      },
    ),
    { seed: 3, numRuns: 30 },
  );
});

describe('the notes of a recording', () => {
  const RATE = 14000;
  const keysIn = (sound) => analyseLpc(sound, PAPER).notes.map(({ key }) => Math.round(key));
  const tone = (keyAt, seconds) =>
    harmonicTone((time) => keyToHz(keyAt(time)), [0.2, 0.1, 0.05], seconds, RATE);

  test('the demo tune has its ten', async () => {
    const { asset } = await hostWith().load('violin', 'sound');
    expect(keysIn(asset)).toEqual([55, 60, 64, 67, 69, 72, 76, 69, 67, 72]);
  });

  test('a slurred semitone parts two notes, and a wide vibrato does not', () => {
    expect(
      keysIn(
        monoSound(
          tone((time) => (time < 0.4 ? 60 : 61), 0.8),
          RATE,
        ),
      ),
    ).toEqual([60, 61]);
    expect(
      keysIn(
        monoSound(
          tone((time) => 60 + 0.9 * Math.sin(35 * time), 0.8),
          RATE,
        ),
      ),
    ).toEqual([60]);
  });

  test('a dip in level parts two notes of one pitch', () => {
    const repeated = tone(() => 60, 0.8).map(
      (x, i) => x * Math.min(1, 0.08 + Math.abs(i / RATE - 0.4) / 0.1),
    );
    expect(keysIn(monoSound(repeated, RATE))).toEqual([60, 60]);
  });

  test('noise, silence and a single sample have none', () => {
    for (const samples of [whiteNoise(4000), new Float32Array(4000), Float32Array.of(1)])
      expect(keysIn(monoSound(samples, RATE))).toEqual([]);
  });
});
