import { memoize } from '../core/memo.ts';
import { totalOf } from '../core/statistics.ts';
import type { Samples } from '../core/units.ts';
import { spectraKernel, spectraScratch } from '../fft/spectra-kernel.ts';
import { POST } from '../kernels/post.ts';
import { type Area, kernelTable } from '../kernels/scratch.ts';
import { polyphaseRows, windowedSinc } from '../resample/windowed-sinc.ts';

const TAPS = 16;
const PHASES = 1024;
const KAISER_BETA = 7;
const FRAME = spectraScratch();

/** Each row adds up to 1, so that the gain does not ripple with the position. */
const filterTable = memoize(() => {
  const rows = Float32Array.from(polyphaseRows(windowedSinc(1, TAPS / 2, KAISER_BETA), TAPS, PHASES));
  for (let at = 0; at < rows.length; at += TAPS) {
    const sum = totalOf(rows.subarray(at, at + TAPS));
    for (let i = at; i < at + TAPS; i++) rows[i] /= sum;
  }
  return kernelTable(spectraKernel(), rows);
});

/** How much of a frame's middle to take, and the share by which the pitch rises across that. */
export class Stretch {
  length: Samples = 0;
  rise = 0;
}

/** The samples that one analysis looks at. */
export class InputFrame {
  readonly samples: Float32Array;
  /** Where `place` puts them, until another frame is placed. */
  readonly address: number;
  private readonly kernel = spectraKernel();
  private readonly filter = filterTable();
  /** Silence on both sides, for the filter and a bent reading to reach into. */
  private readonly margin: Samples;
  private readonly padded: Float32Array;
  private readonly area: Area;

  constructor(readonly length: Samples) {
    this.margin = TAPS * (1 + Math.ceil(length / 256));
    this.padded = new Float32Array(length + 2 * this.margin);
    this.samples = this.padded.subarray(this.margin, this.margin + length);
    this.area = FRAME.take(this.padded.length);
    this.address = this.area.address + 4 * this.margin;
  }

  place(): void {
    this.area.floats.set(this.padded);
  }

  /** Stretches the middle to fill `slice`, undoing the rise of its pitch. */
  cut({ length, rise }: Stretch, slice: Area): void {
    const { f64, routines } = this.kernel;
    const step = length / slice.length;
    f64[POST] = this.margin - (TAPS / 2 - 1) + this.length / 2 - length * (0.5 + rise / 8);
    f64[POST + 1] = step * (1 + rise / 2);
    f64[POST + 2] = (-step * rise) / slice.length;
    routines.resample(this.area.address, this.filter.address, slice.address, 4 * slice.length);
  }
}
