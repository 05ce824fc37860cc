import { mapRange } from '../../src/dsp/control/arithmetic.ts';
import { defineNode, signal } from '../../src/engine/authoring.ts';
import { RANGE } from '../shared/arithmetic-params.ts';

export default defineNode({
  name: 'range~',
  summary: 'Maps a signal from one range to another.',
  details: 'It expects 0 to 1, as from an envelope. For an oscillator, set `fromLow` to −1.',
  inlets: { in: signal('The signal.') },
  outlets: { out: signal('The signal in its new range.') },
  params: RANGE,
  create: ({ inlets, outlets, params }) => ({
    process() {
      if (outlets.out.connected) mapRange(inlets.in.samples, params, outlets.out.samples);
    },
  }),
});
