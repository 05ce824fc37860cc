import { BLOCK, type Decibels, dbToGain, type Hertz, type Seconds } from '../core/units.ts';

/** Long, so that the match does not pump. */
const MEMORY: Seconds = 4;
const GLIDE: Seconds = 0.04;
const MOST_CORRECTION = dbToGain(24);
/** While either side has less power than this, the match stays as it is. */
const QUIET = 1e-8;
/** How far the peaks of `b` may stand above those of `a` at first, and how fast that may change. */
const HEADROOM = dbToGain(1.5);
const HEADROOM_PER_SECOND: Decibels = 6;
/** While the powers ask for more than the peaks allow, they were learnt from a lead-in, and are forgotten this fast. */
const SHORT_MEMORY: Seconds = 0.1;

/** One side of a match: the mean square and peak of this block, and of the last few seconds. */
class Side {
  blockPower = 0;
  blockPeak = 0;
  power = 0;
  peak = 0;

  measure(samples: Float32Array): void {
    let sum = 0;
    let most = 0;
    for (let i = 0; i < BLOCK; i++) {
      sum += samples[i] * samples[i];
      most = Math.max(most, Math.abs(samples[i]));
    }
    this.blockPower = sum / BLOCK;
    this.blockPeak = most;
    this.peak = Math.max(this.peak, most);
  }
}

/**
 * Finds the gain that gives `b` the power of `a`. While `b` is late or still fading in, the powers ask for far too much,
 * so its peaks are held to those of `a`. That limit gives way slowly, for a `b` that truly has higher peaks.
 */
export class LevelMatch {
  readonly a = new Side();
  readonly b = new Side();
  /** The gain at the start and at the end of the last block. */
  from = 1;
  to = 1;
  private blocks = 0;
  private headroom = HEADROOM;
  private readonly mostBlocks: number;
  private readonly glide: number;
  private readonly headroomStep: number;

  constructor(sampleRate: Hertz) {
    this.mostBlocks = (MEMORY * sampleRate) / BLOCK;
    this.glide = BLOCK / (GLIDE * sampleRate);
    this.headroomStep = dbToGain((HEADROOM_PER_SECOND * BLOCK) / sampleRate);
  }

  /** Takes a block of each side. Unless it `matches`, the gain returns to 1. */
  hear(samplesA: Float32Array, samplesB: Float32Array, matches: boolean): void {
    const { a, b } = this;
    a.measure(samplesA);
    b.measure(samplesB);
    if (a.blockPower > QUIET && b.blockPower > QUIET) this.learn();
    let wanted = 1;
    this.from = this.to;
    if (matches && this.blocks > 0) {
      const limit = Math.max(1 / MOST_CORRECTION, (this.headroom * a.peak) / b.peak);
      wanted = Math.max(1 / MOST_CORRECTION, Math.min(Math.sqrt(a.power / b.power), MOST_CORRECTION, limit));
      // A new peak cannot wait for the glide.
      if (b.blockPeak === b.peak && this.from > 1) this.from = Math.max(1, Math.min(this.from, limit));
    }
    this.to = this.from + (wanted - this.from) * this.glide;
  }

  private learn(): void {
    const { a, b, headroom, headroomStep } = this;
    this.blocks = Math.min(this.blocks + 1, this.mostBlocks);
    a.power += (a.blockPower - a.power) / this.blocks;
    b.power += (b.blockPower - b.power) / this.blocks;
    const kept = 1 - 0.5 / this.mostBlocks;
    a.peak = Math.max(a.blockPeak, a.peak * kept);
    b.peak = Math.max(b.blockPeak, b.peak * kept);
    const needed = (Math.min(Math.sqrt(a.power / b.power), MOST_CORRECTION) * b.peak) / a.peak;
    if (needed > headroom) this.blocks = Math.min(this.blocks, (this.mostBlocks * SHORT_MEMORY) / MEMORY);
    const target = HEADROOM * Math.max(1, needed);
    this.headroom = Math.max(headroom / headroomStep, Math.min(target, headroom * headroomStep));
  }
}
