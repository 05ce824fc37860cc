import { approach } from '../../src/dsp/control/adsr.ts';
import { Cell } from '../../src/dsp/core/unboxed.ts';
import { TINY } from '../../src/dsp/core/units.ts';
import { BLOCK, defineNode, signal, toggle } from '../../src/engine/authoring.ts';
import { SMOOTHING } from '../shared/arithmetic-params.ts';

export default defineNode({
  name: 'smooth~',
  summary: 'Slows the rises and falls of a signal.',
  details: 'With `rectify`, a short rise and a long fall, it follows the envelope of a sound.',
  inlets: { in: signal('The signal to follow.') },
  needs: ['in'],
  outlets: { out: signal('The signal on its way.') },
  params: {
    ...SMOOTHING,
    rectify: toggle({ default: false, about: 'Follows the size of the signal, whatever its sign.' }),
  },
  create({ inlets, outlets, params, sampleRate }) {
    const last = new Cell();
    return {
      process() {
        const input = inlets.in.samples;
        const out = outlets.out.samples;
        const rise = approach(params.rise / 1000, 1 / sampleRate);
        const fall = approach(params.fall / 1000, 1 / sampleRate);
        const { rectify } = params;
        let level = last.value;
        for (let i = 0; i < BLOCK; i++) {
          const gap = (rectify ? Math.abs(input[i]) : input[i]) - level;
          level += Math.max(0, gap) * rise + Math.min(0, gap) * fall;
          if (Math.abs(level) < TINY) level = 0;
          out[i] = level;
        }
        last.value = level;
      },
    };
  },
});
