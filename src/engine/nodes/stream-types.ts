import { gainToDb, type Hertz } from '../../dsp/core/units.ts';
import { copyFeatures, type Features, silentFeatures } from '../../dsp/frames/features.ts';
import { levelsAt } from '../../dsp/frames/levels.ts';
import { copyLpc, type LpcFrame, silentLpc } from '../../dsp/frames/lpc.ts';
import { copyNoise, MAX_NOISE_TERMS, type NoiseEnvelope, silentNoise } from '../../dsp/frames/noise.ts';
import { copyPartials, type Layout, noPartials, type Partials } from '../../dsp/frames/partials.ts';
import type { Note } from '../../dsp/notes/score.ts';
import { FREQUENCY_AXIS, LEVEL_AXIS, type Plot, partialsSeries } from './plot.ts';
import type { StreamType } from './stream.ts';

function allFinite(values: ArrayLike<number>, count: number): boolean {
  let sum = 0;
  let i = 0;
  // Four at a time, since each addition to the sum waits on the one before.
  for (; i + 4 <= count; i += 4) sum += values[i] + values[i + 1] + (values[i + 2] + values[i + 3]);
  for (; i < count; i++) sum += values[i];
  return sum - sum === 0;
}

const reading = (caption: string): Plot => ({ layers: [], caption });

const describePitch = (pitch: Hertz): string => (pitch ? `${pitch.toFixed(1)} Hz` : 'no pitch');

export const TRIGGERS: StreamType<object> = {
  name: 'trigger',
  family: 'event',
  make: () => ({}),
  copy() {},
  isFinite: () => true,
  show: () => reading('trigger'),
};

export type { Note };

/** A class, since `unboxed` is slow and a chord may need many at once. */
class NoteEvent implements Note {
  action: Note['action'] = 'allOff';
  key = -1;
  value = 0;
  channel = 1;
}

export const NOTES: StreamType<Note> = {
  name: 'notes',
  family: 'event',
  make: () => new NoteEvent(),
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
    reading(`${describePitch(pitch)} · ${loudness.toFixed(0)} dB · brightness ${brightness.toFixed(0)} Hz`),
};

const LAYOUT_NAMES: Readonly<Record<Layout, string>> = {
  harmonic: 'harmonics',
  bands: 'Bark bands',
  voices: 'voices',
  free: 'free partials',
};

export const PARTIALS: StreamType<Partials> = {
  name: 'partials',
  family: 'frame',
  make: noPartials,
  copy: copyPartials,
  isFinite: ({ pitch, frequencies, amplitudes, count }) =>
    pitch - pitch === 0 && allFinite(frequencies, count) && allFinite(amplitudes, count),
  show: (frame) => ({
    x: FREQUENCY_AXIS,
    y: LEVEL_AXIS,
    layers: [partialsSeries('Partials', frame)],
    caption: frame.count > 0 ? `${LAYOUT_NAMES[frame.layout]} · ${describePitch(frame.pitch)}` : undefined,
  }),
};

const LOWEST_PLOTTED: Hertz = 50;
const PLOTTED_POINTS = 200;

function envelopePlot(name: string, frame: Readonly<NoiseEnvelope | LpcFrame>, top: Hertz): Plot {
  const x = new Float32Array(PLOTTED_POINTS).map(
    (_, i) => LOWEST_PLOTTED * (top / LOWEST_PLOTTED) ** (i / (PLOTTED_POINTS - 1)),
  );
  return {
    x: { ...FREQUENCY_AXIS, range: [LOWEST_PLOTTED, top] },
    y: LEVEL_AXIS,
    layers: [{ mark: 'line', name, x, y: levelsAt(frame, x, x.slice()) }],
  };
}

export const NOISE: StreamType<NoiseEnvelope> = {
  name: 'noise',
  family: 'frame',
  make: silentNoise,
  copy: copyNoise,
  isFinite: ({ coefficients }) => allFinite(coefficients, MAX_NOISE_TERMS),
  show: (frame) => ({ ...envelopePlot('Noise', frame, 16000), y: { ...LEVEL_AXIS, range: [-140, -20] } }),
};

export const LPC: StreamType<LpcFrame> = {
  name: 'lpc',
  family: 'frame',
  make: silentLpc,
  copy: copyLpc,
  isFinite: ({ reflections, poles, residual, pitch, level, shift, softness }) =>
    allFinite(reflections, poles) && Number.isFinite(residual + pitch + level + shift + softness),
  show: (frame) => ({
    ...envelopePlot('Envelope', frame, frame.rate / 2),
    caption:
      frame.level > 0 ? `${describePitch(frame.pitch)} · ${gainToDb(frame.level).toFixed(0)} dB` : 'silent',
  }),
};
