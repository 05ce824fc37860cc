// Splits a recording into notes, and works out how each can be held for any length.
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

type Span = readonly [start: number, end: number];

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

const median = (values: Float32Array): number => values.slice().sort()[values.length >> 1];
const mean = (values: Float32Array): number => values.reduce((sum, x) => sum + x, 0) / values.length;
const largest = (values: Float32Array): number => values.reduce((most, x) => Math.max(most, x), 0);
const around = (values: Float32Array, i: number, reach: number): Float32Array =>
  values.subarray(Math.max(0, i - reach), i + reach + 1);

function runsOf(length: number, holds: (i: number) => boolean): Span[] {
  const runs: Span[] = [];
  for (let start = 0, i = 0; i <= length; i++) {
    if (i < length && holds(i)) continue;
    if (i > start) runs.push([start, i]);
    start = i + 1;
  }
  return runs;
}

/** A running median flattens vibrato, and keeps the step from one note to the next sharp. */
function splitByPitch(keys: Float32Array, [start, end]: Span, reach: number): Span[] {
  const run = keys.subarray(start, end);
  const steady = run.map((_, i) => median(around(run, i, reach)));
  const spans: Span[] = [];
  for (let first = 0, sum = 0, i = 0; i <= run.length; i++) {
    if (i === run.length || (i > first && Math.abs(steady[i] - sum / (i - first)) > NEW_PITCH)) {
      spans.push([start + first, start + i]);
      first = i;
      sum = 0;
    }
    sum += steady[i];
  }
  return spans;
}

function noteOf(start: number, keys: Float32Array, levels: Float32Array, hop: Seconds): AnalysedNote {
  const reach = Math.round(CYCLE / hop / 2);
  const trend = levels.map((_, i) => mean(around(levels, i, reach)));
  const floor = STEADY * largest(trend);
  const edge = Math.min(Math.round(EDGE / hop), keys.length >> 2);
  const [from, to] = runsOf(keys.length, (i) => trend[i] >= floor && levels[i] >= trend[i] / 2).reduce(
    (longest, run) => (run[1] - run[0] > longest[1] - longest[0] ? run : longest),
    [0, 1],
  );
  const first = Math.max(from, Math.min(edge, to - 1));
  const last = Math.max(first, to - 1 - edge);

  const middle = median(keys.subarray(first, last + 1));
  const tamed = keys
    .map((_, i) => median(around(keys, i, 1)))
    .map((key) => (Math.abs(key - middle) < STRAY ? key : middle));
  const key = mean(tamed.subarray(first, last + 1));
  const contour = tamed.map((value) => value - key);
  const smooth = contour.map((_, i) => mean(around(contour, i, Math.round(reach / 5))));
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
  const floor = QUIETEST * largest(levels);
  const keys = pitches.map((pitch) => (pitch > 0 ? hzToKey(pitch) : 0));
  const isDip = (i: number): boolean =>
    levels[i] <= Math.min(levels[i - 1], levels[i + 1]) &&
    levels[i] < DIP * largest(levels.subarray(Math.max(0, i - 2 * reach), i)) &&
    levels[i] < DIP * largest(levels.subarray(i, i + 2 * reach));
  return runsOf(levels.length, (i) => pitches[i] > 0 && levels[i] > floor && !isDip(i))
    .flatMap((run) => splitByPitch(keys, run, reach))
    .filter(([start, end]) => (end - start) * hop >= SHORTEST)
    .map(([start, end]) => noteOf(start, keys.slice(start, end), levels.slice(start, end), hop));
}

/** For a recording with no notes: its loudest moment, as if it had a steady pitch and level. Silence gives none. */
export function loudestMoment(levels: Float32Array, hop: Seconds, key: number): AnalysedNote[] {
  const peak = largest(levels);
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
