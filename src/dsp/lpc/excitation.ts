import type { Random } from '../core/random.ts';
import { Cell, unboxed } from '../core/unboxed.ts';
import { type Hertz, lerp, type Samples, TAU, TINY } from '../core/units.ts';
import type { LpcFrame } from '../frames/lpc.ts';
import { harmonicSeries, type Series } from './harmonic-series.ts';
import { BAND, type Shape, Shaping } from './shaping.ts';

/** The RMS of the excitation, within the frames' band. */
export const EXCITATION_LEVEL = 0.1;
export const LOWEST_PITCH: Hertz = 12;

/** The pitch and the filters move this often; only the gains glide in between. */
const LONGEST_RUN: Samples = 128;

// What glides from frame to frame.
const STEP = 0;
const COUNT = 1;
const TONE = 2;
const NOISE = 3;
const A1 = 4;
const A2 = 5;
const SOFT = 6;

const response = new Cell();

/** What drives the frames' filter: shaped harmonics where they have a pitch, and noise where they have none. */
export class Excitation {
  /** The share of a pitched frame's amplitude that is noise. */
  breath = 0;
  private readonly shaping: Shaping;
  private readonly now = new Float64Array(SOFT + 1);
  private readonly target = new Float64Array(SOFT + 1);
  /** The values in the middle of a run. */
  private readonly middle = new Float64Array(SOFT + 1);
  private readonly tone: Series = unboxed({ phase: 0, step: 0, count: 0 });
  /** The memories of the filters. */
  private readonly state = new Float64Array(4);
  private readonly series = new Float64Array(LONGEST_RUN);
  private toGo: Samples = 0;

  constructor(
    private readonly rate: Hertz,
    private readonly random: Random,
  ) {
    this.shaping = new Shaping(rate);
  }

  glideTo(frame: Readonly<LpcFrame>, shape: Shape, span: Samples): void {
    const { now, target, rate, breath } = this;
    const top = BAND * Math.min(frame.rate, rate);
    const pitched = frame.pitch >= LOWEST_PITCH && frame.pitch < top;
    this.shaping.design(shape, frame);
    target[TONE] = 0;
    if (pitched) {
      target[STEP] = frame.pitch / rate;
      target[COUNT] = Math.max(1, top / frame.pitch - 0.5);
      target[A1] = this.shaping.a1;
      target[A2] = this.shaping.a2;
      target[SOFT] = this.shaping.soft;
      if (now[TONE] === 0) this.startTone();
      this.aimTone();
    }
    const pole = this.shaping.noisePole;
    // The share of one-pole noise that lies in the band, over the power of uniform noise through that pole.
    const inBand = Math.atan(((1 + pole) / (1 - pole)) * Math.tan((Math.PI * top) / rate)) / (Math.PI / 2);
    target[NOISE] = EXCITATION_LEVEL * (pitched ? breath : 1) * Math.sqrt((12 * (1 - pole * pole)) / inBand);
    this.toGo = span;
  }

  fadeOut(span: Samples): void {
    this.target[TONE] = 0;
    this.target[NOISE] = 0;
    this.toGo = span;
  }

  render(output: Float32Array, from: number, to: number): void {
    for (let start = from; start < to; ) {
      const length = Math.min(to - start, LONGEST_RUN, this.toGo || LONGEST_RUN);
      this.run(output, start, length);
      this.toGo = Math.max(0, this.toGo - length);
      start += length;
    }
  }

  /** A tone that starts has no pitch to glide from. Between two pulses its filters are nearest to rest. */
  private startTone(): void {
    const noise = this.now[NOISE];
    this.now.set(this.target);
    this.now[NOISE] = noise;
    this.tone.phase = 0.5;
  }

  /** Sets the gain at which the shaped harmonics have the power that the breath leaves them. */
  private aimTone(): void {
    const count = this.target[COUNT];
    const first = Math.cos(TAU * this.target[STEP]);
    let power = 0;
    for (let k = 1, before = 1, cosine = first; k < count + 1; k++) {
      response.value = cosine;
      this.shaping.toPower(response);
      power += Math.min(1, count + 1 - k) ** 2 * response.value;
      const next = 2 * first * cosine - before;
      before = cosine;
      cosine = next;
    }
    this.target[TONE] = EXCITATION_LEVEL * Math.sqrt((1 - this.breath * this.breath) / (power / 2));
  }

  private run(output: Float32Array, start: number, length: number): void {
    const { now, middle, target, tone, state, series } = this;
    const { noisePole } = this.shaping;
    const share = this.toGo > length ? length / this.toGo : 1;
    for (let i = 0; i <= SOFT; i++) middle[i] = lerp(now[i], target[i], share / 2);
    const a1 = middle[A1];
    const a2 = middle[A2];
    const soft = middle[SOFT];
    tone.step = middle[STEP];
    tone.count = middle[COUNT];
    harmonicSeries(series, length, tone);

    let toneGain = now[TONE];
    let noiseGain = now[NOISE] / 2 ** 32;
    const toneSlope = ((target[TONE] - toneGain) * share) / length;
    const noiseSlope = ((target[NOISE] / 2 ** 32 - noiseGain) * share) / length;
    let last = state[0];
    let before = state[1];
    let softened = state[2];
    let noise = state[3];
    let seed = (this.random.next() * 2 ** 32) | 0;
    for (let i = 0; i < length; i++) {
      toneGain += toneSlope;
      noiseGain += noiseSlope;
      const shaped = toneGain * series[i] - a2 * before - a1 * last;
      before = last;
      last = shaped;
      softened = shaped + soft * softened;
      // A linear congruential step is random enough for one run of noise, at a fraction of the cost.
      seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
      noise = noisePole * noise + noiseGain * seed;
      output[start + i] = softened + noise;
    }
    for (let i = 0; i <= SOFT; i++) now[i] = lerp(now[i], target[i], share);
    tone.phase += length * tone.step;
    tone.phase -= Math.floor(tone.phase);
    state[0] = last;
    state[1] = before;
    state[2] = softened;
    state[3] = noise;
    for (let i = 0; i < state.length; i++) if (Math.abs(state[i]) < TINY) state[i] = 0;
  }
}
