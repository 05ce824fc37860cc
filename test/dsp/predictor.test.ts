import { expect, test } from 'vitest';
import { Random } from '../../src/dsp/core/random.ts';
import { predictorKernel } from '../../src/dsp/cwm/model-image.ts';
import { Predictor } from '../../src/dsp/cwm/predictor.ts';

const CAUTION = { tails: 8, fallback: 0.1, reach: 1.5 };

/** Planes over two inputs, with clusters that lean. */
function modelOf(clusters, outputCount, caution, seed = 1) {
  const random = new Random(seed);
  const numbers = (length) => Array.from({ length }, () => random.between(-1, 1));
  return {
    ...{ order: 1, outputCount, centre: [0, 0], scale: [1, 1], low: [-9, -9], high: [9, 9], caution },
    global: numbers(3 * outputCount),
    clusters: Array.from({ length: clusters }, () => ({
      weight: random.between(0.1, 1),
      mean: numbers(2),
      covariance: [0.3, 0.1, 0.1, random.between(0.1, 0.5)],
      origin: numbers(2),
      coefficients: numbers(3 * outputCount),
    })),
  };
}

/** One output by eq. 2.10, in double precision. */
function forecast({ clusters, global, outputCount, caution }, point, output) {
  const plane = (rows, [x, y]) =>
    rows[output] + x * rows[outputCount + output] + y * rows[2 * outputCount + output];
  const locals = clusters.map(({ weight, mean, covariance: [a, b, , d], origin, coefficients }) => {
    const [x, y] = point.map((value, i) => value - mean[i]);
    const distance = (d * x * x - 2 * b * x * y + a * y * y) / (a * d - b * b);
    const kernel = caution
      ? (1 + distance / caution.tails) ** (-caution.tails / 2 - 1)
      : Math.exp(-distance / 2);
    const pull = caution ? Math.min(1, caution.reach / Math.sqrt(distance)) : 1;
    const value = plane(coefficients, [mean[0] + pull * x - origin[0], mean[1] + pull * y - origin[1]]);
    return { density: (weight * kernel) / Math.sqrt(a * d - b * b), value };
  });
  const fallback = caution?.fallback ?? 0;
  const negligible = 2e-3 * Math.max(fallback, ...locals.map(({ density }) => density));
  const shares = locals.map(({ density }) => Math.max(0, density - negligible));
  const whole = shares.reduce((sum, share) => sum + share, fallback);
  return locals.reduce((sum, { value }, k) => sum + (shares[k] * value) / whole, plane(global, point));
}

test.each([
  [1, undefined],
  [7, undefined],
  [4, CAUTION],
  [9, CAUTION],
])('%i clusters with caution %j predict as the equation does', (clusters, caution) => {
  const model = modelOf(clusters, 19, caution);
  const predictor = new Predictor(model);
  for (let step = 0; step < 40; step++) {
    const point = [Math.cos(step), Math.sin(step)].map((x) => (x * step) / 10);
    const wanted = Array.from({ length: 19 }, (_, m) => expect.closeTo(forecast(model, point, m), 4));
    expect([...predictor.predictFrom(point)]).toEqual(wanted);
  }
});

test('the outputs that are wanted are the same as when all are', () => {
  const predictor = new Predictor(modelOf(5, 80, CAUTION));
  const all = predictor.predictFrom([0.2, 0.1]).slice();
  predictor.wanted = 17;
  expect(predictor.predictFrom([0.2, 0.1]).slice(0, 17)).toEqual(all.slice(0, 17));
});

test('a model predicts the same after others have crowded it out of the kernel', () => {
  const predictor = new Predictor(modelOf(5, 8, CAUTION));
  const before = predictor.predictFrom([0.2, 0.1]).slice();
  const large = modelOf(100, 512, CAUTION, 2);
  for (let copy = 0; copy < 40; copy++) {
    new Predictor({ ...large }).predictFrom([0, 0]);
    expect(predictor.predictFrom([0.2, 0.1])).toEqual(before);
  }
});

test('models that are no longer played leave the kernel', () => {
  const large = modelOf(100, 512, CAUTION, 2);
  const sizes = Array.from({ length: 100 }, () => {
    new Predictor({ ...large }).predictFrom([0, 0]);
    return predictorKernel().f32.length;
  });
  expect(sizes.at(-1)).toBe(sizes[0]);
  expect(sizes[0]).toBeLessThan(2 ** 21);
});
