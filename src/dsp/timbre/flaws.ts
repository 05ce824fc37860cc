import { median, quantile } from '../core/statistics.ts';
import { pick, thin } from '../core/table.ts';
import type { Decibels } from '../core/units.ts';
import { type Examples, noiseLoudnessAt } from './examples.ts';

const NOTICEABLE_CLIPPING = 0.005;
/** Frames this close to the loudest are the playing itself. */
const PLAYING: Decibels = 15;
const FRAMES_JUDGED = 200;
/** The gaps between notes should be this far under them, and the noise during a note this far under it. */
const QUIET_ROOM: Decibels = 30;
const CLEAN_NOTE: Decibels = 12;
const SHORTEST_GAPS = 0.04;
const SHARE_OF_CHORDS = 0.25;

/** What is wrong with a take, each as the end of a sentence that starts with its name. */
export function flawsOf(examples: Examples, clipping: number): string[] {
  const { pitch, loudness } = examples;
  const rows = [...pitch.keys()];
  const top = quantile(loudness, 0.95);
  const playing = thin(
    rows.filter((row) => pitch[row] > 0 && loudness[row] > top - PLAYING),
    FRAMES_JUDGED,
  );
  const gaps = rows.filter((row) => pitch[row] === 0);
  const room =
    gaps.length > SHORTEST_GAPS * rows.length ? top - quantile(pick(loudness, gaps), 0.2) : Number.NaN;
  const underNotes = median(playing.map((row) => loudness[row] - noiseLoudnessAt(examples, row)));
  const chords = playing.filter((row) => isTwoNotes(examples.levels.map((column) => column[row])));
  return [
    clipping > NOTICEABLE_CLIPPING &&
      `clips in ${Math.ceil(100 * clipping)}% of its frames. Record it again with less gain.`,
    (room < QUIET_ROOM || underNotes < CLEAN_NOTE) &&
      `has noise only ${Math.round(room < QUIET_ROOM ? room : underNotes)} dB under its notes, which the model will learn too. Move closer to the microphone, or find a quieter room.`,
    chords.length > SHARE_OF_CHORDS * playing.length &&
      'seems to hold more than one note at once. A model learns from single notes.',
  ].filter((flaw) => flaw !== false);
}

const HIGHEST_NOTE = 10;
const HARMONICS_JUDGED = 24;
const STRONG: Decibels = 20;
const STANDING_OUT: Decibels = 19;

/**
 * Two notes are tracked as one low note, of which they are harmonics a and b. Then only the multiples of a
 * and b sound, and they stand well above their neighbours.
 */
function isTwoNotes(all: readonly Decibels[]): boolean {
  const levels = all.slice(0, HARMONICS_JUDGED).filter(Number.isFinite);
  const floor = Math.max(...levels) - STRONG;
  const strong = levels.flatMap((level, k) => (level > floor ? k + 1 : []));
  const [a] = strong;
  const b = strong.find((number) => number % a !== 0);
  if (!b || b > HIGHEST_NOTE) return false;
  const belongs = (number: number): boolean => number % a === 0 || number % b === 0;
  const rises = strong.flatMap((number) =>
    [number - 1, number + 1]
      .filter((other) => other <= levels.length && !belongs(other))
      .map((other) => levels[number - 1] - levels[other - 1]),
  );
  return strong.every(belongs) && quantile(rises, 0.25) > STANDING_OUT;
}
