import { lerp } from '../../src/dsp/core/units.ts';
import { Reverb } from '../../src/dsp/effects/reverb.ts';
import { BLOCK, choice, defineNode, number, signal } from '../../src/engine/authoring.ts';
import { logSeconds } from '../shared/params.ts';

/** The time to the first reflection. */
const SPACES = { room: 0.011, hall: 0.027, cathedral: 0.047 };

export default defineNode({
  name: 'reverb~',
  summary: 'Puts a sound in a room.',
  details:
    'A network of sixteen delays. The two sides differ, so wire both for width; either alone serves for one channel.',
  inlets: { in: signal('The sound.') },
  needs: ['in'],
  outlets: { left: signal('The sound in the room, on the left.'), right: signal('The same on the right.') },
  params: {
    decay: logSeconds({ min: 0.1, max: 30, default: 1.8, about: 'The time to fall by 60 dB.' }),
    mix: number({
      min: 0,
      max: 1,
      default: 0.25,
      perSample: true,
      about: '0 is the sound alone, and 1 the room alone.',
    }),
    damping: number({ min: 0, max: 0.95, default: 0.6, about: 'How much sooner the treble dies.' }),
    space: choice({
      options: ['room', 'hall', 'cathedral'],
      default: 'hall',
      about: 'How far off the walls are.',
    }),
  },
  heavy: true,
  create({ inlets, outlets, params, curves, sampleRate }) {
    const reverb = new Reverb(SPACES[params.space], sampleRate);
    return {
      process() {
        if (!outlets.left.connected && !outlets.right.connected) return reverb.rest();
        reverb.tune(params);
        const { mix } = curves;
        const input = inlets.in.samples;
        const left = outlets.left.samples;
        const right = outlets.right.samples;
        reverb.process(input, left, right);
        for (let i = 0; i < BLOCK; i++) {
          left[i] = lerp(input[i], left[i], mix[i]);
          right[i] = lerp(input[i], right[i], mix[i]);
        }
      },
      tail: () => params.decay,
    };
  },
});
