import type { Partials } from '../frames.ts';
import code from '../kernels/compiled/harmonics.ts';
import { sharedKernel } from '../kernels/kernel.ts';
import { FREE, POST } from '../kernels/post.ts';

const shared = sharedKernel<{ shape(levels: number, cents: number, count: number): void }>(code);

/** Turns what a model predicts into partials. */
export class HarmonicShaper {
  /** The A-weighted power of the partials that were last shaped. */
  power = 0;
  private readonly kernel = shared();
  /** In words. The levels lie before it. */
  private readonly centsAt: number;

  constructor(most: number) {
    this.centsAt = FREE + most + 4;
    this.kernel.reserve(4 * (this.centsAt + most + 4));
  }

  /** Fills in partials whose pitch and count are set. Their levels in dB are `levels` plus `body`. */
  shape(levels: Float32Array, body: Float64Array | undefined, cents: Float32Array, partials: Partials): void {
    const { f32, f64, routines } = this.kernel;
    const { centsAt } = this;
    const { count, frequencies, amplitudes } = partials;
    for (let k = 0; k < count; k++) {
      f32[FREE + k] = body ? levels[k] + body[k] : levels[k];
      f32[centsAt + k] = cents[k];
    }
    f64[POST] = partials.pitch;
    routines.shape(4 * FREE, 4 * centsAt, count);
    this.power = f64[POST];
    for (let k = 0; k < count; k++) {
      amplitudes[k] = f32[FREE + k];
      frequencies[k] = f32[centsAt + k];
    }
  }
}
