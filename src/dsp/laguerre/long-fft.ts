// An FFT of a whole recording, as short FFTs along the rows and columns of a table. In one piece it would need
// more memory for its sines than for the sound, and as long to work them out as to use them.
import FFT from 'fft.js';
import { nextPowerOfTwo, TAU } from '../core/units.ts';
import { preciseFft } from '../fft/fft.ts';
import type { RealFft, Reals } from '../fft/real-fft.ts';

const ROW = 2 ** 14;

/** A transform of complex numbers, paired as fft.js pairs them. */
interface ComplexTransform {
  readonly size: number;
  transform(to: Float64Array, from: Float64Array): void;
  inverseTransform(to: Float64Array, from: Float64Array): void;
}

/** By the definition, for the few points of a size that is no power of two. */
function plainTransform(size: number): ComplexTransform {
  const cosines = Float64Array.from({ length: size * size }, (_, i) => Math.cos((TAU * i) / size));
  const sines = Float64Array.from({ length: size * size }, (_, i) => Math.sin((TAU * i) / size));
  const run = (to: Float64Array, from: Float64Array, sign: number, scale: number): void => {
    for (let k = 0; k < size; k++) {
      let re = 0;
      let im = 0;
      for (let n = 0; n < size; n++) {
        const sine = sign * sines[k * n];
        re += from[2 * n] * cosines[k * n] - from[2 * n + 1] * sine;
        im += from[2 * n] * sine + from[2 * n + 1] * cosines[k * n];
      }
      to[2 * k] = scale * re;
      to[2 * k + 1] = scale * im;
    }
  };
  return {
    size,
    transform: (to, from) => run(to, from, -1, 1),
    inverseTransform: (to, from) => run(to, from, 1, 1 / size),
  };
}

/** Row r of the table is the spectrum of samples r, r + rows, r + 2·rows and so on. */
class TableFft implements RealFft {
  readonly size: number;
  private readonly rows: number;
  private readonly row: Float64Array;
  private readonly column: Float64Array;
  private readonly bins: Float64Array;

  constructor(
    private readonly alongRow: RealFft,
    private readonly downColumn: ComplexTransform,
  ) {
    this.rows = downColumn.size;
    this.size = this.rows * alongRow.size;
    this.row = new Float64Array(alongRow.size);
    this.column = new Float64Array(2 * this.rows);
    this.bins = new Float64Array(2 * this.rows);
  }

  forward(samples: Reals, real: Reals, imaginary: Reals): void {
    const { rows, row, column, bins, size } = this;
    const [reals, imaginaries] = [this.table(), this.table()];
    for (let r = 0; r < rows; r++) {
      for (let n = 0; n < row.length; n++) row[n] = samples[r + n * rows];
      this.alongRow.forward(row, reals[r], imaginaries[r]);
    }
    for (let k = 0; k <= row.length / 2; k++) {
      for (let r = 0; r < rows; r++) {
        column[2 * r] = reals[r][k];
        column[2 * r + 1] = imaginaries[r][k];
      }
      this.twist((-TAU * k) / size);
      this.downColumn.transform(bins, column);
      for (let q = 0, bin = k; q < rows; q++, bin += row.length) {
        const at = Math.min(bin, size - bin);
        real[at] = bins[2 * q];
        imaginary[at] = at === bin ? bins[2 * q + 1] : -bins[2 * q + 1];
      }
    }
  }

  inverse(real: Reals, imaginary: Reals, samples: Reals): void {
    const { rows, row, column, bins, size } = this;
    const [reals, imaginaries] = [this.table(), this.table()];
    for (let k = 0; k <= row.length / 2; k++) {
      for (let q = 0, bin = k; q < rows; q++, bin += row.length) {
        const at = Math.min(bin, size - bin);
        bins[2 * q] = real[at];
        bins[2 * q + 1] = at === bin ? imaginary[at] : -imaginary[at];
      }
      this.downColumn.inverseTransform(column, bins);
      this.twist((TAU * k) / size);
      for (let r = 0; r < rows; r++) {
        reals[r][k] = column[2 * r];
        imaginaries[r][k] = column[2 * r + 1];
      }
    }
    for (let r = 0; r < rows; r++) {
      this.alongRow.inverse(reals[r], imaginaries[r], row);
      for (let n = 0; n < row.length; n++) samples[r + n * rows] = row[n];
    }
  }

  private table(): Float64Array[] {
    return Array.from({ length: this.rows }, () => new Float64Array(this.row.length / 2 + 1));
  }

  /** Turns entry r of the column by r times the angle, for its row's late start. */
  private twist(angle: number): void {
    const { column } = this;
    const stepReal = Math.cos(angle);
    const stepImaginary = Math.sin(angle);
    for (let at = 0, re = 1, im = 0; at < column.length; at += 2) {
      const turned = column[at] * re - column[at + 1] * im;
      column[at + 1] = column[at] * im + column[at + 1] * re;
      column[at] = turned;
      const next = re * stepReal - im * stepImaginary;
      im = re * stepImaginary + im * stepReal;
      re = next;
    }
  }
}

/** The smallest size from `least` up that `longFft` takes. Powers of two alone could double the work. */
export function longFftSize(least: number): number {
  const step = Math.max(4, nextPowerOfTwo(least) / 8);
  return Math.max(1, Math.ceil(least / step)) * step;
}

/** Double precision, for jobs. The size is 1, 3, 5 or 7 times a power of two. */
export function longFft(size: number): RealFft {
  const odd = size / (size & -size);
  if (odd > 1) return new TableFft(longFft(size / odd), plainTransform(odd));
  return size < 4 * ROW ? preciseFft(size) : new TableFft(preciseFft(ROW), new FFT(size / ROW));
}
