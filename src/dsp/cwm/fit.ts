import type { Random } from '../core/random.ts';
import { spreadOf } from '../core/statistics.ts';
import { type Caution, type Cwm, monomials } from './cwm.ts';
import { EmPass, type LearningCluster } from './em-pass.ts';
import { type Priors, refit } from './m-step.ts';
import { scatter } from './scatter.ts';

export interface FitOptions {
  readonly clusters: number;
  readonly iterations: number;
  /** Of the local polynomials. */
  readonly order: number;
  readonly random: Random;
  /** For each input, the spread that counts as 1. By default its standard deviation. */
  readonly scale?: readonly number[];
  /** For each input, the narrowest that a cluster can be, in that input's own unit. */
  readonly narrowest?: readonly number[];
  /** In place of that in `regularise`. */
  readonly shrinkage?: number;
  /** What the global fit is: a plane, the outputs' means, or 0 for outputs that a better fit has left. */
  readonly trend?: 'plane' | 'mean' | 'none';
  /** Without it, the model is the thesis's. */
  readonly regularise?: Regularisation;
  /** Called with the starting point, and after each iteration. `likelihood` is the mean logarithm per row. */
  onIteration?(model: Cwm, done: number, likelihood: number): void;
}

export interface Regularisation extends Caution, Pick<Priors, 'shrinkage' | 'priorRows'> {
  /**
   * How many outputs' worth of say the outputs have in which cluster a row joins. In full they drown the
   * inputs, which are all that prediction has to choose a cluster by.
   */
  readonly outputSay: number;
}

/** A cluster with less data than this is dropped. */
const FEWEST_ROWS = 1;

/** Cluster-weighted modelling by EM. Both lists hold columns; an output may be NaN where it is missing. */
export function fitCwm(
  inputs: readonly Float32Array[],
  outputs: readonly Float32Array[],
  options: FitOptions,
): Cwm {
  const { order, regularise, trend = 'plane' } = options;
  const spreads = inputs.map(spreadOf);
  const centre = spreads.map(({ mean }) => mean);
  const scale = options.scale ?? spreads.map(({ deviation }) => deviation || 1);
  const standard = inputs.map((column, i) => column.map((x) => (x - centre[i]) / scale[i]));
  const outputSpreads = outputs.map(spreadOf);
  const data = new EmPass(standard, outputs);
  const offsets = outputSpreads.map(({ mean }) => (trend === 'none' ? 0 : mean));
  data.subtract(offsets);
  const priors: Priors = {
    inputFloor: scale.map((unit, i) => (options.narrowest ? (options.narrowest[i] / unit) ** 2 : 1e-4)),
    outputFloor: outputSpreads.map(({ deviation }) => 1e-4 * deviation ** 2 + 1e-12),
    shrinkage: options.shrinkage ?? regularise?.shrinkage ?? 0,
    priorRows: regularise?.priorRows ?? 1e-6,
  };

  const step = (
    clusters: LearningCluster[],
    degree: number,
    outputWeight: number,
  ): [LearningCluster[], number] => {
    const { sums, likelihood } = data.run(clusters, degree, outputWeight);
    const termCount = monomials(inputs.length, degree).parents.length;
    const enough = Math.min(FEWEST_ROWS, data.rowCount / clusters.length / 2);
    const next = clusters.flatMap((cluster, k) =>
      sums[k].inputs[0] < enough ? [] : refit(cluster, sums[k], termCount, data.rowCount, priors),
    );
    return [next, likelihood];
  };
  const blank = (mean: number[], width: number, weight: number, degree: number): LearningCluster => ({
    weight,
    mean,
    origin: mean,
    covariance: mean.flatMap((_, row) => mean.map((_, column) => (row === column ? width ** 2 : 0))),
    coefficients: new Array(monomials(inputs.length, degree).parents.length * outputs.length).fill(0),
    variances: outputs.map(() => 1),
  });

  const globalOrder = Math.min(1, order);
  const everywhere = blank(new Array(inputs.length).fill(0), 1, 1, globalOrder);
  const [[whole]] = trend === 'plane' ? step([everywhere], globalOrder, 0) : [[everywhere]];
  data.subtract(whole.coefficients);
  const modelOf = (clusters: readonly LearningCluster[]): Cwm => ({
    order,
    outputCount: outputs.length,
    centre,
    scale,
    low: spreads.map(({ min }, i) => (min - centre[i]) / scale[i]),
    high: spreads.map(({ max }, i) => (max - centre[i]) / scale[i]),
    global: whole.coefficients.map((value, i) => value + (offsets[i] ?? 0)),
    clusters: clusters.map(({ variances: _, ...cluster }) => cluster),
    ...(regularise && {
      caution: { tails: regularise.tails, fallback: regularise.fallback, reach: regularise.reach },
    }),
  });

  const { seeds, width } = scatter(standard, options.clusters, options.random);
  let clusters = seeds.map((seed) => blank(seed, width, 1 / seeds.length, order));
  options.onIteration?.(modelOf(clusters), 0, Number.NaN);
  const outputWeight = Math.min(1, (regularise?.outputSay ?? outputs.length) / outputs.length);
  for (let done = 1; done <= options.iterations; done++) {
    const [next, likelihood] = step(clusters, order, done === 1 ? 0 : outputWeight);
    clusters = next.map((cluster) => recentred(cluster, order));
    options.onIteration?.(modelOf(clusters), done, likelihood);
  }
  return modelOf(clusters);
}

/** Writes a linear model around its cluster's mean, so that shrinking its slopes leaves its level alone. */
function recentred(cluster: LearningCluster, order: number): LearningCluster {
  if (order > 1) return cluster;
  const { mean, origin, variances } = cluster;
  const coefficients = [...cluster.coefficients];
  for (let i = variances.length; i < coefficients.length; i++) {
    const input = Math.floor(i / variances.length) - 1;
    coefficients[i % variances.length] += coefficients[i] * (mean[input] - origin[input]);
  }
  return { ...cluster, origin: mean, coefficients };
}
