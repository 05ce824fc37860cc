import { unboxed } from '../core/unboxed.ts';
import { type Seconds, TINY } from '../core/units.ts';

/** The share of the way that a one-pole smoother goes in one step, if it is to go 99% in `time`. */
export const approach = (time: Seconds, step: Seconds): number => 1 - 0.01 ** (step / time);

/** The attack heads past its goal, which rounds it as a charging capacitor does, and lets it arrive on time. */
const OVERSHOOT = 1.5;
/** Below it a release is over. */
const FLOOR = 1e-5;

/** Times are in milliseconds. The decay covers 99% of its way in its time, and the release falls by 60 dB. */
export type Stages<T = number> = Readonly<Record<'attack' | 'decay' | 'sustain' | 'release', T>>;

/** An envelope that always moves on from where it is, so that a new note makes no click. */
export class Adsr {
  level = 0;
  private stage: 'attack' | 'hold' | 'release' = 'release';
  private peak = 1;
  private sustain = 1;
  private rise = 1;
  private fall = 1;
  private fade = 1;
  private readonly tuned = unboxed({ attack: 0, decay: 0, release: 0 });

  constructor(private readonly step: Seconds) {}

  tune({ attack, decay, sustain, release }: Stages): void {
    const { tuned, step } = this;
    this.sustain = sustain;
    if (attack !== tuned.attack) this.rise = 1 - (1 - 1 / OVERSHOOT) ** (step / (attack / 1000));
    if (decay !== tuned.decay) this.fall = 1 - 0.01 ** (step / (decay / 1000));
    if (release !== tuned.release) this.fade = 0.001 ** (step / (release / 1000));
    tuned.attack = attack;
    tuned.decay = decay;
    tuned.release = release;
  }

  start(peak: number): void {
    this.peak = peak;
    this.stage = this.level < peak ? 'attack' : 'hold';
  }

  release(): void {
    this.stage = 'release';
  }

  get isRising(): boolean {
    return this.stage === 'attack';
  }

  /** Moves `level` on by a step. */
  advance(): void {
    if (this.stage === 'attack') {
      this.level = Math.min(this.peak, this.level + (OVERSHOOT * this.peak - this.level) * this.rise);
      if (this.level === this.peak) this.stage = 'hold';
    } else if (this.stage === 'hold') {
      this.level += (this.sustain * this.peak - this.level) * this.fall;
      if (this.level < TINY) this.level = 0;
    } else {
      this.level = this.level > FLOOR ? this.level * this.fade : 0;
    }
  }
}
