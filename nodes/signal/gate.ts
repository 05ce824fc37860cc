import { defineNode, number, signal } from '../../src/engine/authoring.ts';
import { SWITCH } from '../control/tempo-params.ts';
import { Crossfader, FADE_TIME } from '../shared/crossfader.ts';

export default defineNode({
  name: 'gate~',
  summary: 'Switches a sound on and off without a click.',
  inlets: { in: signal('The sound.') },
  needs: ['in'],
  outlets: { out: signal('The sound, while the gate is open.') },
  params: { open: number({ ...SWITCH, about: '1 is open and 0 is shut.' }), fade: FADE_TIME },
  create({ inlets, outlets, params, sampleRate }) {
    const inputs = [inlets.in];
    const fader = new Crossfader(1);
    return {
      process() {
        fader.length = (params.fade * sampleRate) / 1000;
        fader.mix(inputs, params.open - 1, outlets.out);
      },
    };
  },
});
