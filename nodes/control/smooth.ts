import { approach } from '../../src/dsp/control/adsr.ts';
import { TINY } from '../../src/dsp/core/units.ts';
import { BLOCK, defineNode, value } from '../../src/engine/authoring.ts';
import { SMOOTHING } from '../shared/arithmetic-params.ts';

export default defineNode({
  name: 'smooth',
  summary: 'Makes a number glide instead of jump.',
  inlets: { in: value('The number to follow.') },
  outlets: { out: value('The number on its way.') },
  params: SMOOTHING,
  create({ inlets, outlets: { out }, params, sampleRate }) {
    let started = false;
    return {
      process() {
        const gap = inlets.in.value - out.value;
        const share = started
          ? approach((gap > 0 ? params.rise : params.fall) / 1000, BLOCK / sampleRate)
          : 1;
        out.value += gap * share;
        if (Math.abs(out.value) < TINY) out.value = 0;
        started = true;
      },
    };
  },
});
