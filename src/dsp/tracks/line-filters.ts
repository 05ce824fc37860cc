// The disentangling filter bank of Kronland-Martinet and Guillemain 1993, section II. The paper gives no
// formula; this one demodulates with a Gaussian, and then solves for what each line leaks into the others.
import { inverse, Matrix } from 'ml-matrix';
import { dot } from '../core/statistics.ts';
import { TAU } from '../core/units.ts';

/** In standard deviations. The window is cut where it has fallen by 88 dB. */
const REACH = 4.5;

/** Each filter passes one line, and has a zero at every other line, at every mirror image, and at 0 Hz. */
export class LineFilters {
  /** The complex amplitude of each line, as last measured. */
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
  private readonly ratios: readonly number[];
  private readonly unmixReal: Float64Array[];
  private readonly unmixImaginary: Float64Array[];
  private readonly mixedReal: Float64Array;
  private readonly mixedImaginary: Float64Array;
  private windowed = new Float64Array(0);

  /** Lines lie at `ratios` times the pitch. `width`, the window's deviation, is in periods of that pitch. */
  constructor(
    ratios: readonly number[],
    private readonly width: number,
  ) {
    this.ratios = [0, ...ratios];
    const response = (distance: number): number => Math.exp(-0.5 * (TAU * width * distance) ** 2);
    // A real signal has each line at ±ω, so the real and the imaginary parts mix apart from each other.
    const unmix = (mirror: number): Float64Array[] => {
      const mixing = new Matrix(
        this.ratios.map((at) =>
          this.ratios.map((line) => response(at - line) + mirror * response(at + line)),
        ),
      );
      if (mirror < 0) mixing.set(0, 0, 1);
      return inverse(mixing)
        .to2DArray()
        .slice(1)
        .map((row) => Float64Array.from(row));
    };
    this.unmixReal = unmix(1);
    this.unmixImaginary = unmix(-1);
    this.real = new Float64Array(ratios.length);
    this.imaginary = new Float64Array(ratios.length);
    this.mixedReal = new Float64Array(this.ratios.length);
    this.mixedImaginary = new Float64Array(this.ratios.length);
  }

  /** Measures around a position in the samples, for a pitch in cycles per sample. Phases are those at that position. */
  measure(samples: Float32Array, centre: number, pitch: number): void {
    const { ratios, mixedReal, mixedImaginary } = this;
    const deviation = this.width / pitch;
    const first = Math.max(0, Math.ceil(centre - REACH * deviation));
    const length = Math.min(samples.length, Math.floor(centre + REACH * deviation) + 1) - first;
    if (length > this.windowed.length) this.windowed = new Float64Array(2 * length);
    const scale = 2 / (deviation * Math.sqrt(TAU));
    for (let n = 0; n < length; n++)
      this.windowed[n] =
        scale * samples[first + n] * Math.exp(-0.5 * ((first + n - centre) / deviation) ** 2);

    for (let k = 0; k < ratios.length; k++) {
      if (ratios[k] * pitch < 0.5)
        this.demodulate(k, TAU * ratios[k] * pitch, length, first + length - 1 - centre);
      else mixedReal[k] = mixedImaginary[k] = 0;
    }
    for (let k = 0; k < this.real.length; k++) {
      this.real[k] = dot(this.unmixReal[k], mixedReal);
      this.imaginary[k] = dot(this.unmixImaginary[k], mixedImaginary);
    }
  }

  /** Goertzel's recurrence, turned back from the last sample, which lies `late` after the centre. */
  private demodulate(k: number, step: number, length: number, late: number): void {
    const { windowed } = this;
    const feedback = 2 * Math.cos(step);
    let last = 0;
    let before = 0;
    for (let n = 0; n < length; n++) {
      const next = windowed[n] - before + feedback * last;
      before = last;
      last = next;
    }
    this.mixedReal[k] = last * Math.cos(step * late) - before * Math.cos(step * (late + 1));
    this.mixedImaginary[k] = before * Math.sin(step * (late + 1)) - last * Math.sin(step * late);
  }
}
