import { Random } from '../../src/dsp/core/random.ts';
import { durationOf, monoSound } from '../../src/dsp/core/sound.ts';
import { examplesIn } from '../../src/dsp/timbre/examples.ts';
import { DEFAULT_HARMONICS, hopFor, studyRecording } from '../../src/dsp/timbre/recordings.ts';
import { DEFAULT_TRAINING, trainTimbre } from '../../src/dsp/timbre/train.ts';
import { render } from '../support/patches.ts';
import { compare } from './compare.ts';
import { errorOnUnseenMoments, errorOnUnseenNotes, notesOf } from './generalisation.ts';

const INSTRUMENTS = ['violin', 'flute', 'trumpet', 'clarinet', 'cello'];
const MEASURES = ['pitch_cents', 'pitch_within_50', 'level_db', 'loudness_db', 'harmonics_db', 'bands_db'];
const PLAIN = { method: 'plain', clusters: 10 };

async function generalisation() {
  const tests = {
    'Unseen notes': (notes) => errorOnUnseenNotes(notes),
    'Unseen notes, plain model': (notes) => errorOnUnseenNotes(notes, PLAIN),
    'Unseen moments': (notes) => errorOnUnseenMoments(notes),
    'Unseen moments, plain model': (notes) => errorOnUnseenMoments(notes, PLAIN),
  };
  const rows = Object.keys(tests).map((name) => [name]);
  for (const instrument of INSTRUMENTS) {
    const notes = await notesOf(instrument);
    for (const [i, errorOn] of Object.values(tests).entries()) rows[i].push(errorOn(notes));
  }
  return {
    title: 'Timbre models: error in dB on playing that they were not trained on',
    columns: ['Test', ...INSTRUMENTS, 'Mean'],
    rows: rows.map(([name, ...errors]) => [name, ...errors, errors.reduce((a, b) => a + b) / errors.length]),
  };
}

async function selfFit(recordings) {
  const rows = [];
  for (const { name, sound } of recordings) {
    const { dataset } = studyRecording(sound, {
      partials: DEFAULT_HARMONICS,
      hop: hopFor(durationOf(sound)),
    });
    if (!dataset) continue;
    const model = trainTimbre(examplesIn(dataset), { ...DEFAULT_TRAINING, random: new Random(1) });
    const { left, sampleRate } = await render('thesis/synthesis', {
      set: { input: 'source', model: 'trained' },
      assets: { source: sound, trained: model },
    });
    const figures = compare(sound, monoSound(left, sampleRate));
    rows.push([name, ...MEASURES.map((measure) => figures[measure])]);
  }
  return {
    title: 'thesis/synthesis, with a model trained on the same recording',
    columns: ['Recording', ...MEASURES],
    rows,
  };
}

export default async (recordings) => [
  ...(recordings.length > 0 ? [await selfFit(recordings)] : []),
  await generalisation(),
];
