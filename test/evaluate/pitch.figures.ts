import { trackPitch } from '../../src/dsp/analysis/analyze-sound.ts';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { RECORDED_INSTRUMENTS } from '../../src/tooling/factory/recipe.ts';
import { colouredNoise, withNoise } from '../support/noisy.ts';
import { breathyStaccato, ornament, TIMBRES, worstError } from '../support/pitch-cases.ts';
import { cents } from '../support/signals.ts';
import { study } from './compare.ts';
import { RATE } from './reference-pitch.ts';
import { runOfNotes } from './sources.ts';

const sum = (values) => values.reduce((total, x) => total + x, 0);
const pitchesIn = (samples) => trackPitch(monoSound(samples, RATE)).pitches;

function accuracyOf({ name, sound }) {
  const { samples, pitches } = study(sound);
  const shares = [samples, withNoise(samples, 10), withNoise(samples, 0)].map((heard) => {
    const found = pitchesIn(heard);
    const hits = pitches.flatMap((truth, i) =>
      truth > 0 ? Number(Math.abs(cents(found[i], truth)) < 50) : [],
    );
    return (100 * sum(hits)) / hits.length;
  });
  return [name, ...shares];
}

function accuracy(title, sources) {
  const rows = sources.map(accuracyOf).filter((row) => !Number.isNaN(row[1]));
  const means = [1, 2, 3].map((column) => sum(rows.map((row) => row[column])) / rows.length);
  return {
    title: `Pitched frames within 50 cents, %: ${title}`,
    columns: ['Sound', 'Clean', 'Noise 10 dB down', 'Noise at 0 dB'],
    rows: [...rows, ['Mean', ...means], ['Goal', 98.5, 93, 78]],
  };
}

const falseAlarms = () => ({
  title: 'Frames of noise alone that are given a pitch, %',
  columns: ['Pole', 'Pitched'],
  rows: [0, 0.9, 0.99, 0.999].map((pole) => {
    const found = pitchesIn(colouredNoise(20 * RATE, pole));
    return [pole, (100 * found.filter(Boolean).length) / found.length];
  }),
});

function madeUp([name, amplitudes]) {
  const steady = (pitch) =>
    Math.max(...[16000, 44100, 96000].map((rate) => worstError(pitch, amplitudes, 0.3, rate)));
  const bases = [110, 262, 700];
  return [
    name,
    steady(41.2),
    // The tracker listens up to 5 kHz, where such a note has only its second harmonic.
    amplitudes[0] > 0 ? steady(1976) : 'out of range',
    worstError((time) => 110 * 2 ** time, amplitudes, 2, RATE),
    sum(bases.map((base) => breathyStaccato(base, amplitudes).blips)),
    sum(bases.map((base) => ornament(base, amplitudes).lost)),
  ];
}

export default async (recordings) => [
  ...(recordings.length > 0 ? [accuracy('the given recordings', recordings)] : []),
  accuracy('factory instruments', await Promise.all(RECORDED_INSTRUMENTS.map(runOfNotes))),
  falseAlarms(),
  {
    title: 'Made-up playing: worst error in cents, and faulty frames',
    columns: ['Timbre', '41.2 Hz', '1976 Hz', 'Glide', 'Blips in staccato', 'Lost in ornaments'],
    rows: Object.entries(TIMBRES).map(madeUp),
  },
];
