import { blockRuns, Runs } from '../core/runs.ts';
import type { Samples } from '../core/units.ts';
import { planFor } from '../fft/simd-fft.ts';
import code, { type Routines } from '../kernels/compiled/oscillators.ts';
import { Kernel } from '../kernels/kernel.ts';
import { FREE } from '../kernels/post.ts';
import { FFT_SIZE, LONGEST_RUN, SHAPES_LENGTH, writeShapes, writeWeights } from './oscillator-shapes.ts';

/** With fewer pairs of groups, or a shorter run, the transform costs more than it saves. */
const FEWEST_TRANSFORMED = { pairs: 2, samples: 48 };

/** The state of four oscillators: their phases, steps, bends, gains, slopes and targets. */
export const WORDS_PER_GROUP = 24;
const GAINS = 12;
/** A glide that new frames keep cutting short only nears 0. */
const FAINT = 1e-7;

// The kernel's memory, in words.
const OUT = FREE;
const LANES = OUT + LONGEST_RUN;
const WEIGHTS = LANES + 4 * LONGEST_RUN;
const SHAPES = WEIGHTS + LONGEST_RUN;
const PLAN = SHAPES + SHAPES_LENGTH;
export const GROUPS = PLAN + 5 * FFT_SIZE;

/** Plays the oscillators that lie at `GROUPS`. */
export class OscillatorKernel extends Kernel<Routines> {
  /** The state that lies in its memory now, and is out of date where it came from. */
  private guest: Float32Array = new Float32Array(0);
  private played = new Runs(this.guest);
  private readonly mirrors = new Map<number, Float32Array>();

  constructor() {
    super(code);
    this.makeRoom(GROUPS);
    writeWeights(this.view(WEIGHTS, LONGEST_RUN));
    writeShapes(this.view(SHAPES, SHAPES_LENGTH));
    this.f32.set(planFor(FFT_SIZE), PLAN);
  }

  /** Growing the memory empties every view of it. */
  makeRoom(words: number): void {
    if (words <= this.f32.length) return;
    this.reserve(4 * words);
    this.played = blockRuns(this.view(OUT, LONGEST_RUN));
    this.mirrors.clear();
  }

  /** Takes in a bank's state, and hands the last one's back. A bank that plays alone is never copied. */
  admit(state: Float32Array): void {
    const { guest, mirrors } = this;
    if (state === guest) return;
    if (!mirrors.has(guest.length)) mirrors.set(guest.length, this.view(GROUPS, guest.length));
    guest.set(mirrors.get(guest.length) as Float32Array);
    this.makeRoom(GROUPS + state.length);
    this.f32.set(state, GROUPS);
    this.guest = state;
  }

  /** Whether an oscillator of the admitted state has faded out. If so, its next partial starts with no glide. */
  release(oscillator: number): boolean {
    const at = GROUPS + (oscillator >> 2) * WORDS_PER_GROUP + GAINS + (oscillator & 3);
    if (Math.abs(this.f32[at]) > FAINT) return false;
    this.f32[at] = 0;
    return true;
  }

  run(pairs: number, out: Float32Array, at: number, length: Samples): void {
    const transforms = pairs >= FEWEST_TRANSFORMED.pairs && length >= FEWEST_TRANSFORMED.samples;
    const plan = transforms ? 4 * PLAN : 0;
    this.routines.render(4 * GROUPS, pairs, length, 4 * OUT, 4 * LANES, plan, 4 * SHAPES, 4 * WEIGHTS);
    out.set(this.played.first(length), at);
  }

  private view(start: number, length: number): Float32Array {
    return this.f32.subarray(start, start + length);
  }
}
