// The part of a timbre that matters most: how loud each harmonic is.
import { aWeight } from '../analysis/weighting.ts';
import { spreadOf } from '../core/statistics.ts';
import { type Decibels, keyToHz, powerToDb } from '../core/units.ts';
import type { Cwm } from '../cwm/cwm.ts';
import { type FitOptions, fitCwm, type Regularisation } from '../cwm/fit.ts';
import { Predictor } from '../cwm/predictor.ts';
import { type Body, BodyReader } from './body.ts';
import { fitBody } from './fit-body.ts';
import type { TrainingSet } from './training-set.ts';

export type Method = 'body' | 'plain';

/** Steps of pitch, loudness and brightness that change a timbre about equally. */
const PERCEPTUAL_SCALE = [4, 10, 0.5];
const NARROWEST = [0.4, 1, 0.04];
/** The same for the history inputs. Wide clusters there leave the choice of cluster to the present. */
const CHANGE_SCALE = [2, 10, 0.5];
const CHANGE_NARROWEST = [0.5, 3, 0.15];

export const REGULARISED: Regularisation = {
  tails: 8,
  fallback: 0.4,
  reach: 3,
  shrinkage: 2e-4,
  priorRows: 0.1,
  outputSay: 4,
};

/** One held note covers a small range, which is then looked at more closely: in its own deviations, at most this. */
const CLOSEST = { scale: 4, narrowest: 0.12 };

/** With none at all, a slope learnt from one note's vibrato is carried across the gap to the next note. */
const PLAIN_SHRINKAGE = 1e-2;

/** The settings that suit a model whose first inputs are the perceptual ones. */
export function cautionFor(method: Method, inputs: readonly Float32Array[]): Partial<FitOptions> {
  const deviations = inputs.map((column) => spreadOf(column).deviation + 1e-3);
  if (method === 'plain')
    return { narrowest: deviations.map((deviation) => deviation / 10), shrinkage: PLAIN_SHRINKAGE };
  const each = (now: number[], change: number[], most: number): number[] =>
    deviations.map((deviation, i) =>
      i < now.length ? Math.min(now[i], most * deviation) : change[i % now.length],
    );
  return {
    scale: each(PERCEPTUAL_SCALE, CHANGE_SCALE, CLOSEST.scale),
    narrowest: each(NARROWEST, CHANGE_NARROWEST, CLOSEST.narrowest),
    regularise: REGULARISED,
  };
}

export interface LevelModel {
  readonly body?: Body;
  readonly levels: Cwm;
}

/** Fits the body once, and gives a way to learn what it leaves, with any number of clusters. */
export function levelLearner(
  set: TrainingSet,
  rows: readonly number[],
  method: Method,
  count?: number,
): (options: FitOptions) => LevelModel {
  const inputs = set.toneInputs(rows);
  const outputs = set.levels(rows, count);
  const body = method === 'body' ? fitBody(inputs, outputs) : undefined;
  if (body) {
    const reader = new BodyReader(body);
    for (let i = 0; i < rows.length; i++) {
      const levels = reader.levelsAt(inputs.map((column) => column[i]));
      for (let k = 0; k < outputs.length; k++) outputs[k][i] -= levels[k];
    }
  }
  return (options) => ({
    ...(body && { body }),
    levels: fitCwm(inputs, outputs, {
      ...cautionFor(method, inputs),
      ...options,
      trend: body ? 'none' : 'plane',
    }),
  });
}

export const JUDGED_HARMONICS = 20;
const JUDGED_RANGE: Decibels = 40;

/** The mean error of the first 20 harmonics, over those within 40 dB of their frame's strongest. */
export function levelError(
  { body, levels }: LevelModel,
  set: TrainingSet,
  rows: readonly number[],
): Decibels {
  const inputs = set.toneInputs(rows);
  const measured = set.levels(rows, Math.min(JUDGED_HARMONICS, levels.outputCount));
  const predictor = new Predictor(levels);
  const reader = body && new BodyReader(body);
  let sum = 0;
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const point = inputs.map((column) => column[i]);
    const rest = predictor.predictFrom(point);
    const shared = reader?.levelsAt(point);
    const harmonics = measured
      .map((column, k) => ({
        weight: aWeight((k + 1) * keyToHz(point[0])),
        wanted: column[i],
        given: rest[k] + (shared?.[k] ?? 0),
      }))
      .filter(({ wanted }) => !Number.isNaN(wanted));
    const loudnessOf = (side: 'wanted' | 'given'): Decibels =>
      powerToDb(harmonics.reduce((power, each) => power + each.weight * 10 ** (each[side] / 10), 0));
    // A voice plays its spectrum at the loudness of its input.
    const gain = loudnessOf('wanted') - loudnessOf('given');
    const floor = Math.max(...harmonics.map(({ wanted }) => wanted)) - JUDGED_RANGE;
    for (const { wanted, given } of harmonics) {
      if (wanted < floor) continue;
      sum += Math.abs(given + gain - wanted);
      count++;
    }
  }
  return sum / Math.max(1, count);
}
