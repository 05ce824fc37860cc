import { splitRuns } from '../analysis/note-segmentation.ts';
import { quantile } from '../core/statistics.ts';
import { type Dataset, pick, pickRows, rowsWhere } from '../core/table.ts';
import type { Decibels, Hertz, Seconds, Semitones } from '../core/units.ts';
import { datasetOf, type Examples } from './examples.ts';

const INAUDIBLE: Decibels = -100;
/** How far under the loud part of a take its frames are still worth learning from. */
const DEPTH: Decibels = 45;
/** A step this large between frames ends a run of pitch. */
const BREAK: Semitones = 1.5;
/** A run shorter than this, and this far from the held notes on either side, is the tracker's slip. */
const SHORT: Seconds = 0.13;
const STRAY: Semitones = 4.5;

const apart = (a: Hertz, b: Hertz): Semitones => Math.abs(12 * Math.log2(a / b));

function slipsIn({ time, pitch }: Examples): Set<number> {
  const pitched = rowsWhere(pitch.length, (row) => pitch[row] > 0);
  const runs = splitRuns(pitched, (row) => apart(pitch[row], pitch[row - 1]) < BREAK);
  const last = (run: number[]): number => run[run.length - 1];
  const held = runs.filter((run) => time[last(run)] - time[run[0]] >= SHORT);
  const slips = new Set<number>();
  let next = 0;
  for (const run of held.length > 0 ? runs : []) {
    if (run === held[next]) {
      next++;
      continue;
    }
    const neighbours = [held[next - 1]?.at(-1), held[next]?.[0]].filter((row) => row !== undefined);
    if (neighbours.some((row) => apart(pitch[row], pitch[run[0]]) <= STRAY)) continue;
    for (const row of run) slips.add(row);
  }
  return slips;
}

/** The rows of one take that a model should learn from, pitched or not. */
export function goodRows(examples: Examples): number[] {
  const { loudness } = examples;
  const floor = Math.max(INAUDIBLE, quantile(loudness, 0.98) - DEPTH);
  const slips = slipsIn(examples);
  return rowsWhere(loudness.length, (row) => loudness[row] > floor && !slips.has(row));
}

const RARELY = 0.01;

/** Those rows as a dataset, without the top harmonics that were hardly ever measured. */
export function keepRows(examples: Examples, rows: readonly number[]): Dataset {
  const measured = (column: Float32Array): number => pick(column, rows).filter(Number.isFinite).length;
  let count = examples.levels.length;
  while (count > 1 && measured(examples.cents[count - 1]) <= RARELY * rows.length) count--;
  const [levels, cents] = [examples.levels.slice(0, count), examples.cents.slice(0, count)];
  return pickRows(datasetOf({ ...examples, levels, cents }), rows);
}
