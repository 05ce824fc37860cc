import { energyOf, totalOf } from '../core/statistics.ts';
import type { Samples } from '../core/units.ts';
import { type FftBuffer, type SimdFft, simdFft } from '../fft/simd-fft.ts';
import { spectraKernel, spectraScratch } from '../fft/spectra-kernel.ts';
import { sampleWindow, WINDOWS, type WindowName } from '../fft/windows.ts';
import { POST } from '../kernels/post.ts';
import { KernelCopy } from '../kernels/scratch.ts';

const WINDOW = spectraScratch();

/** Transforms samples that lie in the kernel: windowed, with no DC, and padded to `size`. */
export class WindowedFft {
  /** Of the window's weights, whose squares add up to 1. */
  readonly sum: number;
  readonly fft: SimdFft;
  private readonly kernel = spectraKernel();
  private readonly window: KernelCopy;

  constructor(
    name: WindowName,
    readonly length: Samples,
    readonly size: Samples,
  ) {
    const weights = Float32Array.from(sampleWindow(WINDOWS[name], length));
    const norm = Math.sqrt(energyOf(weights));
    const shape = weights.map((weight) => weight / norm);
    this.sum = totalOf(shape);
    this.window = new KernelCopy(WINDOW, shape);
    this.fft = simdFft(size);
  }

  /** Leaves the windowed samples at the transform's `plan`. */
  taper(address: number): void {
    const { f64, routines } = this.kernel;
    f64[POST] = this.sum;
    routines.taper(address, this.window.place(), 4 * this.length, this.fft.plan, 4 * this.size);
  }

  /** Follows `taper`. */
  transform(bins: number): FftBuffer {
    return this.fft.forwardFrom(this.fft.plan, bins);
  }
}
