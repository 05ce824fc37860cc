import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/dsp/core/random.ts';
import { monomials } from '../../src/dsp/cwm/cwm.ts';
import { fitCwm } from '../../src/dsp/cwm/fit.ts';
import { LIGHTLY, learnMapping } from '../../src/dsp/cwm/mapping.ts';
import { Predictor } from '../../src/dsp/cwm/predictor.ts';

const column = (length, make) => Float32Array.from({ length }, (_, i) => make(i));
const options = (more) => ({ clusters: 1, iterations: 10, order: 1, random: new Random(1), ...more });
const predict = (model, ...point) => [...new Predictor(model).predictFrom(point)];

test.each([
  [1, 3, 4],
  [3, 1, 4],
  [3, 2, 10],
  [4, 3, 35],
])('%i inputs up to order %i have %i terms', (inputs, order, count) => {
  expect(monomials(inputs, order).parents).toHaveLength(count);
});

describe('one cluster', () => {
  test('is the least-squares fit', () => {
    const random = new Random(2);
    const [a, b] = [column(500, () => random.normal()), column(500, () => 100 + 20 * random.normal())];
    const y = a.map((x, i) => 3 * x - 0.1 * b[i] + x * x + random.normal());
    const design = new Matrix([...a].map((x, i) => [1, x, b[i]]));
    const [offset, slopeA, slopeB] = solve(design, Matrix.columnVector([...y])).to1DArray();
    expect(predict(fitCwm([a, b], [y], options()), 0.7, 90)[0]).toBeCloseTo(
      offset + 0.7 * slopeA + 90 * slopeB,
      3,
    );
  });

  test('of order 2 gives a quadratic back', () => {
    const random = new Random(3);
    const [a, b] = [0, 1].map(() => column(300, () => random.between(-1, 1)));
    const truth = (x, z) => 1 + x - 2 * z + 3 * x * z - z * z;
    const model = fitCwm([a, b], [a.map((x, i) => truth(x, b[i]))], options({ order: 2 }));
    expect(predict(model, 0.3, -0.6)[0]).toBeCloseTo(truth(0.3, -0.6), 3);
  });

  test('learns an output from the rows where it is not missing', () => {
    const x = column(200, (i) => i / 199);
    const model = fitCwm(
      [x],
      [x.map((v) => 2 * v), x.map((v, i) => (i % 3 ? Number.NaN : 5 - v))],
      options(),
    );
    expect(predict(model, 0.5)[1]).toBeCloseTo(4.5, 3);
  });
});

describe('several clusters', () => {
  const random = new Random(4);
  const truths = [
    { weight: 0.25, mean: -4, deviation: 0.5, line: (x) => 10 + 2 * x },
    { weight: 0.75, mean: 3, deviation: 1, line: (x) => -1 - x },
  ];
  const sources = Array.from({ length: 8000 }, () => truths[Number(random.next() > 0.25)]);
  const x = column(8000, (i) => sources[i].mean + sources[i].deviation * random.normal());
  const y = x.map((value, i) => sources[i].line(value) + 0.1 * random.normal());

  test('find the mixture that made the data', () => {
    const model = fitCwm([x], [y], options({ clusters: 2 }));
    const found = model.clusters.toSorted((a, b) => a.mean[0] - b.mean[0]);
    for (const [k, { weight, mean, deviation, line }] of truths.entries()) {
      expect(found[k].weight).toBeCloseTo(weight, 1);
      expect(model.centre[0] + found[k].mean[0] * model.scale[0]).toBeCloseTo(mean, 1);
      expect(Math.sqrt(found[k].covariance[0]) * model.scale[0]).toBeCloseTo(deviation, 1);
      expect(predict(model, mean + 0.5)[0]).toBeCloseTo(line(mean + 0.5), 1);
    }
  });

  test('never lose likelihood from one iteration to the next', () => {
    const likelihoods = [];
    const wavy = x.map((value) => Math.sin(value) + 0.05 * random.normal());
    fitCwm(
      [x],
      [wavy],
      options({ clusters: 6, iterations: 20, onIteration: (_, __, each) => likelihoods.push(each) }),
    );
    const steps = likelihoods.slice(3).map((each, i) => each - likelihoods[i + 2]);
    expect(Math.min(...steps)).toBeGreaterThan(-1e-3);
    expect(likelihoods.at(-1)).toBeGreaterThan(likelihoods[2] + 0.1);
  });

  test('do not underflow with 80 outputs', () => {
    const outputs = Array.from({ length: 80 }, (_, m) => y.slice(0, 1000).map((value) => 1000 * value + m));
    const model = fitCwm([x.slice(0, 1000)], outputs, options({ clusters: 2 }));
    expect(predict(model, 3)[79] / 1000).toBeCloseTo(truths[1].line(3) + 0.079, 1);
  });

  test('hold the edge of the trained range beyond it', () => {
    const model = fitCwm([x], [y], options({ clusters: 2 }));
    expect(predict(model, 1e6)[0]).toBeCloseTo(predict(model, Math.max(...x))[0], 6);
  });
});

describe('cross-validation', () => {
  const learn = (truth) => {
    const random = new Random(5);
    const x = column(400, () => random.next());
    const outputs = [{ name: 'y', values: x.map((value) => truth(value) + 0.05 * random.normal()) }];
    const dataset = { kind: 'dataset', inputs: [{ name: 'x', values: x }], outputs };
    return learnMapping(dataset, options({ clusters: 0, iterations: 15, regularise: LIGHTLY }));
  };

  test('spends one cluster on a line, and reports the noise as its error', () => {
    const { cwm, error } = learn((x) => x);
    expect(cwm.clusters).toHaveLength(1);
    expect(error).toBeCloseTo(0.05 / Math.hypot(Math.sqrt(1 / 12), 0.05), 1);
  });

  test('spends more on a wave, and follows it', () => {
    const { cwm } = learn((x) => Math.sin(12 * x));
    expect(cwm.clusters.length).toBeGreaterThan(4);
    for (let x = 0.05; x < 1; x += 0.1)
      expect(Math.abs(predict(cwm, x)[0] - Math.sin(12 * x))).toBeLessThan(0.12);
  });
});

test('any data gives finite predictions, however little or alike it is', () => {
  const value = fc.oneof(fc.constant(1), fc.float({ min: -1e6, max: 1e6, noNaN: true }));
  const rows = fc.array(fc.tuple(value, value, fc.oneof(value, fc.constant(Number.NaN))), {
    minLength: 1,
    maxLength: 30,
  });
  const settings = fc.record({
    clusters: fc.integer({ min: 1, max: 12 }),
    order: fc.integer({ min: 0, max: 3 }),
    regularise: fc.constantFrom(undefined, LIGHTLY),
  });
  fc.assert(
    fc.property(rows, settings, value, (data, chosen, at) => {
      const [a, b, y] = [0, 1, 2].map((c) => Float32Array.from(data, (row) => row[c]));
      const model = fitCwm([a, b], [y], options({ ...chosen, iterations: 4 }));
      expect(model.clusters.length).toBeGreaterThan(0);
      expect(Number.isFinite(predict(model, at, -at)[0])).toBe(true);
    }),
    { seed: 1, numRuns: 300 },
  );
});
