import { defineNode, extra, signal } from '../../src/engine/authoring.ts';
import { Crossfader, FADE_TIME } from '../shared/crossfader.ts';
import { integer } from '../shared/params.ts';

export default defineNode({
  name: 'select~',
  summary: 'Passes one of four sounds, and crossfades when you choose another.',
  inlets: {
    a: signal('Choice 1.'),
    b: signal('Choice 2.'),
    c: extra(signal('Choice 3.')),
    d: extra(signal('Choice 4.')),
  },
  needs: [['a', 'b', 'c', 'd']],
  outlets: { out: signal('The chosen sound.') },
  params: {
    choice: integer({ min: 0, max: 4, default: 1, about: 'Which inlet to pass; 0 passes none.' }),
    fade: FADE_TIME,
  },
  create({ inlets: { a, b, c, d }, outlets, params, sampleRate }) {
    const inputs = [a, b, c, d];
    const fader = new Crossfader(inputs.length);
    return {
      process() {
        fader.length = (params.fade * sampleRate) / 1000;
        fader.mix(inputs, params.choice - 1, outlets.out);
      },
    };
  },
});
