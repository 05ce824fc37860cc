import { SILENCE } from '../../src/dsp/core/units.ts';
import { BLOCK, defineNode, extra, features, number, triggers } from '../../src/engine/authoring.ts';
import { FrameClock, HOP } from '../shared/frame-clock.ts';
import { logHz } from '../shared/params.ts';

export default defineNode({
  name: 'to-features',
  summary: 'Makes features from numbers, so that sliders or a pad can play a model.',
  details: 'Each parameter takes a cable.',
  converts: [['number', 'features']],
  inlets: { onset: extra(triggers('Marks the start of a note.')) },
  outlets: { features: features('The numbers as features.') },
  params: {
    pitch: number({ unit: 'Hz', min: 0, max: 5000, default: 440, about: '0 is no pitch.' }),
    loudness: number({
      unit: 'dB',
      min: SILENCE,
      max: 0,
      default: -20,
      about: 'A full-scale 1 kHz sine is 0.',
    }),
    brightness: logHz({ min: 50, max: 12000, default: 1500, about: 'The spectral centroid.' }),
    noisiness: number({ min: 0, max: 1, default: 0.05, about: '0 is a pure tone and 1 is noise.' }),
  },
  create({ inlets, outlets, params, clock }) {
    let onset = false;
    const frames = new FrameClock(inlets.onset, clock, HOP, () => {
      onset = true;
    });
    return {
      process() {
        for (let at = frames.next(); at < BLOCK; at = frames.next()) {
          const frame = outlets.features.push(clock.now + at, HOP);
          frame.pitch = params.pitch;
          frame.loudness = params.loudness;
          frame.brightness = params.brightness;
          frame.noisiness = params.noisiness;
          frame.onset = onset;
          frame.gain = 0;
          onset = false;
        }
      },
    };
  },
});
