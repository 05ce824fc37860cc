// Pictures of envelopes, for the packet and PCA nodes.

import { type Decibels, gainToDb, type Seconds } from '../../src/dsp/core/units.ts';
import type { Envelope } from '../../src/dsp/tracks/envelopes.ts';
import { probesOf } from '../../src/dsp/tracks/tone.ts';
import type { Axis, Display, Plot } from '../../src/engine/authoring.ts';
import { decibels, displayOf, lineOf, PARTIAL_AXIS, TIME_AXIS } from './plotting.ts';

export const envelopeMap = (title: string, x: Axis = TIME_AXIS): Display =>
  displayOf('matrix', title, x, PARTIAL_AXIS);

/** One line for each envelope, thinned to what a screen can show. */
export function curvesPlot(
  envelopes: readonly Envelope[],
  hop: Seconds,
  nameOf: (index: number) => string,
  caption?: string,
): Plot {
  const frames = probesOf(envelopes[0].length);
  const x = frames.map((frame) => frame * hop);
  const thinned = envelopes.map((envelope) => frames.map((frame) => envelope[frame]));
  return { caption, layers: thinned.map((y, i) => lineOf(nameOf(i), x, y)) };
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

/** What a model of a note costs, and how near it comes. */
export const verdict = (error: Decibels, stored: number): string =>
  `error ${decibels(error)} · ${numbers(stored)}`;
