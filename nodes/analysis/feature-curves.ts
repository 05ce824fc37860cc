import { History } from '../../src/dsp/core/history.ts';
import { type Hertz, hzToKey, type Samples, type Seconds, SILENCE } from '../../src/dsp/core/units.ts';
import { type Axis, type Display, type Features, type Plot, value } from '../../src/engine/authoring.ts';
import { decibels, noteName, overLast } from '../shared/plotting.ts';

export const CURVES = ['pitch', 'loudness', 'brightness', 'noisiness'] as const;
export type Curve = (typeof CURVES)[number];

const SHOWN: Seconds = 4;
const POINTS = 400;

const curveOf = (y: Axis): Display => overLast(SHOWN, y.label, y);

export const CURVE_DISPLAYS: Readonly<Record<Curve, Display>> = {
  pitch: curveOf({ label: 'Pitch', unit: 'Hz', range: [100, 800], log: true }),
  loudness: curveOf({ label: 'Loudness', unit: 'dB', range: [-80, 0] }),
  brightness: curveOf({ label: 'Brightness', unit: 'Hz', range: [100, 8000], log: true }),
  noisiness: curveOf({ label: 'Noisiness', unit: '', range: [0, 1] }),
};

export const CURVE_OUTLETS = {
  pitch: value('The fundamental, or 0 when there is none.', 'Hz'),
  loudness: value('The level as the ear weighs it. A full-scale 1 kHz sine is 0.', 'dB'),
  brightness: value('The spectral centroid, or 0 in silence.', 'Hz'),
  noisiness: value('From 0 for a pure tone to 1 for noise.'),
};

function describePitch(pitch: Hertz): string {
  const key = Math.round(hzToKey(pitch));
  const cents = Math.round(100 * (hzToKey(pitch) - key));
  return `${pitch.toFixed(1)} Hz · ${noteName(key)} ${cents < 0 ? '−' : '+'}${Math.abs(cents)} cents`;
}

const CAPTIONS: Readonly<Record<Curve, (latest: number) => string>> = {
  pitch: (pitch) => (pitch ? describePitch(pitch) : 'no pitch'),
  loudness: (level) => (level > SILENCE ? decibels(level) : 'silence'),
  brightness: (centroid) => (centroid ? `${centroid.toFixed(0)} Hz` : 'silence'),
  noisiness: (share) => (Number.isNaN(share) ? 'silence' : share.toFixed(2)),
};

/** Whole octaves of A around the pitches, so that the axis seldom moves. */
function pitchAxis(pitches: Float32Array): Axis {
  const octaves = pitches.filter((pitch) => pitch > 0).map((pitch) => Math.log2(pitch / 440));
  if (octaves.length === 0) return CURVE_DISPLAYS.pitch.y;
  const low = 440 * 2 ** Math.floor(Math.min(...octaves) - 0.05);
  return { ...CURVE_DISPLAYS.pitch.y, range: [low, 440 * 2 ** Math.ceil(Math.max(...octaves) + 0.05)] };
}

/** The last few seconds of each feature. */
export class FeatureCurves {
  private readonly histories = CURVES.map(() => new History(POINTS, Number.NaN));
  private readonly step: Samples;
  private owed: Samples = 0;

  constructor(sampleRate: Hertz) {
    this.step = Math.round((SHOWN * sampleRate) / POINTS);
  }

  add(features: Readonly<Features>, span: Samples): void {
    const { histories } = this;
    histories[0].next = features.pitch || Number.NaN;
    histories[1].next = features.loudness;
    histories[2].next = features.brightness || Number.NaN;
    histories[3].next = features.noisiness;
    for (this.owed += span; this.owed >= this.step; this.owed -= this.step) {
      for (let curve = 0; curve < histories.length; curve++) histories[curve].advance();
    }
  }

  plot(curve: Curve): Plot {
    const y = this.histories[CURVES.indexOf(curve)].latest().slice();
    return {
      layers: [{ mark: 'line', name: CURVE_DISPLAYS[curve].title, y }],
      caption: CAPTIONS[curve](y[POINTS - 1]),
      ...(curve === 'pitch' && { y: pitchAxis(y) }),
    };
  }
}
