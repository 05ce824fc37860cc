// Splits a recording into notes, and works out how each can be held for any length.

import { splitNotes, splitRuns } from '../analysis/note-segmentation.ts';
import { around, highestOf, meanOf, median, peakOf, smoothed } from '../core/statistics.ts';
import { pick, rowsWhere } from '../core/table.ts';
import { clamp, dbToGain, hzToKey, type Seconds, type Semitones } from '../core/units.ts';

export interface AnalysedNote {
  /** Its first frame in the recording. The arrays and `turns` count from there. */
  readonly start: number;
  /** The centre of its vibrato, as a MIDI note number. */
  readonly key: number;
  /** The pitch contour, in semitones from `key`. */
  readonly contour: Float32Array;
  /** The level: it rises as recorded, and then wavers around 1 with any swell or fade taken out. */
  readonly envelope: Float32Array;
  /** The crests and troughs of the vibrato in its steady part, where a player can turn back unheard. */
  readonly turns: readonly number[];
}

const SHORTEST: Seconds = 0.09;
/** About one cycle of vibrato. */
const CYCLE: Seconds = 0.18;
const NEW_PITCH: Semitones = 0.7;
/** Further than this from its note, a frame's pitch is a mistake or a slide. */
const STRAY: Semitones = 1.5;
const QUIETEST = dbToGain(-35);
/** A dip this deep parts two notes of one pitch. */
const DIP = dbToGain(-12);
const STEADY = dbToGain(-8);
const LONGEST_ATTACK: Seconds = 0.1;
const EDGE: Seconds = 0.05;

const runsOf = (length: number, holds: (i: number) => boolean): number[][] =>
  splitRuns(rowsWhere(length, holds), (frame, before) => frame === before + 1);

const runningMedian = (keys: Float32Array, reach: number): Float32Array =>
  keys.map((_, i) => median(around(keys, i, reach)));

function noteOf(start: number, keys: Float32Array, levels: Float32Array, hop: Seconds): AnalysedNote {
  const reach = Math.round(CYCLE / hop / 2);
  const trend = Float32Array.from(smoothed(levels, reach));
  const floor = STEADY * peakOf(trend);
  const edge = Math.min(Math.round(EDGE / hop), keys.length >> 2);
  const runs = runsOf(keys.length, (i) => trend[i] >= floor && levels[i] >= trend[i] / 2);
  const steady = runs[highestOf(runs.map((run) => run.length))] ?? [0];
  const end = steady[steady.length - 1];
  const first = Math.max(steady[0], Math.min(edge, end));
  const last = Math.max(first, end - edge);

  const middle = median(keys.subarray(first, last + 1));
  const tamed = runningMedian(keys, 1).map((key) => (Math.abs(key - middle) < STRAY ? key : middle));
  const key = meanOf(tamed.subarray(first, last + 1));
  const contour = tamed.map((value) => value - key);
  const smooth = Float32Array.from(smoothed(contour, Math.round(reach / 5)));
  const crests: number[] = [];
  for (let i = Math.max(1, first); i < last; i++) {
    const isCrest = (smooth[i] - smooth[i - 1]) * (smooth[i + 1] - smooth[i]) < 0;
    if (isCrest && i - (crests.at(-1) ?? -reach) >= reach / 2) crests.push(i);
  }
  const risen = Math.min(first + reach, Math.round(LONGEST_ATTACK / hop), keys.length - 1);
  return {
    start,
    key,
    contour,
    envelope: levels.map((level, i) => clamp(level / (trend[Math.max(i, risen)] + 1e-12), 0, 2)),
    turns: crests.length >= 2 ? crests : [first, last],
  };
}

export function findNotes(pitches: Float32Array, levels: Float32Array, hop: Seconds): AnalysedNote[] {
  const reach = Math.round(CYCLE / hop / 2);
  const floor = QUIETEST * peakOf(levels);
  const keys = pitches.map((pitch) => (pitch > 0 ? hzToKey(pitch) : 0));
  const isDip = (i: number): boolean =>
    levels[i] <= Math.min(levels[i - 1], levels[i + 1]) &&
    levels[i] < DIP * peakOf(levels.subarray(Math.max(0, i - 2 * reach), i)) &&
    levels[i] < DIP * peakOf(levels.subarray(i, i + 2 * reach));
  const runs = runsOf(levels.length, (i) => pitches[i] > 0 && levels[i] > floor && !isDip(i));
  // A running median flattens vibrato, and keeps the step from one note to the next sharp.
  const centres = keys.slice();
  for (const run of runs) centres.set(runningMedian(pick(keys, run), reach), run[0]);
  return runs
    .flatMap((run) => splitNotes(run, centres, NEW_PITCH))
    .filter((frames) => frames.length * hop >= SHORTEST)
    .map((frames) => noteOf(frames[0], pick(keys, frames), pick(levels, frames), hop));
}

/** For a recording with no notes: its loudest moment, as if it had a steady pitch and level. Silence gives none. */
export function loudestMoment(levels: Float32Array, hop: Seconds, key: number): AnalysedNote[] {
  const peak = peakOf(levels);
  if (peak === 0) return [];
  const start = levels.indexOf(peak);
  const heard = levels.slice(start, start + Math.ceil((2 * CYCLE) / hop));
  const keys = heard.map(() => key);
  // The level of a rumble leaps from frame to frame, and players who share those leaps would add up too loud.
  return [{ ...noteOf(start, keys, heard, hop), envelope: heard.map(() => 1) }];
}

/** A short note has little to vary a long one with, so it counts as up to this much further away. */
const SHORTNESS: Semitones = 3;
const LONG_ENOUGH: Seconds = 0.3;

/** The note nearest to a key, or of two as near, the longer. */
export function nearestNote(notes: readonly AnalysedNote[], key: number, hop: Seconds): AnalysedNote {
  let best = notes[0];
  for (let i = 0, least = Number.POSITIVE_INFINITY; i < notes.length; i++) {
    const length = notes[i].contour.length * hop;
    const cost =
      Math.abs(notes[i].key - key) + SHORTNESS * Math.max(0, 1 - length / LONG_ENOUGH) + 0.2 / length;
    if (cost < least) best = notes[i];
    least = Math.min(least, cost);
  }
  return best;
}
