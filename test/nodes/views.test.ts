import { expect, test } from 'vitest';
import { WINDOW_NAMES } from '../../src/dsp/fft/windows.ts';
import { running } from '../engine/rig.ts';
import { patchOf } from '../support/patches.ts';

const TONE = ['osc~', { frequency: 1010, amplitude: 0.1 }];

function seen(view, source = TONE, blocks = 64) {
  const rig = running(patchOf({ source, view }, ['source.out view.in']));
  rig.engine.view('view', '');
  rig.play(blocks);
  return rig.engine.view('view', '');
}

test.each(WINDOW_NAMES)('spectrum~ reads the level and frequency of a sine through a %s window', (window) => {
  const [{ x, y }] = seen(['spectrum~', { window, size: '1024', axis: 'linear', top: '2000' }]).layers;
  const top = Math.max(...y);
  expect(Math.abs(top + 20)).toBeLessThan(0.3);
  expect(Math.abs(x[y.indexOf(top)] - 1010)).toBeLessThan(12);
});

test.each([
  ['rectangular', -13.3, 1.2],
  ['hann', -31.5, 2.1],
])('spectrum~ shows the side lobe of a %s window at %d dB', (window, lobe, bins) => {
  const [{ x, y }] = seen(['spectrum~', { window, size: '1024', axis: 'linear', top: '2000' }]).layers;
  const beyond = y.filter((_, i) => x[i] > 1010 + (bins * 48000) / 1024);
  expect(Math.abs(Math.max(...beyond) + 20 - lobe)).toBeLessThan(1);
});

test('spectrogram~ draws a tone in its row', () => {
  const {
    layers: [{ values, columns }],
    y,
  } = seen('spectrogram~');
  const latest = values.filter((_, i) => i % columns === columns - 1);
  expect(latest.indexOf(Math.max(...latest))).toBe(Math.floor((1010 / y.range[1]) * latest.length));
});

test('spectrogram~ parts clicks with a short window, and joins them with a long one', () => {
  const contrast = (size) => {
    const [{ values, columns }] = seen(
      ['spectrogram~', { size, span: 1 }],
      ['pulse~', { frequency: 30 }],
      200,
    ).layers;
    const row = values.slice(50 * columns - 40, 50 * columns);
    return Math.max(...row) - Math.min(...row);
  };
  expect(contrast('256')).toBeGreaterThan(40);
  expect(contrast('8192')).toBeLessThan(3);
});

test('scope~ starts a tone where it rises through zero', () => {
  const [{ y }] = seen('scope~').layers;
  expect(y[0]).toBeLessThan(0.014);
  expect(y[12]).toBeCloseTo(0.1, 2);
});

test('meter~ shows the peak and RMS of a sine', () => {
  expect(seen(['meter~', { time: 50 }], TONE, 200).layers[0].y).toEqual([
    expect.closeTo(-20, 1),
    expect.closeTo(-23, 1),
  ]);
});

test('readout shows its number and unit', () => {
  expect(seen(['readout', { unit: 'dB' }], ['slider', { value: -3.5, min: -9 }]).caption).toBe('−3.5 dB');
});
