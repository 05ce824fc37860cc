// Made-up playing whose true pitch is known, for the tests and the figures of the pitch tracker.
import { trackPitch } from '../../src/dsp/analysis/analyze-sound.ts';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { colouredNoise } from './noisy.ts';
import { cents, harmonicTone } from './signals.ts';

export const sawtooth = (count, level = 0.2) => Array.from({ length: count }, (_, k) => level / (k + 1));

export const TIMBRES = {
  sine: [0.5],
  sawtooth: sawtooth(20),
  'odd harmonics': [0.3, 0, 0.2, 0, 0.1, 0, 0.05],
  'weak fundamental': [0.03, 0.3, 0.05, 0.1, 0.02],
  'no fundamental': [0, 0.2, 0.2, 0.2, 0.1],
};

/** `{ time, pitch }` for each frame that lies more than `margin` seconds from both ends. */
export function pitchesOf(samples, rate, { margin = 0.06, ...options } = {}) {
  const { hop, pitches } = trackPitch(monoSound(samples, rate), options);
  return Array.from(pitches, (pitch, i) => ({ time: i * hop, pitch })).filter(
    ({ time }) => time >= margin && time <= samples.length / rate - margin,
  );
}

/** The largest error in cents on a tone whose pitch is a number, or a function of time. */
export function worstError(truth, amplitudes, seconds, rate) {
  const frames = pitchesOf(harmonicTone(truth, amplitudes, seconds, rate), rate);
  return Math.max(
    ...frames.map(({ time, pitch }) => Math.abs(cents(pitch, truth.call?.(null, time) ?? truth))),
  );
}

const RATE = 44100;
const TUNE = [0, 7, 4, 12, 2, 9, -3, 5];
const noteOf = (base, index) => base * 2 ** (TUNE[index % TUNE.length] / 12);

/**
 * Notes of 120 ms, 80 ms apart. Breath 15 dB down starts before each and outlasts it.
 * Gives how many frames are more than two semitones from the note and from the last,
 * and the share of the notes' middles that is right.
 */
export function breathyStaccato(base, amplitudes, seed = 1) {
  const noteAt = (time) => noteOf(base, Math.floor(time / 0.2));
  const tone = harmonicTone(noteAt, amplitudes, 1.6, RATE);
  const breath = colouredNoise(tone.length, 0.6, seed);
  const gate = (time, edge) => Math.max(0, Math.min(1, (edge - Math.abs((time % 0.2) - 0.1)) / 0.015));
  const level = Math.hypot(...amplitudes) / 8;
  const samples = tone.map((x, i) => x * gate(i / RATE, 0.06) + level * breath[i] * gate(i / RATE, 0.085));
  const frames = pitchesOf(samples, RATE, { margin: 0 });
  const error = ({ time, pitch }) => Math.abs(cents(pitch, noteAt(time)));
  const middles = frames.filter(({ time }) => gate(time, 0.06) === 1);
  return {
    blips: frames.filter(
      ({ time, pitch }) =>
        pitch > 0 && error({ time, pitch }) > 200 && error({ time: Math.max(0, time - 0.1), pitch }) > 200,
    ).length,
    found: middles.filter((frame) => error(frame) < 50).length / middles.length,
  };
}

/**
 * Slurred notes of 50 ms, as many semitones above `base` as `steps` says.
 * Gives how many frames have no pitch or one outside the notes, and the share of the notes' middles that is right.
 */
export function ornament(base, amplitudes, steps = [0, 2, 0, -1, 0, 4, 7, 5]) {
  const noteAt = (time) => base * 2 ** (steps[Math.floor(time / 0.05) % steps.length] / 12);
  const frames = pitchesOf(harmonicTone(noteAt, amplitudes, 1, RATE), RATE);
  const middles = frames.filter(({ time }) => Math.abs((time % 0.05) - 0.025) < 0.0125);
  const strays = ({ pitch }) =>
    cents(pitch, base) < 100 * Math.min(...steps) - 100 ||
    cents(pitch, base) > 100 * Math.max(...steps) + 100;
  return {
    lost: frames.filter(strays).length,
    found:
      middles.filter(({ time, pitch }) => Math.abs(cents(pitch, noteAt(time))) < 50).length / middles.length,
  };
}
