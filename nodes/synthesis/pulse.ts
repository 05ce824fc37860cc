import { Oscillator } from '../../src/dsp/synthesis/waveforms.ts';
import { BLOCK, defineNode, extra, number, signal, triggers } from '../../src/engine/authoring.ts';
import { logHz } from '../shared/params.ts';

export default defineNode({
  name: 'pulse~',
  summary: 'A train of clicks, whose harmonics are all equally strong.',
  details:
    'Slow, it is a rhythm; above 20 Hz or so, a buzz with a pitch. The clicks are band-limited. While `trigger` is wired it gives a single sample for each trigger instead, which shows the impulse response of what follows.',
  converts: [['trigger', 'signal']],
  inlets: { trigger: extra(triggers('Gives one click.')) },
  outlets: { out: signal('The clicks.') },
  params: {
    frequency: logHz({ min: 0.1, max: 8000, default: 110, perSample: true, about: 'Clicks a second.' }),
    amplitude: number({ min: 0, max: 1, default: 0.5, perSample: true, about: 'The height of a click.' }),
  },
  create({ inlets: { trigger }, outlets, curves, sampleRate, clock }) {
    // Starting just before a click lets the first be whole.
    const oscillator = new Oscillator(BLOCK, sampleRate, 0.95);
    return {
      process() {
        if (!outlets.out.connected) return oscillator.skip(curves.frequency);
        const out = outlets.out.samples.fill(0);
        if (!trigger.connected) oscillator.clicks(curves.frequency, out);
        for (let k = 0; k < trigger.count; k++) out[trigger.at(k).time - clock.now] = 1;
        for (let i = 0; i < BLOCK; i++) out[i] *= curves.amplitude[i];
      },
    };
  },
});
