import { Random } from '../../../src/dsp/core/random.ts';
import { learnMapping } from '../../../src/dsp/cwm/mapping.ts';
import { examplesIn } from '../../../src/dsp/timbre/examples.ts';
import { packFrame } from '../../../src/dsp/timbre/performance.ts';
import { studyRecording } from '../../../src/dsp/timbre/recordings.ts';
import { DEFAULT_TRAINING, trainTimbre } from '../../../src/dsp/timbre/train.ts';
import { assets as core } from './core.ts';

const dataset = () => studyRecording(core.sound(), { partials: 8, hop: 0.02 }).dataset;
const column = (name, make) => ({ name, values: Float32Array.from({ length: 12 }, (_, i) => make(i)) });
const training = () => ({ ...DEFAULT_TRAINING, clusters: 2, random: new Random(1) });

export const assets = {
  dataset,
  model: () => trainTimbre(examplesIn(dataset()), training()),
  // With the names of a timbre's columns, so that it can be trained on beside the dataset.
  table: () => ({
    kind: 'table',
    columns: dataset().inputs.map(({ name }, c) => column(name, (i) => (c === 1 ? 200 + i : i / 12))),
  }),
  mapping: () =>
    learnMapping(
      { kind: 'dataset', inputs: [column('x', (i) => i)], outputs: [column('y', Math.sin)] },
      training(),
    ),
  performance: () => ({
    kind: 'performance',
    hop: 0.006,
    frames: Uint8Array.from(
      [0, 220, 221].flatMap((pitch) =>
        packFrame({ pitch, loudness: -20, brightness: 900, noisiness: 0.1, onset: false }),
      ),
    ),
  }),
};
