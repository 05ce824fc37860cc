import { blockOf, multiplyBlocks } from '../../src/dsp/core/blocks.ts';
import { Oscillator } from '../../src/dsp/synthesis/waveforms.ts';
import { BLOCK, choice, defineNode, number, signal } from '../../src/engine/authoring.ts';
import { logHz } from '../shared/params.ts';

export default defineNode({
  name: 'osc~',
  summary: 'An oscillator: sine, triangle, saw or square.',
  details:
    'Every shape is band-limited, so the saw and the square ripple a little past their amplitude. A signal wired to the frequency adds to it, in Hz, which gives vibrato and FM.',
  inlets: {},
  outlets: { out: signal('The tone.') },
  params: {
    frequency: logHz({ min: 0.01, max: 20000, default: 440, perSample: true, about: 'The pitch.' }),
    shape: choice({
      options: ['sine', 'triangle', 'saw', 'square'],
      default: 'sine',
      about: 'The waveform.',
    }),
    amplitude: number({
      min: 0,
      max: 1,
      default: 0.25,
      perSample: true,
      about: 'The peak; 1 is full scale.',
    }),
  },
  create({ outlets, params, curves, sampleRate }) {
    const oscillator = new Oscillator(BLOCK, sampleRate);
    const amplitude = blockOf(curves.amplitude);
    return {
      process() {
        if (!outlets.out.connected) return oscillator.skip(curves.frequency);
        oscillator.wave(params.shape, curves.frequency, outlets.out.samples);
        multiplyBlocks(outlets.out, amplitude, outlets.out);
      },
    };
  },
});
