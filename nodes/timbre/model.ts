import { keyToHz } from '../../src/dsp/core/units.ts';
import type { TimbreModel } from '../../src/dsp/timbre/model.ts';
import { asset, defineNode, type Plot, result, spectrumDisplay } from '../../src/engine/authoring.ts';
import { CLUSTERS, clustersPlot, describeErrors } from './plots.ts';

function bodyPlot({ body }: TimbreModel): Plot {
  if (!body) return { layers: [], caption: 'A plain model has no body' };
  const keys = body.levels.map((_, i) => body.start + i * body.step);
  const top = Math.max(...body.levels);
  const levels = body.levels.map((level) => level - top);
  return { layers: [{ mark: 'line', name: 'Body', x: keys.map(keyToHz), y: levels }] };
}

export default defineNode({
  name: 'model',
  summary: 'Chooses a timbre model once, for all the nodes that it is wired to.',
  details:
    'Pick a factory instrument or one of your own, or drop a model file on the box. The body display shows the resonances that the model found.',
  inlets: {},
  outlets: { out: result<TimbreModel>('model', 'The model.') },
  params: { model: asset<TimbreModel>('model', { default: 'trumpet', about: 'The instrument.' }) },
  displays: { body: spectrumDisplay('Body'), clusters: CLUSTERS },
  job: ({ params: { model } }) => ({
    outlets: { out: model },
    plots: {
      body: bodyPlot(model),
      clusters: { ...clustersPlot(model.levels), caption: describeErrors(model.report) },
    },
  }),
});
