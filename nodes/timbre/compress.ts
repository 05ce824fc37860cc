import { analyzeSound } from '../../src/dsp/analysis/analyze-sound.ts';
import { durationOf, type Sound } from '../../src/dsp/core/sound.ts';
import type { TimbreModel } from '../../src/dsp/timbre/model.ts';
import { FRAME_BYTES, type Performance, packFrame } from '../../src/dsp/timbre/performance.ts';
import { asset, defineNode, optionalAsset, result } from '../../src/engine/authoring.ts';
import { writeModel } from '../../src/formats/model/writer.ts';
import { PERFORMANCE_HEADER_BYTES } from '../../src/formats/performance/index.ts';
import { logHz } from '../shared/params.ts';
import { axisOf, displayOf } from '../shared/plotting.ts';

const PCM_BYTES = 2;

export default defineNode({
  name: 'compress',
  summary: 'Keeps only how a recording was played, in about a kilobyte a second.',
  details:
    'With a model at the far end, the features are all that must be stored or sent (Jehan 2001, section 3.5). Export the result as a `.performance` file, and play it with `decompress`. The ratio compares that file with one channel of 16-bit sound; give the model too, and a second ratio counts its file as well.',
  inlets: {},
  outlets: { performance: result<Performance>('performance', 'The packed features.') },
  params: {
    sound: asset<Sound>('sound', { default: 'violin', about: 'A recording of one note at a time.' }),
    rate: logHz({
      min: 10,
      max: 400,
      default: 166,
      about: `Frames a second. Each takes ${FRAME_BYTES} bytes.`,
    }),
    model: optionalAsset<TimbreModel>('model', { about: 'The model that will play it, to count its size.' }),
  },
  displays: { sizes: displayOf('scatter', 'Sizes', axisOf('File', '', [0.4, 3.6]), axisOf('Size', 'kB')) },
  job({ params: { sound, rate, model }, progress }) {
    const hop = Math.round(sound.sampleRate / rate) / sound.sampleRate;
    const packed = Array.from(analyzeSound(sound, { hop }, progress), ({ features }) => packFrame(features));
    const frames = Uint8Array.from(packed.flat());
    const performance: Performance = { kind: 'performance', hop, frames };
    const original = PCM_BYTES * sound.channels[0].length;
    const size = PERFORMANCE_HEADER_BYTES + frames.length;
    const modelSize = model ? writeModel(model).length : 0;
    const ratios = [
      `${(size / durationOf(sound) / 1000).toFixed(2)} kB/s`,
      `${(original / size).toFixed(0)}:1`,
      ...(model ? [`${(original / (size + modelSize)).toFixed(1)}:1 with the model`] : []),
    ];
    const y = [original, size, modelSize].map((bytes) => bytes / 1000);
    const labels = ['Sound', 'Features', 'Model'];
    const bars = { mark: 'bars', name: 'Size', x: [1, 2, 3], y, labels } as const;
    return { outlets: { performance }, plots: { sizes: { layers: [bars], caption: ratios.join(' · ') } } };
  },
});
