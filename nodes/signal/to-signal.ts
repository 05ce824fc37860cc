import { Cell } from '../../src/dsp/core/unboxed.ts';
import { lerp } from '../../src/dsp/core/units.ts';
import { BLOCK, defineNode, signal, value } from '../../src/engine/authoring.ts';

export default defineNode({
  name: 'to-signal~',
  summary: 'Turns a number into a signal.',
  details: 'It ramps to each new number over one block, so there are no steps.',
  converts: [['number', 'signal']],
  inlets: { in: value('The number.') },
  needs: ['in'],
  outlets: { out: signal('The number as a signal.') },
  params: {},
  create({ inlets, outlets, clock }) {
    const last = new Cell();
    return {
      process() {
        const goal = inlets.in.value;
        const from = clock.now === 0 ? goal : last.value;
        last.value = goal;
        if (!outlets.out.connected) return;
        for (let i = 0; i < BLOCK; i++) outlets.out.samples[i] = lerp(from, goal, (i + 1) / BLOCK);
      },
    };
  },
});
