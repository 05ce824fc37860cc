import { History } from '../core/history.ts';
import type { Seconds } from '../core/units.ts';
import type { Features } from '../frames/features.ts';

/** The first inputs of every timbre model: pitch as a key, loudness in dB, brightness in octaves. */
export const PERCEPTUAL_INPUTS = 3;
export const MAX_HISTORY = 4;
const HISTORY_STEP: Seconds = 0.025;
const TICKS_PER_STEP = 5;
const ONSET_DECAY: Seconds = 0.05;
const LONGEST_GAP: Seconds = 0.1;
const LOWEST_BRIGHTNESS = 20;

export const toOctaves = (brightness: number): number => Math.log2(Math.max(brightness, LOWEST_BRIGHTNESS));

/** Writes the perceptual inputs, but no pitch where there is none. It calls nothing, to stay unboxed. */
export function writePerceptual(
  { pitch, loudness, brightness }: Readonly<Features>,
  inputs: Float64Array,
): void {
  if (pitch > 0) inputs[0] = Math.log2(pitch / 440) * 12 + 69;
  inputs[1] = loudness;
  inputs[2] = Math.log2(Math.max(brightness, LOWEST_BRIGHTNESS));
}

/** A time, unboxed. */
export class Moment {
  time: Seconds = 0;
}

/** Turns features into the inputs of a timbre's models. Training and playing both go through it. */
export class TimbreInputs {
  /**
   * The perceptual inputs, then how each has changed since each past point (Jehan 2001, section 3.7). The
   * thesis gives the past values themselves, which are almost copies of the present ones.
   */
  readonly tone: Float64Array;
  /** The perceptual inputs, noisiness, and 1 at an onset falling to 0. */
  readonly noise = new Float64Array(PERCEPTUAL_INPUTS + 2);
  private readonly past: History[];
  private time = Number.NEGATIVE_INFINITY;
  private ticks = 0;
  private wasPitched = false;

  constructor(private readonly history: number) {
    this.tone = new Float64Array(PERCEPTUAL_INPUTS * (1 + history));
    this.tone[0] = 60;
    this.past = Array.from({ length: PERCEPTUAL_INPUTS }, () => new History(history * TICKS_PER_STEP + 1));
  }

  /** Through an unpitched frame the pitch stays where it was. */
  follow(features: Readonly<Features>, { time }: Moment): void {
    const { tone, noise } = this;
    const elapsed = time - this.time;
    const unbroken = elapsed >= 0 && elapsed < LONGEST_GAP;
    writePerceptual(features, tone);
    for (let i = 0; i < PERCEPTUAL_INPUTS; i++) noise[i] = tone[i];
    noise[3] = features.noisiness;
    const fading = unbroken && noise[4] > 0 ? noise[4] * Math.exp(-elapsed / ONSET_DECAY) : 0;
    noise[4] = features.onset ? 1 : fading;
    if (noise[4] < 1e-3) noise[4] = 0;
    if (this.history > 0) {
      this.ticks += ((unbroken && this.wasPitched ? elapsed : 1) * TICKS_PER_STEP) / HISTORY_STEP;
      this.remember();
    }
    this.wasPitched = features.pitch > 0;
    this.time = time;
  }

  /** The past is kept on a grid of its own, so that it means the same at any frame rate. */
  private remember(): void {
    const { tone, past } = this;
    const whole = Math.floor(this.ticks);
    this.ticks -= whole;
    for (let i = 0; i < PERCEPTUAL_INPUTS; i++) {
      past[i].next = tone[i];
      for (let tick = Math.min(whole, past[i].capacity); tick > 0; tick--) past[i].advance();
      for (let step = 1; step <= this.history; step++) {
        tone[step * PERCEPTUAL_INPUTS + i] = tone[i] - past[i].ago(step * TICKS_PER_STEP);
      }
    }
  }
}
