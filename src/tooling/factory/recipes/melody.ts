import type { Seconds } from '../../../dsp/core/units.ts';
import { type ScoreNote, scoreOf } from '../../../dsp/notes/score.ts';
import { writeMidi } from '../../../formats/midi/writer.ts';
import type { Recipe } from '../recipe.ts';

const BEAT: Seconds = 0.46;
/** A breath after each note, so that one voice can play the tune. */
const GAP: Seconds = 0.04;

/** Key, beats and velocity, from G3 to E5. */
const TUNE = [
  [55, 1, 0.62],
  [62, 1, 0.68],
  [67, 1.5, 0.78],
  [69, 0.5, 0.66],
  [71, 1, 0.8],
  [76, 1.5, 0.92],
  [74, 0.5, 0.74],
  [72, 0.5, 0.72],
  [71, 0.5, 0.68],
  [69, 1, 0.74],
  [64, 1, 0.64],
  [66, 1, 0.68],
  [67, 3, 0.72],
] as const;

export default [
  {
    kind: 'score',
    name: 'melody',
    title: 'Melody in G',
    credit: 'Written for Timbrel',
    async make() {
      const notes: ScoreNote[] = [];
      let start = 0;
      for (const [key, beats, velocity] of TUNE) {
        notes.push({ start, duration: beats * BEAT - GAP, key, velocity, channel: 1 });
        start += beats * BEAT;
      }
      return { bytes: writeMidi(scoreOf(notes, [], start)), extension: '.mid' };
    },
  },
] satisfies Recipe[];
