import { calculateEach } from '../../src/dsp/control/arithmetic.ts';
import { defineNode, number, value } from '../../src/engine/authoring.ts';
import { ABOUT_OPERATIONS, ANY, OPERATION } from '../shared/arithmetic-params.ts';

export default defineNode({
  name: 'math',
  summary: 'Arithmetic on numbers.',
  details: ABOUT_OPERATIONS,
  inlets: { in: value('The first number.') },
  outlets: { out: value('The result.') },
  params: { operation: OPERATION, by: number({ ...ANY, default: 0, about: 'The second number.' }) },
  create({ inlets, outlets, params }) {
    const [a, b] = [new Float64Array(1), new Float64Array(1)];
    return {
      process() {
        a[0] = inlets.in.value;
        b[0] = params.by;
        calculateEach(params.operation, a, b, a);
        outlets.out.value = a[0];
      },
    };
  },
});
