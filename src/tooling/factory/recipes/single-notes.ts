import { basename } from 'node:path';
import { monoSound, toMono } from '../../../dsp/core/sound.ts';
import { energyOf, peakOf } from '../../../dsp/core/statistics.ts';
import { type Decibels, dbToGain, type Seconds } from '../../../dsp/core/units.ts';
import { writeWav } from '../../../formats/sound/wav-writer.ts';
import { RECORDINGS_CREDIT, type Recipe, readRecording, recordedNotes } from '../recipe.ts';

/** As long as the tones of Sandell and Martens 1992. */
const LENGTH: Seconds = 3.2;
const FADE_IN: Seconds = 0.002;
const FADE_OUT: Seconds = 0.15;
const LEVEL: Decibels = -22;
/** A note starts where it first comes this near to its peak. */
const ONSET: Decibels = -40;

/** Name, title, instrument and file. The trumpet's C3 sounds an octave higher. */
const NOTES = [
  ['horn', 'Horn C4', 'french-horn', 'C4'],
  ['trumpet', 'Trumpet C4', 'trumpet', 'C3'],
  ['clarinet', 'Clarinet D4', 'clarinet', 'D4'],
  ['flute', 'Flute C4', 'flute', 'C4'],
];

export default NOTES.map(
  ([name, title, instrument, file]): Recipe => ({
    kind: 'sound',
    name,
    title,
    credit: RECORDINGS_CREDIT,
    async make() {
      const path = recordedNotes(instrument).find((known) => basename(known, '.mp3') === file) as string;
      const recording = await readRecording(path);
      const [whole, rate] = [toMono(recording), recording.sampleRate];
      const threshold = dbToGain(ONSET) * peakOf(whole);
      const onset = whole.findIndex((sample) => Math.abs(sample) > threshold);
      const note = whole
        .subarray(Math.max(0, onset - Math.round(FADE_IN * rate)))
        .slice(0, Math.round(LENGTH * rate));
      const gain = dbToGain(LEVEL) / Math.sqrt(energyOf(note) / note.length);
      const faded = note.map(
        (sample, i) =>
          sample * gain * Math.min(1, i / (FADE_IN * rate), (note.length - i) / (FADE_OUT * rate)),
      );
      return { bytes: writeWav(monoSound(faded, rate), 16), extension: '.wav' };
    },
  }),
);
