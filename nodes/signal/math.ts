import { calculateAll } from '../../src/dsp/control/arithmetic.ts';
import { blockOf, scaleBlock } from '../../src/dsp/core/blocks.ts';
import { Cell, unboxed } from '../../src/dsp/core/unboxed.ts';
import { defineNode, number, signal } from '../../src/engine/authoring.ts';
import { ABOUT_OPERATIONS, ANY, OPERATION } from '../shared/arithmetic-params.ts';

export default defineNode({
  name: 'math~',
  summary: 'Arithmetic on signals, sample by sample.',
  details: `A signal wired to \`by\` adds to it, so leave it at 0 to multiply two signals. ${ABOUT_OPERATIONS}`,
  inlets: { in: signal('The first signal.') },
  outlets: { out: signal('The result.') },
  params: {
    operation: OPERATION,
    by: number({ ...ANY, default: 0, perSample: true, about: 'The second number or signal.' }),
  },
  create({ inlets, outlets, params, curves, steady }) {
    const { operation } = params;
    const input = inlets.in;
    const { out } = outlets;
    const by = blockOf(curves.by);
    const factor = new Cell();
    const linear = unboxed({ input, factor: 1, offset: -0, out });
    return {
      process() {
        if (!out.connected) return;
        factor.value = params.by;
        if (operation === 'multiply' && steady.by) scaleBlock(input, factor, out);
        else calculateAll(operation, input, by, out);
      },
      linear() {
        if (operation === 'multiply') linear.factor = params.by;
        else if (operation === 'add') linear.offset = params.by;
        else return undefined;
        return linear;
      },
    };
  },
});
