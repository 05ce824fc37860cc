import { splitNotes, splitRuns } from '../analysis/note-segmentation.ts';
import { median } from '../core/statistics.ts';
import { pick } from '../core/table.ts';
import { hzToKey, type Seconds, type Semitones } from '../core/units.ts';
import type { Examples } from './examples.ts';

const LONGEST_GAP: Seconds = 0.1;
/** Wider than a singer's vibrato strays from its centre. */
const NEW_NOTE: Semitones = 1.2;
const SHORTEST_NOTE: Seconds = 0.1;

export interface PlayedNote {
  readonly key: number;
  readonly rows: readonly number[];
}

/** Splits pitched rows wherever the sound breaks off or moves away. Slides and scraps join the note before. */
export function notesOf({ time, pitch }: Examples, rows: readonly number[]): PlayedNote[] {
  const keys = Float64Array.from(pitch, hzToKey);
  const runs = splitRuns(
    rows,
    (row, before) => time[row] >= time[before] && time[row] - time[before] < LONGEST_GAP,
  );
  const notes: { key: number; rows: number[] }[] = [];
  for (const run of runs.flatMap((unbroken) => splitNotes(unbroken, keys, NEW_NOTE))) {
    const before = notes.at(-1);
    if (before && time[run[run.length - 1]] - time[run[0]] < SHORTEST_NOTE) before.rows.push(...run);
    else notes.push({ key: hzToKey(median(pick(pitch, run))), rows: run });
  }
  return notes;
}

/** Rows to learn from, and two kinds of rows to be tested on. */
export interface Split {
  readonly seen: readonly number[];
  readonly unseenNotes: readonly number[];
  readonly unseenMoments: readonly number[];
}

const EVERY = 4;
const FEWEST_PITCHES = 5;
const MOMENT: Seconds = 0.5;

/**
 * Keeps back every fourth pitch with all of its notes, but never the lowest or highest, and every fourth
 * moment of the rest. Single frames would be no test: their neighbours give them away.
 */
export function splitForTesting(examples: Examples, notes: readonly PlayedNote[]): Split {
  const pitches = [...new Set(notes.map(({ key }) => Math.round(key)))].sort((a, b) => a - b);
  const kept = pitches.length < FEWEST_PITCHES ? [] : pitches.slice(0, -1).filter((_, i) => i % EVERY === 2);
  const isKept = ({ key }: PlayedNote): boolean => kept.includes(Math.round(key));
  const rest = notes.filter((note) => !isKept(note)).flatMap(({ rows }) => rows);
  const hop = median(rest.slice(1).map((row, i) => Math.abs(examples.time[row] - examples.time[rest[i]])));
  const perMoment = Math.max(1, Math.min(MOMENT / hop, rest.length / (3 * EVERY)) || 1);
  const isMoment = (i: number): boolean => Math.floor(i / perMoment) % EVERY === 2;
  return {
    seen: rest.filter((_, i) => !isMoment(i)),
    unseenNotes: notes.filter(isKept).flatMap(({ rows }) => rows),
    unseenMoments: rest.filter((_, i) => isMoment(i)),
  };
}
