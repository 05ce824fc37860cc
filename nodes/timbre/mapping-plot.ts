import type { Cwm } from '../../src/dsp/cwm/cwm.ts';
import { Predictor } from '../../src/dsp/cwm/predictor.ts';
import type { Plot } from '../../src/engine/authoring.ts';
import { lineOf } from '../shared/plotting.ts';
import { extentsOf, trainedRange } from './plots.ts';

const POINTS = 80;

/** The first output along the first input, with the other inputs held at `others`, and each cluster's own line. */
export function curvePlot(cwm: Cwm, names: readonly [x: string, y: string], others = cwm.centre): Plot {
  const along = (model: Cwm, from: number, to: number, points: number): { x: number[]; y: number[] } => {
    const predictor = new Predictor(model);
    const x = Array.from({ length: points }, (_, i) => from + ((to - from) * i) / (points - 1));
    return { x, y: x.map((input) => predictor.predictFrom([input, ...others.slice(1)])[0]) };
  };
  const [low, high] = trainedRange(cwm, 0);
  const [left, right] = extentsOf(cwm, 0);
  const { caution: _, ...bold } = cwm;
  const locals = (cwm.centre.length === 1 ? cwm.clusters : []).map((cluster, k) =>
    along({ ...bold, clusters: [cluster] }, Math.max(low, left[k]), Math.min(high, right[k]), 12),
  );
  const joined = (axis: 'x' | 'y'): number[] => locals.flatMap((line) => [...line[axis], Number.NaN]);
  return {
    x: { label: names[0], unit: '', ...(high > low && { range: [low, high] }) },
    y: { label: names[1], unit: '' },
    layers: [
      { mark: 'line', name: 'Prediction', ...along(cwm, low, high, POINTS) },
      ...(locals.length > 0 ? [lineOf('Local models', joined('x'), joined('y'), 'now')] : []),
    ],
  };
}
