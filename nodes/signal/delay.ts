import type { Seconds } from '../../src/dsp/core/units.ts';
import { DelayLine } from '../../src/dsp/effects/delay-line.ts';
import { defineNode, number, signal } from '../../src/engine/authoring.ts';
import { logHz, logMs } from '../shared/params.ts';

const LONGEST_MS = 4000;
const LONGEST_TAIL: Seconds = 30;

export default defineNode({
  name: 'delay~',
  summary: 'Echoes a sound.',
  details:
    'Moving the time bends the pitch, as on tape. A few milliseconds, swept by an `lfo`, give a flanger or a chorus.',
  inlets: { in: signal('The sound.') },
  needs: ['in'],
  outlets: { out: signal('The sound and its echoes.') },
  params: {
    time: logMs({
      min: 0.1,
      max: LONGEST_MS,
      default: 300,
      perSample: true,
      about: 'From one echo to the next.',
    }),
    feedback: number({
      min: -0.99,
      max: 0.99,
      default: 0.4,
      perSample: true,
      about: 'How much of each echo comes round again.',
    }),
    mix: number({
      min: 0,
      max: 1,
      default: 0.3,
      perSample: true,
      about: '0 is the sound alone, and 1 the echoes alone.',
    }),
    tone: logHz({ min: 200, max: 20000, default: 6000, about: 'Each repeat loses what is above this.' }),
  },
  heavy: true,
  create({ inlets, outlets, params, curves, sampleRate }) {
    const line = new DelayLine((LONGEST_MS * sampleRate) / 1000, sampleRate);
    return {
      process() {
        line.tone = params.tone;
        if (outlets.out.connected) line.process(inlets.in.samples, curves, outlets.out.samples);
        else line.store(inlets.in.samples);
      },
      tail() {
        const repeats = 1 + Math.log(0.001) / Math.log(Math.abs(params.feedback));
        return Math.min(LONGEST_TAIL, (repeats * params.time) / 1000);
      },
    };
  },
});
