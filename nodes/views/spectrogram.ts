import { LogSpectrum } from '../../src/dsp/analysis/log-spectrum.ts';
import { History } from '../../src/dsp/core/history.ts';
import { type Hertz, SILENCE } from '../../src/dsp/core/units.ts';
import { BLOCK, defineNode, FREQUENCY_AXIS, number, signal, unboxed } from '../../src/engine/authoring.ts';
import { Attention } from '../shared/attention.ts';
import { logSeconds } from '../shared/params.ts';
import { axisOf, displayOf, TIME_AXIS } from '../shared/plotting.ts';
import { describeWindow, frequencyAxis, SPECTRUM_PARAMS } from './spectrum-params.ts';

const COLUMNS = 160;
const ROWS = 110;

export default defineNode({
  name: 'spectrogram~',
  summary: 'Shows how the frequencies in a sound change with time.',
  details:
    'No window is sharp in both directions: a short one shows each click and blurs the harmonics, and a long one does the reverse. It works only while it is on the screen.',
  inlets: { in: signal('The sound to look at.') },
  outlets: {},
  params: {
    ...SPECTRUM_PARAMS,
    axis: { ...SPECTRUM_PARAMS.axis, default: 'linear' },
    top: { ...SPECTRUM_PARAMS.top, default: '4000' },
    span: logSeconds({ min: 0.5, max: 30, default: 4, stepped: true, about: 'The time across the picture.' }),
    floor: number({ unit: 'dB', min: -140, max: -20, default: -90, about: 'The faintest level shown.' }),
    ceiling: number({ unit: 'dB', min: -60, max: 12, default: -10, about: 'The level shown brightest.' }),
  },
  displays: { spectrogram: displayOf('matrix', 'Spectrogram', TIME_AXIS, FREQUENCY_AXIS) },
  heavy: true,
  create({ inlets, params, sampleRate, clock }) {
    const size = Number(params.size);
    const y = frequencyAxis(params);
    const [low, high] = y.range;
    // A row's frequency is that of its middle.
    const middleOf = (row: number): Hertz =>
      y.log ? low * (high / low) ** ((row + 0.5) / ROWS) : (high * (row + 0.5)) / ROWS;
    const spectrum = new LogSpectrum(size, sampleRate, [middleOf(0), middleOf(ROWS - 1)], ROWS, {
      window: params.window,
      linear: !y.log,
    });
    const history = new History(size);
    const frame = new Float32Array(size);
    const column = new Float32Array(ROWS).fill(SILENCE);
    const rows = Array.from({ length: ROWS }, () => new History(COLUMNS, SILENCE));
    const attention = new Attention({ clock, sampleRate });
    const at = unboxed({ frame: 0, column: 0 });
    return {
      process() {
        history.pushAll(inlets.in.samples);
        if (!attention.isPaid) return;
        const width = Math.max(BLOCK, (params.span * sampleRate) / COLUMNS);
        at.frame += BLOCK;
        at.column += BLOCK;
        // A column is the loudest of its frames, so that no click slips between two short windows.
        if (at.frame >= size / 2 || at.column >= width) {
          at.frame = 0;
          for (let i = 0; i < size; i++) frame[i] = history.ago(size - 1 - i);
          const levels = spectrum.measure(frame);
          for (let row = 0; row < ROWS; row++) column[row] = Math.max(column[row], levels[row]);
        }
        if (at.column < width) return;
        at.column %= width;
        for (let row = 0; row < ROWS; row++) rows[row].push(column[row]);
        column.fill(SILENCE);
      },
      view() {
        attention.renew();
        const values = new Float32Array(ROWS * COLUMNS);
        for (const [row, levels] of rows.entries()) values.set(levels.latest(), row * COLUMNS);
        const scale = axisOf('Level', 'dB', [params.floor, Math.max(params.floor + 1, params.ceiling)]);
        return {
          x: { ...TIME_AXIS, range: [-params.span, 0] },
          y,
          layers: [{ mark: 'cells', name: 'Level', columns: COLUMNS, values, scale }],
          caption: describeWindow(size, sampleRate),
        };
      },
    };
  },
});
