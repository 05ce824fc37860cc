import type { Hertz, Seconds } from '../core/units.ts';
import type { Reals } from '../fft/real-fft.ts';
import type { Envelope } from './envelopes.ts';
import type { Outline } from './outline.ts';
import { SustainLoop } from './sustain-loop.ts';
import { valueAt } from './tracks.ts';

/** A leap within the note is a crossfade between its envelopes at the two places. */
const LEAP: Seconds = 0.03;

/** How a playhead moves: by `time` at each step, at a `speed` through the note, ringing on for at most `release`. */
export interface Pace {
  time: Seconds;
  speed: number;
  release: Seconds;
}

/** One voice's way through a recorded note: attack, to and fro in the steady part, and then its own ending. */
export class Playhead extends SustainLoop {
  /** In frames: where it last leapt from. */
  oldPlace = 0;
  /** The share of `oldPlace` that is still heard. */
  oldShare = 0;
  /** What to multiply the amplitudes at the two places by. */
  gain = 0;
  oldGain = 0;
  /** What the note's own pitch is moved to. */
  pitch: Hertz = 0;
  private level = 0;
  private oldLevel = 0;
  private state: 'idle' | 'free' | 'held' | 'released' = 'idle';
  /** Falls from 1 to 0 after the key is let go. */
  private fade = 1;
  /** Those of the two places, in the reading under way. */
  private readonly weights = new Float64Array(2);
  private readonly ends: readonly number[];

  constructor(private readonly outline: Outline) {
    super();
    this.ends = outline.sustain ? [outline.sustain.from, outline.sustain.to] : [];
  }

  get sounds(): boolean {
    return this.state !== 'idle';
  }

  /** A `free` note plays through once, as it was recorded. */
  start(state: 'free' | 'held', place: number, level: number): void {
    this.leap(place, level, this.sounds ? this.gain + this.oldGain : 0);
    this.state = state;
    this.fade = 1;
  }

  release(): void {
    if (this.state === 'idle' || this.state === 'released') return;
    this.state = 'released';
    const { sustain } = this.outline;
    if (!sustain || this.place >= sustain.ending || this.oldShare > 0) return;
    // A key let go during the attack must not swell on its way out.
    const match = Math.min(1, this.levelAt(this.place) / this.levelAt(sustain.ending));
    this.leap(sustain.ending, this.level * match, this.level);
  }

  advance({ time, speed, release }: Readonly<Pace>): void {
    if (this.state === 'idle') return;
    const { hop, frames } = this.outline;
    this.stride = (speed * time) / hop;
    this.move(this.state === 'held');
    if (this.state === 'released') this.fade -= time / release;
    if (this.place >= frames || this.fade <= 0) this.state = 'idle';
    this.oldShare = Math.max(0, this.oldShare - time / LEAP);
    const fade = this.sounds ? this.fade ** 3 : 0;
    this.gain = fade * this.level * (1 - this.oldShare);
    this.oldGain = fade * this.oldLevel * this.oldShare;
  }

  /** Writes the frequencies or indexes that these envelopes have now, from `first` on. */
  read(envelopes: readonly Envelope[], out: Reals, first = 0): void {
    this.weights[0] = 1 - this.oldShare;
    this.weights[1] = this.oldShare;
    this.blend(envelopes, out, first);
  }

  /** The same for amplitudes. */
  readAmplitudes(envelopes: readonly Envelope[], out: Reals, first = 0): void {
    this.weights[0] = this.gain;
    this.weights[1] = this.oldGain;
    this.blend(envelopes, out, first);
  }

  private blend(envelopes: readonly Envelope[], out: Reals, first: number): void {
    const { weights } = this;
    const sides = weights[1] > 0 ? 2 : 1;
    for (let k = 0; k < envelopes.length; k++) {
      const envelope = envelopes[k];
      const last = envelope.length - 1;
      let sum = 0;
      for (let side = 0; side < sides; side++) {
        const place = Math.max(0, Math.min(side === 0 ? this.place : this.oldPlace, last));
        const i = place | 0;
        sum += weights[side] * (envelope[i] + (envelope[Math.min(i + 1, last)] - envelope[i]) * (place - i));
      }
      out[first + k] = sum;
    }
  }

  private leap(place: number, level: number, oldLevel: number): void {
    if (this.oldShare < 0.5) this.oldPlace = this.place;
    this.oldShare = oldLevel > 0 ? 1 : 0;
    this.oldLevel = oldLevel;
    this.place = place;
    this.level = level;
    this.aim(this.ends, 1);
  }

  private levelAt(place: number): number {
    const { levels, frames } = this.outline;
    return valueAt(levels, (place * levels.length) / frames);
  }
}
