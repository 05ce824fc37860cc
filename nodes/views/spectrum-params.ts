import type { Hertz, Samples } from '../../src/dsp/core/units.ts';
import { WINDOW_NAMES } from '../../src/dsp/fft/windows.ts';
import { type Axis, choice } from '../../src/engine/authoring.ts';

export const SPECTRUM_PARAMS = {
  size: choice({
    options: ['256', '512', '1024', '2048', '4096', '8192'],
    default: '2048',
    about: 'The window, in samples. A longer one tells close frequencies apart, and blurs time.',
  }),
  window: choice({
    options: WINDOW_NAMES,
    default: 'hann',
    about: 'Its shape. A rectangle gives the narrowest peaks, and leaks the most between them.',
  }),
  axis: choice({
    options: ['log', 'linear'],
    default: 'log',
    about: 'On a log axis octaves are evenly spaced; on a linear one, harmonics are.',
  }),
  top: choice({
    options: ['1000', '2000', '4000', '8000', '16000', '24000'],
    default: '16000',
    about: 'The highest frequency shown, in Hz.',
  }),
};

export function frequencyAxis({ axis, top }: { axis: string; top: string }): Required<Axis> {
  const log = axis === 'log';
  return { label: 'Frequency', unit: 'Hz', range: [log ? 50 : 0, Number(top)], log };
}

/** What a window of this size trades. */
export const describeWindow = (size: Samples, sampleRate: Hertz): string =>
  `${((1000 * size) / sampleRate).toFixed(0)} ms · ${(sampleRate / size).toFixed(0)} Hz a bin`;
