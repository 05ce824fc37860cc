import { History } from '../../src/dsp/core/history.ts';
import { defineNode, extra, number, type Series, signal, toggle } from '../../src/engine/authoring.ts';
import { logMs } from '../shared/params.ts';
import { AMPLITUDE_AXIS, axisOf, displayOf } from '../shared/plotting.ts';

const LONGEST_MS = 1000;
const POINTS = 512;

export default defineNode({
  name: 'scope~',
  summary: 'Shows the waveform of a signal.',
  details:
    'The picture starts where the signal rises most steeply through zero, so a steady tone stands still.',
  inlets: {
    in: signal('The signal to look at.'),
    reference: extra(signal('A signal to show behind it, over the same time.')),
  },
  outlets: {},
  params: {
    span: logMs({ min: 1, max: LONGEST_MS, default: 20, about: 'The time across the picture.' }),
    range: number({
      min: 0.01,
      max: 10,
      default: 1,
      log: true,
      about: 'The amplitude at the top of the picture.',
    }),
    steady: toggle({
      default: true,
      live: true,
      about: 'Holds a tone still. Off, the picture ends at the present.',
    }),
  },
  displays: { waveform: displayOf('waveform', 'Waveform', axisOf('Time', 'ms'), AMPLITUDE_AXIS) },
  heavy: true,
  create({ inlets, params, sampleRate }) {
    const search = Math.round(sampleRate / 40);
    const history = new History(Math.ceil((LONGEST_MS / 1000) * sampleRate) + search);
    const reference = new History(history.capacity);
    return {
      process() {
        history.pushAll(inlets.in.samples);
        if (inlets.reference.connected) reference.pushAll(inlets.reference.samples);
      },
      view() {
        const length = Math.round((params.span / 1000) * sampleRate);
        const recent = history.latest(length + search);
        const start = params.steady ? steepestRise(recent.subarray(0, search)) : search;
        const waveOf = (source: History, name: string, role: Series['role']): Series => ({
          mark: 'line',
          name,
          role,
          y: outline(source.latest(length + search).subarray(start, start + length)),
        });
        return {
          x: { label: 'Time', unit: 'ms', range: [0, params.span] },
          y: { ...AMPLITUDE_AXIS, range: [-params.range, params.range] },
          layers: [
            ...(inlets.reference.connected ? [waveOf(reference, 'Reference', 'reference')] : []),
            waveOf(history, 'Signal', 'main'),
          ],
        };
      },
    };
  },
});

function steepestRise(samples: Float32Array): number {
  let start = 0;
  let steepest = 0;
  for (let i = 1; i < samples.length; i++) {
    const rise = samples[i] - samples[i - 1];
    if (samples[i - 1] < 0 && samples[i] >= 0 && rise > steepest) {
      steepest = rise;
      start = i;
    }
  }
  return start;
}

/** A long run as alternating highs and lows, since plain thinning would show beats that are not there. */
function outline(samples: Float32Array): Float32Array {
  if (samples.length <= 4 * POINTS) return samples.slice();
  const width = (2 * samples.length) / POINTS;
  return Float32Array.from({ length: POINTS }, (_, point) => {
    const column = point >> 1;
    const run = samples.subarray(Math.floor(column * width), Math.floor((column + 1) * width));
    return run.reduce((a, b) => (point % 2 ? Math.min(a, b) : Math.max(a, b)));
  });
}
