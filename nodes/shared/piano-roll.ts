import type { Seconds } from '../../src/dsp/core/units.ts';
import type { Score } from '../../src/dsp/notes/score.ts';
import type { Plot } from '../../src/engine/authoring.ts';
import { KEY_AXIS, overTime, withPlayhead, withPreview } from './plotting.ts';

export const PIANO_ROLL = withPreview(overTime('Piano roll', KEY_AXIS));

/** A longer score is shown a page at a time. */
const PAGE: Seconds = 16;
const MOST_NOTES = 600;

/** The notes round `now`, with a playhead. */
export function pianoRoll({ notes, duration }: Score, now: Seconds): Plot {
  const playhead = Math.min(now, duration);
  const from = PAGE * Math.max(0, Math.ceil(playhead / PAGE) - 1);
  const to = duration > PAGE ? from + PAGE : Math.max(duration, 0.1);
  const shown = [];
  for (let i = 0; i < notes.length && notes[i].start < to && shown.length < MOST_NOTES; i++) {
    if (notes[i].start + notes[i].duration > from) shown.push(notes[i]);
  }
  const keys = shown.length > 0 ? shown.map(({ key }) => key) : [60];
  const range = [Math.min(...keys) - 2, Math.max(...keys) + 2] as const;
  const roll: Plot = {
    x: { ...PIANO_ROLL.x, range: [from, to] },
    y: { ...PIANO_ROLL.y, range },
    layers: [
      {
        mark: 'boxes',
        name: 'Notes',
        left: shown.map(({ start }) => start),
        right: shown.map((note) => note.start + note.duration),
        bottom: shown.map(({ key }) => key - 0.5),
        top: shown.map(({ key }) => key + 0.5),
      },
    ],
  };
  return withPlayhead(roll, playhead, range);
}
