// A source-and-filter singer on the vowel "ah", to train the synthetic voice models on.

import { Random } from '../../dsp/core/random.ts';
import { monoSound, type Sound } from '../../dsp/core/sound.ts';
import { Cell } from '../../dsp/core/unboxed.ts';
import {
  type Decibels,
  dbToGain,
  type Hertz,
  keyToHz,
  lerp,
  type Seconds,
  TAU,
} from '../../dsp/core/units.ts';
import { silentNoise } from '../../dsp/frames/noise.ts';
import { noPartials, setPartialCount } from '../../dsp/frames/partials.ts';
import { NoiseSynth } from '../../dsp/synthesis/noise-synth.ts';
import { OscillatorBank } from '../../dsp/synthesis/oscillator-bank.ts';

type Formant = readonly [frequency: Hertz, bandwidth: Hertz, level: Decibels];

export interface Singer {
  readonly keys: readonly [lowest: number, highest: number];
  readonly formants: readonly Formant[];
}

export const SOPRANO: Singer = {
  keys: [57, 85],
  formants: [
    [800, 110, 0],
    [1180, 130, -4],
    [2900, 180, -16],
    [3900, 220, -15],
    [4950, 300, -28],
  ],
};

export const BASS: Singer = {
  keys: [38, 66],
  formants: [
    [600, 80, 0],
    [1030, 90, -4],
    [2300, 130, -7],
    [2550, 140, -6],
    [2850, 170, -13],
  ],
};

const RATE = 44100;
const HOP = 128;
const TOP: Hertz = 11000;
const NOTE: Seconds = 1.5;
const STEP = 2;
const VIBRATO = { rate: 5.6, semitones: 0.45 };
/** Breath rises towards the singer's formant and falls above it. */
const BREATH_SHAPE = [-9, -9, -3, 1];

function tractGain(formants: readonly Formant[], frequency: Hertz, pitch: Hertz): number {
  let power = 0;
  for (const [i, [resting, bandwidth, level]] of formants.entries()) {
    // On high notes singers open the jaw, which keeps the first formant just above the pitch.
    const centre = i === 0 ? Math.max(resting, 1.08 * pitch) : resting;
    const place = frequency / centre;
    const damping = bandwidth / centre;
    power += (dbToGain(level) * damping) ** 2 / ((1 - place * place) ** 2 + (damping * place) ** 2);
  }
  return Math.sqrt(power);
}

/** One swell from soft to full voice and back, so that each pitch is heard at every effort. */
function sing({ formants }: Singer, key: number, random: Random): Sound {
  const samples = new Float32Array(HOP * Math.ceil((NOTE * RATE) / HOP));
  const breath = new Float32Array(samples.length);
  const [bank, hiss] = [new OscillatorBank(RATE, random), new NoiseSynth(RATE, random)];
  const [partials, envelope] = [noPartials(), silentNoise()];
  for (let at = 0; at < samples.length; at += HOP) {
    const effort = Math.sin((Math.PI * (at + HOP)) / samples.length);
    const pitch = keyToHz(key + VIBRATO.semitones * Math.sin((TAU * VIBRATO.rate * at) / RATE));
    const level = dbToGain(lerp(-40, -16, effort)) * Math.min(1, 12 * effort);
    // Pressed folds close faster, which moves the corner of the source's spectrum up.
    const corner = lerp(500, 2600, effort ** 2);
    setPartialCount(partials, Math.floor(TOP / pitch));
    let power = 0;
    for (let k = 0; k < partials.count; k++) {
      const frequency = (k + 1) * pitch;
      const source = (k === 0 ? lerp(2.5, 1.3, effort) : 1) / Math.hypot(1, frequency / corner);
      partials.frequencies[k] = frequency;
      partials.amplitudes[k] = source * tractGain(formants, frequency, pitch);
      power += partials.amplitudes[k] ** 2;
    }
    bank.glideTo(partials, new Cell(level / Math.sqrt(power)), HOP);
    bank.render(samples, at, at + HOP);
    envelope.coefficients.set([lerp(-36, -47, effort), ...BREATH_SHAPE]);
    hiss.glideTo(envelope, new Cell(level), HOP);
    hiss.render(breath, at, at + HOP);
  }
  return monoSound(
    samples.map((sample, i) => sample + breath[i]),
    RATE,
  );
}

export function singScale(singer: Singer): Sound[] {
  const [lowest, highest] = singer.keys;
  const random = new Random(1);
  return Array.from({ length: 1 + (highest - lowest) / STEP }, (_, i) =>
    sing(singer, lowest + STEP * i, random),
  );
}
