import { mapRange } from '../../src/dsp/control/arithmetic.ts';
import { defineNode, value } from '../../src/engine/authoring.ts';
import { RANGE } from '../shared/arithmetic-params.ts';

export default defineNode({
  name: 'range',
  summary: 'Maps a number from one range to another.',
  inlets: { in: value('The number.') },
  outlets: { out: value('The number in its new range.') },
  params: RANGE,
  create({ inlets, outlets, params }) {
    const one = new Float64Array(1);
    return {
      process() {
        one[0] = inlets.in.value;
        mapRange(one, params, one);
        outlets.out.value = one[0];
      },
    };
  },
});
