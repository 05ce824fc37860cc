// A small library of its own, so that these tests do not change when a node does.
import {
  asset,
  choice,
  extra,
  features,
  list,
  number,
  partials,
  signal,
  text,
  value,
} from '../../src/engine/authoring.ts';
import { libraryOf } from '../../src/engine/nodes/node.ts';
import { spectrumDisplay } from '../../src/engine/nodes/plot.ts';

const about = 'A setting.';
const node = (name, parts) => ({ name, summary: '', inlets: {}, outlets: {}, params: {}, ...parts });

export const library = libraryOf([
  node('tone~', {
    summary: 'An oscillator.',
    outlets: { out: signal('') },
    params: {
      frequency: number({ unit: 'Hz', min: 0, max: 20000, default: 440, perSample: true, about }),
      shape: choice({ options: ['sine', 'saw', 'square'], default: 'sine', about }),
      level: number({ unit: 'dB', min: -60, max: 0, default: -12, about }),
    },
  }),
  node('amp~', {
    inlets: { in: signal('') },
    outlets: { out: signal('') },
    params: { level: number({ min: -60, max: 0, default: 0, about }) },
  }),
  node('listen~', {
    inlets: { sound: signal('') },
    outlets: { features: features(''), pitch: extra(value('', 'Hz')) },
    displays: { spectrum: spectrumDisplay('Spectrum') },
  }),
  node('model-predict', {
    inlets: { features: features('') },
    outlets: { partials: partials('') },
    params: { model: asset('model', { default: 'violin', about }) },
  }),
  node('bank~', { inlets: { partials: partials('') }, outlets: { out: signal('') } }),
  node('steps', {
    outlets: { out: value('') },
    params: { steps: list({ min: 0, max: 9, maxLength: 4, default: [], about }) },
  }),
  node('comment', { face: 'comment', params: { text: text({ default: 'Write here.', about }) } }),
]);
