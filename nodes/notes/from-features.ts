import { SILENCE } from '../../src/dsp/core/units.ts';
import { defineNode, features, toggle, triggers } from '../../src/engine/authoring.ts';
import { CURVE_OUTLETS } from '../analysis/feature-curves.ts';

export default defineNode({
  name: 'from-features',
  summary: 'Takes features apart into numbers.',
  converts: [
    ['features', 'number'],
    ['features', 'trigger'],
  ],
  inlets: { features: features('The features.') },
  needs: ['features'],
  outlets: { ...CURVE_OUTLETS, onset: triggers('The start of each note.') },
  params: {
    hold: toggle({ default: false, live: true, about: 'Keeps the last pitch while there is none.' }),
  },
  create({ inlets, outlets, params }) {
    outlets.loudness.value = SILENCE;
    return {
      process() {
        if (!inlets.features.connected) outlets.loudness.value = SILENCE;
        for (let i = 0; i < inlets.features.count; i++) {
          const frame = inlets.features.at(i);
          if (frame.pitch > 0 || !params.hold) outlets.pitch.value = frame.pitch;
          outlets.loudness.value = frame.loudness + frame.gain;
          outlets.brightness.value = frame.brightness;
          outlets.noisiness.value = frame.noisiness;
          if (frame.onset) outlets.onset.push(frame.time);
        }
      },
    };
  },
});
