import { LogSpectrum } from '../../src/dsp/analysis/log-spectrum.ts';
import { History } from '../../src/dsp/core/history.ts';
import { defineNode, extra, type Series, signal, spectrumDisplay } from '../../src/engine/authoring.ts';
import { lineOf } from '../shared/plotting.ts';
import { describeWindow, frequencyAxis, SPECTRUM_PARAMS } from './spectrum-params.ts';

const POINTS = 400;
/** Short windows are padded up to this, so that their lobes are drawn as curves. */
const SMOOTH_SIZE = 4096;

export default defineNode({
  name: 'spectrum~',
  summary: 'Shows which frequencies a sound holds.',
  details:
    'A full-scale sine reads 0 dB, whatever the window. Wire a second sound to `reference` to see it behind the first.',
  inlets: { in: signal('The sound to look at.'), reference: extra(signal('A sound to compare it with.')) },
  outlets: {},
  params: SPECTRUM_PARAMS,
  displays: { spectrum: spectrumDisplay('Spectrum') },
  heavy: true,
  create({ inlets, params, sampleRate }) {
    const size = Number(params.size);
    const x = frequencyAxis(params);
    const main = new History(size);
    const reference = new History(size);
    const options = { window: params.window, linear: !x.log, padding: Math.max(2, SMOOTH_SIZE / size) };
    const spectrum = new LogSpectrum(size, sampleRate, x.range, POINTS, options);
    const levelsOf = (history: History, name: string, role: Series['role']): Series =>
      lineOf(name, spectrum.frequencies, spectrum.measure(history.latest()).slice(), role);
    return {
      process() {
        main.pushAll(inlets.in.samples);
        if (inlets.reference.connected) reference.pushAll(inlets.reference.samples);
      },
      view: () => ({
        x,
        layers: [
          ...(inlets.reference.connected ? [levelsOf(reference, 'Reference', 'reference')] : []),
          levelsOf(main, 'Spectrum', 'main'),
        ],
        caption: describeWindow(size, sampleRate),
      }),
    };
  },
});
