import { FILTER_TYPES, Filter } from '../../src/dsp/effects/filter.ts';
import { choice, defineNode, number, signal, spectrumDisplay } from '../../src/engine/authoring.ts';
import { logHz } from '../shared/params.ts';
import { axisOf, lineOf, withPreview } from '../shared/plotting.ts';

const SHOWN = Float32Array.from({ length: 160 }, (_, i) => 50 * 320 ** (i / 159));

export default defineNode({
  name: 'filter~',
  summary: 'A resonant filter: low-pass, high-pass, band-pass, notch, all-pass or peak.',
  details:
    'It falls by 12 dB an octave; put two in a row for 24. A signal wired to the cutoff adds to it, in Hz, and may sweep it at any speed.',
  inlets: { in: signal('The sound.') },
  needs: ['in'],
  outlets: { out: signal('The filtered sound.') },
  params: {
    type: choice({ options: FILTER_TYPES, default: 'lowpass', about: 'What it passes.' }),
    cutoff: logHz({ min: 10, max: 20000, default: 1000, perSample: true, about: 'The edge, or the centre.' }),
    resonance: number({
      min: 0.3,
      max: 40,
      default: Math.SQRT1_2,
      log: true,
      about: 'The Q. Above 0.707 the edge rings.',
    }),
    gain: number({
      unit: 'dB',
      min: -24,
      max: 24,
      default: 6,
      about: 'The height of a peak. The other types ignore it.',
    }),
  },
  displays: { response: withPreview({ ...spectrumDisplay('Response'), y: axisOf('Gain', 'dB', [-48, 24]) }) },
  create({ inlets, outlets, params, curves, sampleRate }) {
    const filter = new Filter(params.type, sampleRate);
    return {
      process() {
        filter.shape(params);
        if (outlets.out.connected) filter.process(inlets.in.samples, curves.cutoff, outlets.out.samples);
        else filter.rest();
      },
      view() {
        const levels = SHOWN.map((frequency) => filter.levelAt(frequency, params.cutoff));
        return { layers: [lineOf('Response', SHOWN, levels)] };
      },
    };
  },
});
