// What a five-string violin with a pickup for each string would give: three rolled chords, a string to a channel.
import type { Seconds } from '../../../dsp/core/units.ts';
import { writeWav } from '../../../formats/sound/wav-writer.ts';
import { bowedNote } from '../bowed-note.ts';
import { RECORDINGS_CREDIT, type Recipe } from '../recipe.ts';

const RATE = 32000;
const CHORD: Seconds = 1.6;
/** From one string to the next. */
const ROLL: Seconds = 0.18;
const LIFT: Seconds = 0.08;
const LEVEL = -26;

/** From the C string up. A cello lends the notes that the violin's recordings lack. */
const STRINGS = [
  ['cello', 'E3', 'F3', 'C3'],
  ['violin', 'G3', 'A3', 'G3'],
  ['cello', 'G4', 'F4', 'E4'],
  ['violin', 'C5', 'A4', 'C5'],
  ['violin', 'E5', 'A5', 'G5'],
];

export default [
  {
    kind: 'sound',
    name: 'five-strings',
    title: 'Five strings',
    credit: RECORDINGS_CREDIT,
    async make() {
      const channels: Float32Array[] = [];
      for (const [string, [instrument, ...names]] of STRINGS.entries()) {
        const samples = new Float32Array(Math.ceil(names.length * CHORD * RATE));
        const shape = { seconds: CHORD - string * ROLL - LIFT, level: LEVEL, rate: RATE };
        for (const [chord, name] of names.entries())
          samples.set(
            await bowedNote(instrument, name, shape),
            Math.round((chord * CHORD + string * ROLL) * RATE),
          );
        channels.push(samples);
      }
      return { bytes: writeWav({ kind: 'sound', sampleRate: RATE, channels }, 16), extension: '.wav' };
    },
  },
] satisfies Recipe[];
