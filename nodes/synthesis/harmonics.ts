import { NEPERS_PER_DECIBEL, type Samples } from '../../src/dsp/core/units.ts';
import { type Features, silentFeatures } from '../../src/dsp/frames/features.ts';
import { setPartialCount } from '../../src/dsp/frames/partials.ts';
import { defineNode, extra, features, list, number, partials } from '../../src/engine/authoring.ts';
import { HOP, isFrameDue } from '../shared/frame-clock.ts';
import { OFF } from '../shared/gain-curve.ts';
import { logHz } from '../shared/params.ts';

export default defineNode({
  name: 'harmonics',
  summary: 'Makes partials from bars that you draw, one for each harmonic.',
  details:
    'Wire it to `sinusoids~`. Bars of 1, 1/2, 1/3 and so on make a saw, and the odd ones alone a square. Features, if it is given any, set the pitch and add their loudness to the level.',
  face: 'bars',
  inlets: { features: extra(features('A pitch and loudness to follow.')) },
  outlets: { partials: partials('The harmonics.') },
  params: {
    pitch: logHz({ min: 20, max: 5000, default: 220, about: 'The fundamental.' }),
    amplitudes: list({
      min: 0,
      max: 1,
      maxLength: 64,
      default: [1, 0.5, 0.33, 0.25, 0.2, 0.17, 0.14, 0.13, 0.11, 0.1, 0.09, 0.08],
      live: true,
      about: 'The strength of each harmonic, from the first.',
    }),
    level: number({ unit: 'dB', min: OFF, max: 12, default: -16, about: 'The level of a full bar.' }),
    stretch: number({
      min: 0.5,
      max: 1.5,
      default: 1,
      about: 'Partial k lies at the pitch times k to this power. Away from 1, it turns into a bell.',
    }),
  },
  create({ inlets, outlets, params, clock }) {
    const byHand = silentFeatures();

    function send(time: Samples, span: Samples, { pitch, loudness, gain: boost }: Readonly<Features>): void {
      const frame = outlets.partials.push(time, span);
      const { level, stretch, amplitudes } = params;
      const gain = level > OFF ? Math.exp((level + loudness + boost) * NEPERS_PER_DECIBEL) : 0;
      setPartialCount(frame, pitch > 0 ? amplitudes.length : 0, 'harmonic');
      frame.pitch = pitch;
      for (let k = 0; k < frame.count; k++) {
        frame.frequencies[k] = pitch * (k + 1) ** stretch;
        frame.amplitudes[k] = gain * amplitudes[k];
      }
    }
    return {
      process() {
        if (!outlets.partials.connected) return;
        for (let i = 0; i < inlets.features.count; i++) {
          const frame = inlets.features.at(i);
          send(frame.time, frame.span, frame);
        }
        if (inlets.features.connected || !isFrameDue(clock.now)) return;
        byHand.pitch = params.pitch;
        byHand.loudness = 0;
        send(clock.now, HOP, byHand);
      },
    };
  },
});
