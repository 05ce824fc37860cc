import type { Dataset } from '../../src/dsp/core/table.ts';
import { valueAt } from '../../src/dsp/tracks/tracks.ts';
import { defineNode, list, number, result } from '../../src/engine/authoring.ts';

export default defineNode({
  name: 'sketch',
  summary: 'Makes a dataset of points scattered around a curve that you draw.',
  details:
    'With one input and one output, everything that `cwm-model` does can be seen (Jehan 2001, figure 2.6). The input x runs from 0 to 1.',
  face: 'bars',
  inlets: {},
  outlets: { dataset: result<Dataset>('dataset', 'The points, with the input x and the output y.') },
  params: {
    curve: list({
      min: 0,
      max: 1,
      maxLength: 64,
      default: [0.15, 0.2, 0.4, 0.7, 0.9, 0.85, 0.6, 0.35, 0.25, 0.3, 0.5, 0.75],
      about: 'Heights from left to right, joined by straight lines.',
    }),
    scatter: number({ min: 0, max: 0.5, default: 0.03, about: 'How far the points stray from the curve.' }),
    points: number({ min: 2, max: 5000, default: 200, integer: true, log: true, about: 'How many points.' }),
  },
  job({ params: { curve, scatter, points }, random }) {
    const heights = curve.length > 0 ? curve : [0];
    const x = Float32Array.from({ length: points }, () => random.next());
    const y = x.map((place) => valueAt(heights, place * (heights.length - 1)) + scatter * random.normal());
    const dataset: Dataset = {
      kind: 'dataset',
      inputs: [{ name: 'x', values: x }],
      outputs: [{ name: 'y', values: y }],
    };
    return { outlets: { dataset } };
  },
});
