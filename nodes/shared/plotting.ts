// The axes, displays, layers and captions that pictures in several families are made of.
import type { Decibels, Seconds } from '../../src/dsp/core/units.ts';
import type { Axis, Display, Plot, Series } from '../../src/engine/authoring.ts';

export function axisOf(label: string, unit = '', range?: Axis['range']): Axis {
  return { label, unit, ...(range && { range }) };
}

export const TIME_AXIS = axisOf('Time', 's');
export const AMPLITUDE_AXIS = axisOf('Amplitude');
export const PARTIAL_AXIS = axisOf('Partial');
export const KEY_AXIS = axisOf('Key', 'MIDI');
export const LOUDNESS_AXIS = axisOf('Loudness', 'dB');
export const PITCH_AXIS: Axis = { label: 'Pitch', unit: 'Hz', log: true };

export function displayOf(kind: Display['kind'], title: string, x: Axis, y: Axis): Display {
  return { kind, title, x, y };
}

export const overTime = (title: string, y: Axis): Display => displayOf('curves', title, TIME_AXIS, y);

/** Curves over the last few seconds, with the present at 0. */
export const overLast = (shown: Seconds, title: string, y: Axis): Display =>
  displayOf('curves', title, { ...TIME_AXIS, range: [-shown, 0] }, y);

export const withPreview = (display: Display): Display => ({ ...display, preview: true });

type Values = ArrayLike<number>;

export function lineOf(name: string, x: Values, y: Values, role?: Series['role']): Series {
  return { mark: 'line', name, ...(role && { role }), x, y };
}

export const dotsOf: typeof lineOf = (...series) => ({ ...lineOf(...series), mark: 'dots' });

export const withPlayhead = (plot: Plot, time: Seconds, heights: Values): Plot => ({
  ...plot,
  layers: [...plot.layers, lineOf('Playhead', [time, time], heights, 'now')],
});

export const decibels = (level: Decibels): string => `${level.toFixed(1).replace('-', '−')} dB`;

const NOTE_NAMES = ['C', 'C♯', 'D', 'E♭', 'E', 'F', 'F♯', 'G', 'A♭', 'A', 'B♭', 'B'];

export const noteName = (key: number): string => `${NOTE_NAMES[key % 12]}${Math.floor(key / 12) - 1}`;
