import { unboxed } from '../../dsp/core/unboxed.ts';
import { gainToDb } from '../../dsp/core/units.ts';
import { copyFeatures, type Features, silentFeatures } from '../../dsp/frames/features.ts';
import {
  MAX_NOISE_TERMS,
  type NoiseEnvelope,
  noiseLevelAt,
  silentNoise,
  toNoiseAxis,
} from '../../dsp/frames/noise.ts';
import { copyPartials, noPartials, type Partials } from '../../dsp/frames/partials.ts';
import type { Note } from '../../dsp/notes/score.ts';
import { FREQUENCY_AXIS, LEVEL_AXIS, type Plot } from './plot.ts';
import type { StreamType } from './stream.ts';

export function allFinite(values: ArrayLike<number>, count: number): boolean {
  let sum = 0;
  let i = 0;
  // Four at a time, since each addition to the sum waits on the one before.
  for (; i + 4 <= count; i += 4) sum += values[i] + values[i + 1] + (values[i + 2] + values[i + 3]);
  for (; i < count; i++) sum += values[i];
  return sum - sum === 0;
}

const reading = (caption: string): Plot => ({ layers: [], caption });

export const TRIGGERS: StreamType<object> = {
  name: 'trigger',
  family: 'event',
  make: () => ({}),
  copy() {},
  isFinite: () => true,
  show: () => reading('trigger'),
};

export type { Note };

export const NOTES: StreamType<Note> = {
  name: 'notes',
  family: 'event',
  make: () => unboxed({ action: 'allOff', key: -1, value: 0, channel: 1 }),
  copy(from, to) {
    to.action = from.action;
    to.key = from.key;
    to.value = from.value;
    to.channel = from.channel;
  },
  isFinite: (note) => Number.isFinite(note.key + note.value),
  show: (note) =>
    reading(`${note.action}, key ${note.key}, ${note.value.toFixed(2)}, channel ${note.channel}`),
  farewell(note) {
    note.action = 'allOff';
    note.key = -1;
    note.value = 0;
  },
};

export const FEATURES: StreamType<Features> = {
  name: 'features',
  family: 'frame',
  make: silentFeatures,
  copy: copyFeatures,
  isFinite: (frame) => Number.isFinite(frame.pitch + frame.loudness + frame.brightness + frame.noisiness),
  show: ({ pitch, loudness, brightness }) =>
    reading(
      `${pitch ? `${pitch.toFixed(1)} Hz` : 'no pitch'} · ${loudness.toFixed(0)} dB · brightness ${brightness.toFixed(0)} Hz`,
    ),
};

export const PARTIALS: StreamType<Partials> = {
  name: 'partials',
  family: 'frame',
  make: noPartials,
  copy: copyPartials,
  isFinite: ({ frequencies, amplitudes, count }) =>
    allFinite(frequencies, count) && allFinite(amplitudes, count),
  show: ({ frequencies, amplitudes, count }) => ({
    x: FREQUENCY_AXIS,
    y: LEVEL_AXIS,
    layers: [
      {
        mark: 'stems',
        name: 'Partials',
        x: frequencies.slice(0, count),
        y: amplitudes.slice(0, count).map(gainToDb),
      },
    ],
  }),
};

const PLOTTED_FREQUENCIES = Float32Array.from({ length: 96 }, (_, i) => 50 * 320 ** (i / 95));

export const NOISE: StreamType<NoiseEnvelope> = {
  name: 'noise',
  family: 'frame',
  make: silentNoise,
  copy: (from, to) => to.coefficients.set(from.coefficients),
  isFinite: ({ coefficients }) => allFinite(coefficients, MAX_NOISE_TERMS),
  show: (envelope) => ({
    x: FREQUENCY_AXIS,
    y: { ...LEVEL_AXIS, range: [-120, 0] },
    layers: [
      {
        mark: 'line',
        name: 'Noise',
        x: PLOTTED_FREQUENCIES,
        y: PLOTTED_FREQUENCIES.map((frequency) => noiseLevelAt(envelope, toNoiseAxis(frequency))),
      },
    ],
  }),
};
