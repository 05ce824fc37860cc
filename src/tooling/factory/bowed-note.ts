import { basename } from 'node:path';
import { trackPitch } from '../../dsp/analysis/analyze-sound.ts';
import { monoSound, toMono } from '../../dsp/core/sound.ts';
import { energyOf, median } from '../../dsp/core/statistics.ts';
import {
  type Decibels,
  dbToGain,
  type Hertz,
  hzToKey,
  type Samples,
  type Seconds,
} from '../../dsp/core/units.ts';
import { hann } from '../../dsp/fft/windows.ts';
import { resample } from '../../dsp/resample/resample.ts';
import { readRecording, recordedNotes } from './recipe.ts';

const ATTACK: Seconds = 0.015;
const RELEASE: Seconds = 0.07;
const CLEAR = 0.7;

/** Just before the string finds its pitch: another instrument would play the bow's scrape as a puff of noise. */
function startOf(note: Float32Array, rate: Hertz): Samples {
  const { pitches, confidences, hop } = trackPitch(monoSound(note.subarray(0, rate), rate));
  const key = hzToKey(median(pitches));
  const found = pitches.findIndex((pitch, i) => confidences[i] > CLEAR && Math.abs(hzToKey(pitch) - key) < 1);
  return Math.max(0, Math.round((found * hop - ATTACK) * rate));
}

/** The start of a recorded note, such as `violin` and `G3`, at an RMS level and with eased ends. */
export async function bowedNote(
  instrument: string,
  name: string,
  { seconds, level, rate }: { seconds: Seconds; level: Decibels; rate: Hertz },
): Promise<Float32Array> {
  const path = recordedNotes(instrument).find((file) => basename(file) === `${name}.mp3`) as string;
  const recording = await readRecording(path);
  const whole = resample(toMono(recording), recording.sampleRate, rate);
  const start = startOf(whole, rate);
  const note = whole.slice(start, start + Math.round(seconds * rate));
  const rms = Math.sqrt(energyOf(note) / note.length);
  const ease = (share: number): number => hann(Math.min(1, share) / 2);
  return note.map(
    (sample, i) =>
      (sample / rms) *
      dbToGain(level) *
      ease(i / (ATTACK * rate)) *
      ease((note.length - i) / (RELEASE * rate)),
  );
}
