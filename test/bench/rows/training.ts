// Cluster-weighted modelling at the size of the largest model in Jehan 2001.

import { Random } from '../../../src/dsp/core/random.ts';
import { fitCwm } from '../../../src/dsp/cwm/fit.ts';
import { Predictor } from '../../../src/dsp/cwm/predictor.ts';
import { rms } from '../../support/signals.ts';
import { bestOf, check, cpuSeconds, printTable } from '../measure.ts';

const [FRAMES, OUTPUTS, NOISE] = [89950, 49, 0.05];

const random = new Random(1);
const inputs = [0, 1, 2].map(() => Float32Array.from({ length: FRAMES }, () => random.between(-1, 1)));
/** It bends, so that no single plane fits it. */
const truth = (m, row) => 0.5 * Math.cos(2 * inputs[m % 3][row] + m);
const outputs = Array.from({ length: OUTPUTS }, (_, m) =>
  Float32Array.from({ length: FRAMES }, (_, row) => truth(m, row) + NOISE * random.normal()),
);

let model;
const { seconds } = bestOf({
  seconds: () =>
    cpuSeconds(() => {
      model = fitCwm(inputs, outputs, { clusters: 10, iterations: 15, order: 1, random: new Random(1) });
    }),
});
const predictor = new Predictor(model);
const errors = Array.from({ length: 1000 }, (_, row) => {
  const m = row % OUTPUTS;
  return predictor.predictFrom(inputs.map((column) => column[row]))[m] - truth(m, row);
});
check(model.clusters.length === 10, `only ${model.clusters.length} clusters are left`);
check(rms(errors) < 2 * NOISE, `the model is off by ${rms(errors)}`);
printTable(
  'Training',
  ['Work', 'CPU seconds'],
  [['89,950 frames, 49 outputs, 10 clusters, 15 iterations', seconds]],
);
