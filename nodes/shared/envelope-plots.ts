// Pictures of envelopes, for the packet and PCA nodes.

import { type Decibels, gainToDb, type Seconds } from '../../src/dsp/core/units.ts';
import type { Envelope } from '../../src/dsp/tracks/envelopes.ts';
import { probesOf } from '../../src/dsp/tracks/tone.ts';
import type { Axis, Display, Plot } from '../../src/engine/authoring.ts';

const TIME_AXIS: Axis = { label: 'Time', unit: 's' };
export const AMPLITUDE_AXIS: Axis = { label: 'Amplitude', unit: '' };
export const PARTIAL_AXIS: Axis = { label: 'Partial', unit: '' };

export const overTime = (title: string, y: Axis): Display => ({ kind: 'curves', title, x: TIME_AXIS, y });

export const envelopeMap = (title: string, x: Axis = TIME_AXIS): Display => ({
  kind: 'matrix',
  title,
  x,
  y: PARTIAL_AXIS,
});

/** One line for each envelope, thinned to what a screen can show. */
export function curvesPlot(
  envelopes: readonly Envelope[],
  hop: Seconds,
  nameOf: (index: number) => string,
  caption?: string,
): Plot {
  const frames = probesOf(envelopes[0].length);
  const x = frames.map((frame) => frame * hop);
  return {
    caption,
    layers: envelopes.map((envelope, i) => ({
      mark: 'line',
      name: nameOf(i),
      x,
      y: frames.map((frame) => envelope[frame]),
    })),
  };
}

/** Every partial's level, one row each. `end` is where the x axis ends. */
export function envelopesPlot(
  amplitudes: readonly Envelope[],
  end: number,
  caption: string,
  x: Axis = TIME_AXIS,
): Plot {
  const frames = probesOf(amplitudes[0].length);
  const values = Float32Array.from(
    amplitudes.flatMap((envelope) => frames.map((frame) => gainToDb(Math.max(0, envelope[frame])))),
  );
  const scale: Axis = { label: 'Level', unit: 'dB', range: [-90, -10] };
  return {
    caption,
    x: { ...x, range: [0, end] },
    y: { ...PARTIAL_AXIS, range: [0.5, amplitudes.length + 0.5] },
    layers: [{ mark: 'cells', name: 'Level', columns: frames.length, values, scale }],
  };
}

export const numbers = (count: number): string => `${count.toLocaleString('en')} numbers`;

export const decibels = (level: Decibels): string => `${level.toFixed(1).replace('-', '−')} dB`;

/** What a model of a note costs, and how near it comes. */
export const verdict = (error: Decibels, stored: number): string =>
  `error ${decibels(error)} · ${numbers(stored)}`;
