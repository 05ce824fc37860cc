import { defineNode, number, signal } from '../../src/engine/authoring.ts';
import { Panner, POSITION } from './panning.ts';

export default defineNode({
  name: 'pan~',
  summary: 'Places a sound between left and right.',
  details: 'Its power is the same everywhere, so in the middle each side is 3 dB down.',
  inlets: { in: signal('The sound.') },
  needs: ['in'],
  outlets: { left: signal('The left side.'), right: signal('The right side.') },
  params: { position: number({ ...POSITION, about: '−1 is left and 1 is right.' }) },
  create({ inlets, outlets: { left, right }, curves, steady }) {
    const panner = new Panner(curves.position);
    return {
      process() {
        if (!left.connected && !right.connected) return;
        left.samples.fill(0);
        right.samples.fill(0);
        panner.add(inlets.in, steady.position, left, right);
      },
    };
  },
});
