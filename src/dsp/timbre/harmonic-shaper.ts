import { Runs } from '../core/runs.ts';
import type { Partials } from '../frames/partials.ts';
import code, { type Routines } from '../kernels/compiled/harmonics.ts';
import { roundUp, sharedKernel } from '../kernels/kernel.ts';
import { FREE, POST } from '../kernels/post.ts';

const harmonicsKernel = sharedKernel<Routines>(code);

/** Turns what a model predicts into partials. */
export class HarmonicShaper {
  /** The A-weighted power of the partials that were last shaped. */
  power = 0;
  private readonly kernel = harmonicsKernel();
  /** The kernel's memory holds three of these: the levels, the body and the cents. */
  private readonly row: number;
  private readonly flat: Float32Array;
  private amplitudes = new Runs(new Float32Array(0));
  private frequencies = this.amplitudes;

  constructor(most: number) {
    this.row = roundUp(most);
    this.flat = new Float32Array(most);
    this.kernel.reserve(4 * (FREE + 3 * this.row));
  }

  /** Fills in partials whose pitch and count are set. Their levels in dB are `levels` plus `body`. */
  shape(levels: Float32Array, body: Float32Array | undefined, cents: Float32Array, partials: Partials): void {
    const { f32, f64, routines } = this.kernel;
    const { row } = this;
    f32.set(levels, FREE);
    f32.set(body ?? this.flat, FREE + row);
    f32.set(cents, FREE + 2 * row);
    f64[POST] = partials.pitch;
    routines.shape(4 * FREE, 4 * (FREE + row), 4 * (FREE + 2 * row), partials.count);
    this.power = f64[POST];
    // Growth replaces the memory, which empties old views of it.
    if (this.amplitudes.samples.length === 0) {
      this.amplitudes = new Runs(f32.subarray(FREE));
      this.frequencies = new Runs(f32.subarray(FREE + 2 * row));
    }
    // Not `count` of them, or each new count would make a view.
    const length = Math.min(row, partials.amplitudes.length);
    partials.amplitudes.set(this.amplitudes.first(length));
    partials.frequencies.set(this.frequencies.first(length));
  }
}
