// How well a timbre model predicts playing that it was not trained on.

import { Random } from '../../src/dsp/core/random.ts';
import { joinDatasets, pickRows, rowsWhere } from '../../src/dsp/core/table.ts';
import { silentFeatures } from '../../src/dsp/frames/features.ts';
import { silentNoise } from '../../src/dsp/frames/noise.ts';
import { noPartials } from '../../src/dsp/frames/partials.ts';
import { examplesIn, readFeatures } from '../../src/dsp/timbre/examples.ts';
import { DEFAULT_HARMONICS, studyRecording } from '../../src/dsp/timbre/recordings.ts';
import { DEFAULT_TRAINING, trainTimbre } from '../../src/dsp/timbre/train.ts';
import { Voice } from '../../src/dsp/timbre/voice.ts';
import { readRecording, recordedNotes } from '../../src/tooling/factory/recipe.ts';
import { db, median } from '../support/signals.ts';

/** A dataset for each recorded note, from low to high. */
export async function notesOf(instrument) {
  const notes = [];
  for (const path of recordedNotes(instrument)) {
    notes.push(
      studyRecording(await readRecording(path), { partials: DEFAULT_HARMONICS, hop: 0.012 }).dataset,
    );
  }
  const pitchOf = (note) => median(examplesIn(note).pitch.filter(Boolean));
  return notes.sort((a, b) => pitchOf(a) - pitchOf(b));
}

/** The mean error of the first 20 harmonics within 40 dB of the strongest, as the model really plays them. */
function errorOf(seen, unseen, settings) {
  const options = { ...DEFAULT_TRAINING, ...settings, random: new Random(1) };
  const voice = new Voice(trainTimbre(examplesIn(joinDatasets(seen)), options));
  const truth = examplesIn(joinDatasets(unseen));
  const [features, partials, noise] = [silentFeatures(), noPartials(), silentNoise()];
  let [sum, count] = [0, 0];
  for (const row of rowsWhere(truth.pitch.length, (each) => truth.pitch[each] > 0)) {
    voice.play(readFeatures(truth, row, features), { time: truth.time[row] }, partials, noise);
    const levels = truth.levels.slice(0, Math.min(20, partials.count)).map((column) => column[row]);
    const floor = Math.max(...levels.filter(Number.isFinite)) - 40;
    for (const [k, level] of levels.entries()) {
      if (!(level > floor)) continue;
      sum += Math.abs(db(partials.amplitudes[k]) - level);
      count++;
    }
  }
  return sum / count;
}

/** Leaves out every third note in order of pitch, starting with the second, and never the highest. */
export function errorOnUnseenNotes(notes, settings = {}, first = 1) {
  const isOut = (i) => i % 3 === first && i > 0 && i < notes.length - 1;
  const where = (out) => notes.filter((_, i) => isOut(i) === out);
  return errorOf(where(false), where(true), settings);
}

/** Leaves out every third half second. */
export function errorOnUnseenMoments(notes, settings = {}) {
  const where = (out) =>
    notes.map((note) => {
      const { time } = examplesIn(note);
      return pickRows(
        note,
        rowsWhere(time.length, (row) => (Math.floor(time[row] / 0.5) % 3 === 1) === out),
      );
    });
  return errorOf(where(false), where(true), settings);
}
