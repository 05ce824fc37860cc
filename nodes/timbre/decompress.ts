import { unboxed } from '../../src/dsp/core/unboxed.ts';
import { silentFeatures } from '../../src/dsp/frames/features.ts';
import { frameCountOf, type Performance, unpackFrame } from '../../src/dsp/timbre/performance.ts';
import {
  BLOCK,
  defineNode,
  FEATURES,
  features,
  optionalAsset,
  type Plot,
} from '../../src/engine/authoring.ts';
import { LOOP } from '../shared/params.ts';
import { dotsOf, overTime, PITCH_AXIS, TIME_AXIS, withPreview } from '../shared/plotting.ts';

const PAUSE_SECONDS = 0.6;
const POINTS_SHOWN = 300;

function pitchCurve(performance: Performance): Plot {
  const frame = silentFeatures();
  const count = frameCountOf(performance);
  const y = Float32Array.from({ length: POINTS_SHOWN }, (_, i) => {
    unpackFrame(performance, Math.floor((i * count) / POINTS_SHOWN), frame);
    return frame.pitch || Number.NaN;
  });
  return {
    x: { ...TIME_AXIS, range: [0, count * performance.hop] },
    layers: [{ mark: 'line', name: 'Pitch', y }],
  };
}

export default defineNode({
  name: 'decompress',
  summary: 'Plays a compressed performance as features, for any model to sound.',
  details: 'Wire in `compress`, or drop a `.performance` file on the box (Jehan 2001, section 3.5).',
  inlets: {},
  outlets: { features: features('The playing.') },
  params: {
    file: optionalAsset<Performance>('performance', {
      about: 'A saved performance. It plays in place of a wired one.',
    }),
    performance: optionalAsset<Performance>('performance', { about: 'A performance from `compress`.' }),
    loop: LOOP,
  },
  displays: { pitch: withPreview(overTime('Pitch', PITCH_AXIS)) },
  create({ outlets, params, sampleRate, clock }) {
    const performance = params.file ?? params.performance;
    if (!performance) return { process() {} };
    const count = frameCountOf(performance);
    const hop = performance.hop * sampleRate;
    const pause = Math.ceil(PAUSE_SECONDS / performance.hop);
    const silence = silentFeatures();
    const heard = silentFeatures();
    const head = unboxed({ index: 0, due: Number.NaN });
    let curve: Plot | undefined;
    return {
      process() {
        if (!(head.due >= clock.now - 0.5)) head.due = clock.now;
        for (; Math.round(head.due) < clock.now + BLOCK; head.due += hop) {
          if (params.loop && head.index >= count + pause && clock.now < clock.end) head.index = 0;
          if (head.index < count) unpackFrame(performance, head.index, heard);
          else FEATURES.copy(silence, heard);
          const time = Math.round(head.due);
          FEATURES.copy(heard, outlets.features.push(time, Math.round(head.due + hop) - time));
          head.index++;
        }
      },
      view() {
        curve ??= pitchCurve(performance);
        const now = dotsOf('Now', [head.index * performance.hop], [heard.pitch || Number.NaN], 'now');
        return { ...curve, layers: [...curve.layers, now] };
      },
      latency: () => Math.round(hop),
      duration: () => count * performance.hop,
    };
  },
});
