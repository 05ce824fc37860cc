import { defineNode, signal, unboxed } from '../../src/engine/authoring.ts';
import { Fader, gainParam } from '../shared/gain-curve.ts';

export default defineNode({
  name: 'gain~',
  summary: 'Makes a sound louder or softer.',
  inlets: { in: signal('The sound.') },
  needs: ['in'],
  outlets: { out: signal('The sound at its new level.') },
  params: { gain: gainParam(24, { perSample: true }) },
  create({ inlets, outlets, curves, steady }) {
    const fader = new Fader(curves.gain);
    const linear = unboxed({ input: inlets.in, factor: 1, out: outlets.out });
    return {
      process: () => fader.apply(inlets.in, steady.gain, outlets.out),
      linear() {
        linear.factor = fader.gain.value;
        return linear;
      },
    };
  },
});
