import { type Samples, TINY } from '../core/units.ts';
import { MAX_POLES } from '../frames/lpc.ts';
import code, { type Routines } from '../kernels/compiled/warped-filter.ts';
import { checkFits, sharedKernel } from '../kernels/kernel.ts';

const shared = sharedKernel<Routines>(code);

// The table of stages, as in the kernel.
const STAGE = 3;
const SLOPE = 1;
const LAST = 2;
const SIZE = STAGE * (MAX_POLES + 2);
const MOST_SAMPLES = 4096;

/**
 * The filter 1/D(A(z)) in Steiglitz's structure (Lansky and Steiglitz 1981, appendix). The first stage is
 * B(z) = A(z) − d, which has no feed-through, so the loop has no delay-free path.
 */
export class WarpedFilter {
  /** What `tune` heads for. */
  d = 0;
  gain = 1;
  private poles = 0;
  private readonly kernel = shared();
  private readonly stages = new Float64Array(SIZE);
  /** The stages that are in use, and their place in the kernel. */
  private used = this.stages;
  private scratch: Float64Array;

  constructor() {
    this.kernel.reserve(8 * (SIZE + MOST_SAMPLES));
    this.scratch = this.kernel.f64.subarray(0, SIZE);
  }

  /**
   * Heads for gain/D(A(z)), to arrive in `glide` samples, or at once. It must be called again on arrival, and
   * never with fewer poles. The recursion is the appendix's: eq. 4 misprints b′ᵢ₊₁ as b′ᵢ₋₁.
   */
  tune(b: Float64Array, poles: number, glide: Samples): void {
    const { stages, d, gain } = this;
    // The kernel takes the stages in pairs, and at least one pair.
    this.poles = Math.max(2, poles + (poles % 2));
    const size = (this.poles + 2) * STAGE;
    if (size !== this.used.length) {
      this.used = stages.subarray(0, size);
      this.scratch = this.kernel.f64.subarray(0, size);
    }
    // For now the slopes hold the targets, short of their factor c.
    let sum = 0;
    for (let i = poles; i >= 1; i--) {
      sum = b[i] + d * sum;
      stages[(i + 1) * STAGE + SLOPE] = sum;
    }
    stages[STAGE + SLOPE] = gain;
    const c = 1 / (1 + d * sum);
    stages[SLOPE] = d / c;
    const pace = glide > 0 ? 1 / glide : 0;
    for (let at = 0; at < (this.poles + 2) * STAGE; at += STAGE) {
      const target = c * stages[at + SLOPE];
      if (glide === 0 || Math.abs(stages[at]) < TINY) stages[at] = glide === 0 ? target : 0;
      stages[at + SLOPE] = (target - stages[at]) * pace;
      if (Math.abs(stages[at + LAST]) < TINY) stages[at + LAST] = 0;
    }
  }

  /** Filters up to 4096 samples in place. */
  run(samples: Float64Array): void {
    const { f64, routines } = this.kernel;
    checkFits(samples.length, MOST_SAMPLES);
    this.scratch.set(this.used);
    for (let i = 0; i < samples.length; i++) f64[SIZE + i] = samples[i];
    routines.run(this.poles, 8 * SIZE, samples.length);
    for (let i = 0; i < samples.length; i++) samples[i] = f64[SIZE + i];
    this.used.set(this.scratch);
  }
}
