import type { Random } from '../core/random.ts';
import { quantile, spreadOf } from '../core/statistics.ts';
import { pick, rowsWhere, thin } from '../core/table.ts';
import { clamp, type Decibels, roundTo, SILENCE } from '../core/units.ts';
import type { Cwm } from '../cwm/cwm.ts';
import { type FitOptions, fitCwm } from '../cwm/fit.ts';
import { Predictor } from '../cwm/predictor.ts';
import { rounded } from '../cwm/round.ts';
import { type Examples, noiseLoudnessAt } from './examples.ts';
import { PERCEPTUAL_INPUTS } from './inputs.ts';
import {
  cautionFor,
  JUDGED_HARMONICS,
  levelError,
  levelLearner,
  type Method,
  REGULARISED,
} from './levels.ts';
import type { Report, TimbreModel } from './model.ts';
import { notesOf, type PlayedNote, splitForTesting } from './notes.ts';
import { TrainingSet } from './training-set.ts';

export interface TrainOptions {
  /** 0 chooses the number by cross-validation. */
  readonly clusters: number;
  readonly iterations: number;
  readonly order: number;
  readonly method: Method;
  readonly history: number;
  readonly random: Random;
  /** Gives the share done, and the model of the levels as it stands. */
  progress?(share: number, levels: Cwm): void;
}

export const DEFAULT_TRAINING = {
  clusters: 0,
  iterations: 15,
  order: 1,
  method: 'body',
  history: 0,
} as const;

/** Fewer pitched frames than this say nothing about a timbre. */
export const FEWEST_FRAMES = 12;
const CANDIDATE_CLUSTERS = [2, 5, 10, 16, 24];
const FRAMES_PER_CLUSTER = 12;
/** More rows than these no longer change the result, only the wait. */
const MOST_ROWS = { levels: 40000, lesser: 8000, trial: 4000, judged: 1200 };
/** Of trials that test as well as this beside the best, the one with the most clusters keeps the most detail. */
const AS_GOOD = 1.05;
const TRIAL_ITERATIONS = 8;
const SHARE_OF_TRIALS = 0.35;

export const pitchedRowsOf = ({ pitch }: Examples): number[] =>
  rowsWhere(pitch.length, (row) => pitch[row] > 0);

/** Learns a timbre from examples that hold at least `FEWEST_FRAMES` pitched rows. */
export function trainTimbre(examples: Examples, options: TrainOptions): TimbreModel {
  const { method, history, iterations, order, random } = options;
  const set = new TrainingSet(examples, history);
  const pitched = pitchedRowsOf(examples);
  const notes = notesOf(examples, pitched);
  const { clusters, ...errors } = crossValidate(set, notes, options);
  const fit = { clusters, iterations, order, random };
  const learn = levelLearner(set, thin(pitched, MOST_ROWS.levels), method);
  const onIteration = (model: Cwm, done: number): void =>
    options.progress?.(SHARE_OF_TRIALS + (0.5 * done) / Math.max(1, iterations), model);
  const few = thin(pitched, MOST_ROWS.lesser);
  const unpitched = rowsWhere(examples.pitch.length, (row) => examples.pitch[row] === 0);
  const hasNoise = examples.noise.length > 0;
  const { body, levels } = learn({ ...fit, onIteration });
  return {
    kind: 'model',
    report: { frames: pitched.length, notes: notes.length, ...errors },
    history,
    ...(body && { body }),
    levels: rounded(levels, 1),
    cents: rounded(fitCents(set, few, fit), 1),
    ...(hasNoise && { noise: fitNoise(set, few, 0, method, fit) }),
    mostNoise: roundTo(mostNoiseIn(examples, pitched), 1),
    ...(hasNoise &&
      unpitched.length >= FEWEST_FRAMES && {
        unpitched: fitNoise(set, thin(unpitched, MOST_ROWS.lesser), 1, 'body', { ...fit, clusters: 6 }),
      }),
    ...fitUsual(set, notes, random),
  };
}

/** More clusters help with unseen moments and hurt with unseen notes, so both count. */
function crossValidate(
  set: TrainingSet,
  notes: readonly PlayedNote[],
  { clusters: given, iterations, order, method, random, progress }: TrainOptions,
): Pick<Report, 'unseenNotes' | 'unseenMoments'> & { clusters: number } {
  const { seen, unseenNotes, unseenMoments } = splitForTesting(set.examples, notes);
  const learn = levelLearner(set, thin(seen, MOST_ROWS.trial), method, JUDGED_HARMONICS);
  const affordable = CANDIDATE_CLUSTERS.filter((count) => count * FRAMES_PER_CLUSTER <= seen.length);
  const candidates = given > 0 ? [given] : affordable.length > 0 ? affordable : [1];
  const trials = candidates.map((clusters, i) => {
    const model = learn({ clusters, iterations: Math.min(iterations, TRIAL_ITERATIONS), order, random });
    progress?.((SHARE_OF_TRIALS * (i + 1)) / candidates.length, model.levels);
    const judge = (rows: readonly number[]): Decibels =>
      roundTo(levelError(model, set, thin(rows, MOST_ROWS.judged)), 2);
    return {
      clusters,
      ...(unseenNotes.length > 0 && { unseenNotes: judge(unseenNotes) }),
      ...(unseenMoments.length > 0 && { unseenMoments: judge(unseenMoments) }),
    };
  });
  const cost = (trial: (typeof trials)[number]): number =>
    (trial.unseenNotes ?? 0) + (trial.unseenMoments ?? 0);
  const least = Math.min(...trials.map(cost));
  return trials.findLast((trial) => cost(trial) <= AS_GOOD * least) ?? trials[0];
}

/** Most of what moves a measured multiplier is noise, which would only roughen the sound if it were learnt. */
function fitCents(set: TrainingSet, rows: readonly number[], fit: FitOptions): Cwm {
  const inputs = set.toneInputs(rows).slice(0, PERCEPTUAL_INPUTS);
  const cents = set.examples.cents.map((column) => pick(column, rows));
  return fitCwm(inputs, cents, {
    ...fit,
    ...cautionFor('body', inputs),
    clusters: Math.min(fit.clusters, 3),
    order: 0,
    iterations: Math.min(fit.iterations, 4),
    regularise: { ...REGULARISED, priorRows: rows.length / 20, outputSay: 0 },
  });
}

/** These models have no body to fall back on, so their clusters reach further. */
const RARE_FALLBACK = 1e-3;
const NOISE_SCALE = [0.2, 2];
const NOISE_NARROWEST = [0.03, 0.3];
const MOST_NOISE_CLUSTERS = 16;

/** The second model of Jehan 2001, section 2.3. It takes the noise inputs from `first` on. */
function fitNoise(
  set: TrainingSet,
  rows: readonly number[],
  first: number,
  method: Method,
  fit: FitOptions,
): Cwm {
  const inputs = set.noiseInputs(rows);
  const { scale, narrowest, shrinkage, regularise } = cautionFor(method, inputs.slice(0, PERCEPTUAL_INPUTS));
  const model = fitCwm(inputs.slice(first), set.noiseTerms(rows), {
    ...fit,
    clusters: Math.min(fit.clusters, MOST_NOISE_CLUSTERS, Math.ceil(rows.length / (2 * FRAMES_PER_CLUSTER))),
    order: Math.min(fit.order, 1),
    scale: scale && [...scale, ...NOISE_SCALE].slice(first),
    narrowest: narrowest && [...narrowest, ...NOISE_NARROWEST].slice(first),
    shrinkage,
    // These inputs rise and fall together, so a plane through them is wild wherever they part.
    trend: regularise ? 'mean' : 'plane',
    regularise: regularise && { ...regularise, fallback: RARE_FALLBACK, shrinkage: 2e-3, reach: 2.5 },
  });
  return rounded(model, 1);
}

function mostNoiseIn(examples: Examples, pitched: readonly number[]): Decibels {
  // Rows from a table may lack the noise that other rows have.
  const shares = thin(pitched, MOST_ROWS.judged)
    .map((row) => noiseLoudnessAt(examples, row) - examples.loudness[row])
    .filter((share) => !Number.isNaN(share));
  return shares.length > 0 ? clamp(quantile(shares, 0.99), SILENCE, 0) : SILENCE;
}

/** How far under a note's loud part a frame can be and still count as its sustain. */
const SUSTAIN: Decibels = 10;
const PITCHES_PER_CLUSTER = 1.5;

function fitUsual(
  set: TrainingSet,
  notes: readonly PlayedNote[],
  random: Random,
): Pick<TimbreModel, 'usual' | 'deviations'> {
  const { loudness } = set.examples;
  const sustained = notes.flatMap(({ rows }) => {
    const floor = quantile(pick(loudness, rows), 0.9) - SUSTAIN;
    return rows.filter((row) => loudness[row] >= floor);
  });
  const [keys, ...features] = set.noiseInputs(thin(sustained, MOST_ROWS.trial)).slice(0, 4);
  const pitches = new Set(notes.map(({ key }) => Math.round(key))).size;
  const clusters = Math.min(12, Math.ceil(pitches / PITCHES_PER_CLUSTER));
  const usual = fitCwm([keys], features, {
    clusters,
    iterations: 5,
    order: 1,
    random,
    scale: [4],
    narrowest: [2],
    regularise: { ...REGULARISED, shrinkage: 0.2, outputSay: 0, fallback: RARE_FALLBACK },
  });
  const predictor = new Predictor(usual);
  const deviations = features.map(
    (column, i) =>
      spreadOf(column.map((value, row) => value - predictor.predictFrom(keys, row)[i])).deviation,
  );
  return { usual: rounded(usual, 3), deviations: deviations.map((x) => roundTo(x, 4)) };
}
