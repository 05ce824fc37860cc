import { monoSound, toMono } from '../../src/dsp/core/sound.ts';
import { resample } from '../../src/dsp/resample/resample.ts';
import { readRecording, recordedNotes } from '../../src/tooling/factory/recipe.ts';
import { RATE } from './reference-pitch.ts';

const NOTES = 6;
const NOTE_LENGTH = RATE;
const FADE = 0.05 * RATE;

/** The first second of six recorded notes, spread over the instrument's files, one after another. */
export async function runOfNotes(instrument) {
  const files = recordedNotes(instrument);
  const run = new Float32Array(NOTES * NOTE_LENGTH);
  for (let i = 0; i < NOTES; i++) {
    const sound = await readRecording(files[Math.floor(((i + 0.5) * files.length) / NOTES)]);
    const note = resample(toMono(sound).subarray(0, sound.sampleRate), sound.sampleRate, RATE);
    run.set(
      note.map((x, n) => x * Math.min(1, (note.length - n) / FADE)),
      i * NOTE_LENGTH,
    );
  }
  return { name: `${instrument} notes`, sound: monoSound(run, RATE) };
}
