// Ridge regression of every harmonic's level on a body's curves, each a sum of Gaussian bumps.

import { spreadOf } from '../core/statistics.ts';
import { type Decibels, hzToKey, roundTo, type Semitones } from '../core/units.ts';
import { factorise } from '../cwm/cholesky.ts';
import { type Body, harmonicInterval } from './body.ts';
import { PERCEPTUAL_INPUTS } from './inputs.ts';
import { Regression, type Terms } from './regression.ts';

const STEP: Semitones = 1;
const TOP = hzToKey(20000);
/** How wide the features of a curve are expected to be, and how large. */
const OUTLINE = { width: 14, size: 30 };
const RESONANCES = { width: 2.5, size: 3 };
const SLOPES = [0.4, 0.3, 10].map((size) => ({ width: OUTLINE.width, size }));
const OFFSET: Decibels = 3;
const NOTE_GAIN: Decibels = 3;
/** How far a harmonic of one note strays from any rule, by the room, the fingering or the string. */
const NOTE_SCATTER: Decibels = 4;
/** The same for the changes within a note, which are free of all that. */
const CHANGE_SCATTER: Decibels = 1.5;
/** Harmonics under this level run into the noise, and hardly count. */
const WEAK: Decibels = -50;
const WEAK_WEIGHT = 0.05;

/** A curve from `low` to `high`: gives its terms at a key, times a factor. */
function curveOf(
  regression: Regression,
  low: number,
  high: number,
  { width, size }: typeof OUTLINE,
): (key: number, factor?: number) => Terms {
  const spacing = 0.8 * width;
  const count = Math.ceil((high - low) / spacing) + 5;
  const first = regression.claim(count);
  return (key: number, factor = 1): Terms => {
    const place = (Math.min(key, high) - low) / spacing + 2;
    return [-2, -1, 0, 1, 2].map((step) => {
      const bump = Math.round(place) + step;
      return [first + bump, 0.8 * size * factor * Math.exp(-((0.8 * (place - bump)) ** 2))];
    });
  };
}

/** The weighted means of some columns over some rows, and the covariances of each pair. */
function momentsOf(
  columns: readonly Float32Array[],
  rows: readonly number[],
  levels: Float32Array,
): { total: number; means: Float64Array; covariances: Float64Array } {
  const size = columns.length;
  const means = new Float64Array(size);
  const products = new Float64Array(size * size);
  let total = 0;
  for (const row of rows) {
    if (Number.isNaN(levels[row])) continue;
    const weight = levels[row] < WEAK ? WEAK_WEIGHT : 1;
    total += weight;
    for (let i = 0; i < size; i++) {
      means[i] += weight * columns[i][row];
      for (let j = 0; j <= i; j++) products[i * size + j] += weight * columns[i][row] * columns[j][row];
    }
  }
  for (let i = 0; i < size; i++) {
    means[i] /= total;
    for (let j = 0; j <= i; j++)
      products[i * size + j] = products[i * size + j] / total - means[i] * means[j];
    products[i * size + i] += 1e-6;
  }
  return { total, means, covariances: products };
}

/** `inputs` are the perceptual ones, and `levels` are relative to the loudness. */
export function fitBody(inputs: readonly Float32Array[], levels: readonly Float32Array[]): Body {
  const spreads = inputs.slice(0, PERCEPTUAL_INPUTS).map(spreadOf);
  const low = spreads[0].min;
  const high = Math.max(low + STEP, Math.min(TOP, spreads[0].max + harmonicInterval(levels.length - 1)));
  const regression = new Regression();
  const [outline, resonances, ...slopes] = [OUTLINE, RESONANCES, ...SLOPES].map((kind) =>
    curveOf(regression, low, high, kind),
  );
  const offsets = regression.claim(levels.length);
  const levelTerms = (key: number): Terms => [...outline(key), ...resonances(key)];

  const notes = new Map<number, number[]>();
  for (const [row, key] of inputs[0].entries()) {
    const rows = notes.get(Math.round(key)) ?? [];
    notes.set(Math.round(key), rows);
    rows.push(row);
  }
  // The length of the note that a frame picked at random lies in, which stray frames hardly change.
  const usualLength =
    [...notes.values()].reduce((sum, { length }) => sum + length * length, 0) / inputs[0].length;
  for (const rows of notes.values()) {
    const gain = regression.claim(1);
    for (const [k, column] of levels.entries()) {
      const variables = [inputs[2], inputs[1], column, inputs[0]];
      const { total, means, covariances } = momentsOf(variables, rows, column);
      if (total === 0) continue;
      const [brightness, loudness, level, pitch] = means;
      const key = Math.max(low, pitch + harmonicInterval(k));
      const weight = (total / rows.length) * Math.min(1, (2 * rows.length) / usualLength);
      const away = [pitch, loudness, brightness].flatMap((value, i) =>
        slopes[i](key, value - spreads[i].mean),
      );
      regression.observe(
        [...levelTerms(key), ...away, [offsets + k, OFFSET], [gain, NOTE_GAIN]],
        level - WEAK,
        weight / NOTE_SCATTER ** 2,
      );
      // The columns of the covariances' Cholesky factor stand in for all the frames' changes.
      factorise(covariances, 4);
      for (let j = 0; j < 2; j++) {
        const change = [
          ...(j === 0 ? slopes[2](key, covariances[0]) : []),
          ...slopes[1](key, covariances[4 + j]),
        ];
        regression.observe(change, covariances[8 + j], weight / CHANGE_SCATTER ** 2);
      }
    }
  }

  const fitted = regression.solve();
  const keys = Array.from({ length: Math.ceil((high - low) / STEP) + 1 }, (_, i) => low + i * STEP);
  return {
    start: roundTo(low, 3),
    step: STEP,
    levels: keys.map((key) => roundTo(WEAK + fitted(levelTerms(key)), 1)),
    slopes: slopes.map((curve) => keys.map((key) => roundTo(fitted(curve(key)), 2))),
    centre: spreads.map(({ mean }) => roundTo(mean, 3)),
    low: spreads.map(({ min }) => roundTo(min, 3)),
    high: spreads.map(({ max }) => roundTo(max, 3)),
    offsets: levels.map((_, k) => roundTo(fitted([[offsets + k, OFFSET]]), 1)),
  };
}
