import { type Dataset, pick, type Table, thin } from '../../src/dsp/core/table.ts';
import { type Cwm, MAX_CLUSTERS, MAX_ORDER } from '../../src/dsp/cwm/cwm.ts';
import { LIGHTLY, learnMapping, type Mapping } from '../../src/dsp/cwm/mapping.ts';
import { examplesIn } from '../../src/dsp/timbre/examples.ts';
import { MAX_HISTORY } from '../../src/dsp/timbre/inputs.ts';
import type { TimbreModel } from '../../src/dsp/timbre/model.ts';
import { DEFAULT_TRAINING, FEWEST_FRAMES, pitchedRowsOf, trainTimbre } from '../../src/dsp/timbre/train.ts';
import {
  assetList,
  choice,
  defineNode,
  extra,
  optionalAsset,
  type Plot,
  result,
  type Series,
  UserError,
} from '../../src/engine/authoring.ts';
import { integer } from '../shared/params.ts';
import { curvePlot } from './mapping-plot.ts';
import { CLUSTERS, clustersPlot, describeErrors } from './plots.ts';
import { gatherData } from './training-data.ts';

const DOTS_SHOWN = 500;
/** A polynomial of high order in many inputs has more terms than any data could settle. */
const MOST_INPUTS_BY_ORDER = [16, 16, 9, 6];

function dataDots(x: Float32Array, y: Float32Array, rows: readonly number[]): Series {
  const shown = thin(rows, DOTS_SHOWN);
  return { mark: 'dots', name: 'Data', role: 'reference', x: pick(x, shown), y: pick(y, shown) };
}

const over = (dots: Series, plot: Plot, caption: string): { clusters: Plot } => ({
  clusters: { ...plot, layers: [dots, ...plot.layers], caption },
});

const countOf = ({ clusters }: Cwm): string => `${clusters.length} cluster${clusters.length > 1 ? 's' : ''}`;

function checkOrder(order: number, inputCount: number): void {
  if (inputCount <= MOST_INPUTS_BY_ORDER[order]) return;
  throw new UserError(
    `Order ${order} takes up to ${MOST_INPUTS_BY_ORDER[order]} inputs, and there are ${inputCount}. Lower the order or the history.`,
  );
}

export default defineNode({
  name: 'cwm-model',
  summary: 'Learns a timbre, or any other mapping, from examples by cluster-weighted modelling.',
  details:
    'Each cluster covers one region of the inputs and fits a simple polynomial there; expectation-maximisation moves the clusters to where they explain the data best (Jehan 2001, section 2.4). Data from `dataset` or `capture` gives a model for `cwm-predict`. Any other data, such as two CSV tables, gives a mapping for `cwm-map`. The error shown is measured on data that was kept out of a trial run.',
  inlets: {},
  outlets: {
    model: result<TimbreModel>('model', 'The timbre, if the data describes one.'),
    mapping: extra(result<Mapping>('mapping', 'What was learnt, if the data does not describe a timbre.')),
  },
  params: {
    clusters: integer({
      min: 0,
      max: MAX_CLUSTERS,
      default: DEFAULT_TRAINING.clusters,
      about: 'How many clusters. At 0, cross-validation chooses.',
    }),
    iterations: integer({
      min: 0,
      max: 200,
      default: DEFAULT_TRAINING.iterations,
      about: 'The steps of expectation-maximisation. Raise it from 0 to watch each step.',
    }),
    order: integer({
      min: 0,
      max: MAX_ORDER,
      default: DEFAULT_TRAINING.order,
      about: "The order of each cluster's polynomial: 0 is flat, 1 is a slope, 2 a curve.",
    }),
    method: choice({
      options: ['body', 'plain'],
      default: DEFAULT_TRAINING.method,
      about:
        "`body` first finds the instrument's fixed resonances, and keeps the clusters cautious. `plain` is the thesis's model.",
    }),
    history: integer({
      min: 0,
      max: MAX_HISTORY,
      default: DEFAULT_TRAINING.history,
      about: 'How many past moments, 25 ms apart, a timbre also takes as inputs.',
    }),
    datasets: assetList<Dataset>('dataset', { optional: true, about: 'The examples.' }),
    inputs: optionalAsset<Table>('table', { about: 'A CSV table with a row of inputs for each example.' }),
    outputs: optionalAsset<Table>('table', { about: 'A CSV table with a row of outputs for each example.' }),
  },
  displays: { clusters: CLUSTERS },
  job({ params, random, progress }) {
    const warnings: string[] = [];
    const data = gatherData(params, (warning) => warnings.push(warning));
    if (!data) return { outlets: {}, plots: { clusters: { layers: [], caption: 'Wire in a dataset' } } };
    const { clusters, iterations, order, method, history } = params;
    const examples = examplesIn(data);

    if (examples) {
      checkOrder(order, 3 * (1 + history));
      const pitched = pitchedRowsOf(examples);
      if (pitched.length < FEWEST_FRAMES) {
        throw new UserError('There is almost no pitched sound to learn from. Play or sing some held notes.');
      }
      const dots = dataDots(examples.pitch, examples.loudness, pitched);
      const model = trainTimbre(examples, {
        ...{ clusters, iterations, order, method, history, random },
        progress: (share, levels) => progress(share, over(dots, clustersPlot(levels), countOf(levels))),
      });
      const caption = `${countOf(model.levels)} · ${describeErrors(model.report)}`;
      return { outlets: { model }, plots: over(dots, clustersPlot(model.levels), caption), warnings };
    }

    checkOrder(order, data.inputs.length);
    const [[x], [y]] = [data.inputs, data.outputs];
    const dots = dataDots(x.values, y.values, [...x.values.keys()]);
    const mapping = learnMapping(data, {
      ...{ clusters, iterations, order, random },
      ...(method === 'body' && { regularise: LIGHTLY }),
      onIteration: (cwm, done) =>
        progress(done / (iterations + 1), over(dots, curvePlot(cwm, [x.name, y.name]), countOf(cwm))),
    });
    const error =
      mapping.error === undefined ? '' : ` · error ${(100 * mapping.error).toFixed(0)}% on unseen rows`;
    const plots = over(dots, curvePlot(mapping.cwm, [x.name, y.name]), countOf(mapping.cwm) + error);
    return { outlets: { mapping }, plots, warnings };
  },
});
