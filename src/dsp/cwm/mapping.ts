import { energyOf, meanOf, spreadOf } from '../core/statistics.ts';
import { type Column, type Dataset, pick, rowCountOf, thin } from '../core/table.ts';
import type { Cwm } from './cwm.ts';
import { type FitOptions, fitCwm, type Regularisation } from './fit.ts';
import { Predictor } from './predictor.ts';

/** A model of any inputs and outputs, as the thesis's generic object makes. */
export interface Mapping {
  readonly kind: 'mapping';
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly cwm: Cwm;
  /** On rows kept out of training: the RMS error as a share of each output's deviation, averaged. */
  readonly error?: number;
}

/** Only enough to keep a cluster of few rows sane: nothing is known of the data's units. */
export const LIGHTLY: Regularisation = {
  tails: 30,
  fallback: 1e-9,
  reach: 4,
  shrinkage: 1e-6,
  priorRows: 1e-3,
  outputSay: 4,
};

const CANDIDATE_CLUSTERS = [1, 2, 3, 5, 8, 12, 20];
const ROWS_PER_CLUSTER = 4;
const FOLDS = 4;
const MOST_TRIAL_ROWS = 2000;
/** More clusters must earn their place by this much. */
const WORTHWHILE = 0.97;

const valuesOf = (columns: readonly Column[], rows?: readonly number[]): Float32Array[] =>
  columns.map(({ values }) => (rows ? pick(values, rows) : values));

/** With 0 clusters, their number is chosen by cross-validation. No input may be missing. */
export function learnMapping(dataset: Dataset, options: FitOptions): Mapping {
  const { onIteration: _, ...quietly } = options;
  const rowCount = rowCountOf(dataset);
  const candidates =
    options.clusters > 0
      ? [options.clusters]
      : CANDIDATE_CLUSTERS.filter((count) => count === 1 || count * ROWS_PER_CLUSTER <= rowCount);
  const trials = candidates.map((clusters) => ({
    clusters,
    error: rowCount >= 2 * FOLDS ? heldOutError(dataset, { ...quietly, clusters }) : undefined,
  }));
  const { clusters, error } = trials.reduce((best, trial) =>
    (trial.error ?? 1) < WORTHWHILE * (best.error ?? 0) ? trial : best,
  );
  return {
    kind: 'mapping',
    inputs: dataset.inputs.map(({ name }) => name),
    outputs: dataset.outputs.map(({ name }) => name),
    cwm: fitCwm(valuesOf(dataset.inputs), valuesOf(dataset.outputs), { ...options, clusters }),
    ...(error !== undefined && { error }),
  };
}

function heldOutError({ inputs, outputs }: Dataset, options: FitOptions): number {
  const rows = thin([...inputs[0].values.keys()], MOST_TRIAL_ROWS);
  const misses = outputs.map((): number[] => []);
  for (let fold = 0; fold < FOLDS; fold++) {
    const seen = rows.filter((_, i) => i % FOLDS !== fold);
    const predictor = new Predictor(fitCwm(valuesOf(inputs, seen), valuesOf(outputs, seen), options));
    for (const row of rows.filter((_, i) => i % FOLDS === fold)) {
      const predicted = predictor.predictFrom(inputs.map(({ values }) => values[row]));
      for (const [m, { values }] of outputs.entries())
        if (!Number.isNaN(values[row])) misses[m].push(predicted[m] - values[row]);
    }
  }
  const shares = valuesOf(outputs, rows).map(
    (values, m) =>
      Math.sqrt(energyOf(misses[m]) / (misses[m].length || 1)) / (spreadOf(values).deviation || 1),
  );
  return meanOf(shares);
}
