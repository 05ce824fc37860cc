import type { Seconds } from '../../../dsp/core/units.ts';
import { bowedNote } from '../bowed-note.ts';
import { writeFlac } from '../flac.ts';
import { RECORDINGS_CREDIT, type Recipe } from '../recipe.ts';

const RATE = 44100;
const BEAT: Seconds = 0.42;
/** A breath after each note, so that the tune can be split into its notes again. */
const GAP: Seconds = 0.03;

/** Only notes that were recorded, so that none is transposed: name, beats, and level in dB. */
const TUNE: readonly (readonly [string, number, number])[] = [
  ['G3', 1, -3],
  ['C4', 1, -2],
  ['E4', 1, -1],
  ['G4', 2, 0],
  ['A4', 1, -1],
  ['C5', 1, 0],
  ['E5', 2, 1],
  ['A4', 1, -2],
  ['G4', 1, -2],
  ['C5', 3, -1],
];
const LEVEL = -20;

export default [
  {
    kind: 'sound',
    name: 'violin',
    title: 'Violin tune',
    credit: RECORDINGS_CREDIT,
    async make() {
      const beats = TUNE.reduce((sum, [, length]) => sum + length, 0);
      const samples = new Float32Array(Math.ceil(beats * BEAT * RATE));
      let beat = 0;
      for (const [name, length, level] of TUNE) {
        const shape = { seconds: length * BEAT - GAP, level: LEVEL + level, rate: RATE };
        samples.set(await bowedNote('violin', name, shape), Math.round(beat * BEAT * RATE));
        beat += length;
      }
      return { bytes: await writeFlac(samples, RATE), extension: '.flac' };
    },
  },
] satisfies Recipe[];
