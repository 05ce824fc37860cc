import { monoSound } from '../../src/dsp/core/sound.ts';
import { writeWav } from '../../src/formats/sound/wav-writer.ts';
import { render } from '../support/patches.ts';

const RATE = 44100;
const SHIFTS = [0, 2, -3, 5, -5];
const TAKE = 12;

/** A WAV file of the factory's tune, played by the violin model in five keys, round and round for a minute or more. */
export async function violinRecording(seconds) {
  const samples = new Float32Array(seconds * RATE);
  for (const [i, transpose] of SHIFTS.entries()) {
    const options = { set: { model: 'violin', transpose }, sampleRate: RATE, duration: TAKE, seed: i };
    const { left } = await render('thesis/cross-synthesis', options);
    for (let start = i * TAKE; start < seconds; start += SHIFTS.length * TAKE)
      samples.set(left, start * RATE);
  }
  return writeWav(monoSound(samples, RATE), 16);
}
