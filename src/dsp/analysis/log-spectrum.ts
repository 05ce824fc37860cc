import { type Hertz, lerp, powerToDb, type Samples } from '../core/units.ts';
import { fastFft } from '../fft/fft.ts';
import type { RealFft } from '../fft/real-fft.ts';
import { type WindowName, windowOf } from '../fft/windows.ts';

export interface SpectrumOptions {
  readonly window?: WindowName;
  /** Spreads the points evenly in Hz instead. */
  readonly linear?: boolean;
  /** How many times longer the transform is than the window. It keeps a peak between two bins from reading low. */
  readonly padding?: number;
}

/** A spectrum for the eye: dB at frequencies spread evenly in pitch. A full-scale sine reads 0. */
export class LogSpectrum {
  readonly frequencies: Float32Array;
  private readonly levels: Float32Array;
  /** In bins: where each point's share of the axis starts, and where the last one's ends. */
  private readonly edges: Float32Array;
  private readonly fft: RealFft;
  private readonly window: Float32Array;
  private readonly frame: Float32Array;
  private readonly real: Float32Array;
  private readonly imaginary: Float32Array;

  constructor(
    size: Samples,
    sampleRate: Hertz,
    [low, high]: readonly [Hertz, Hertz],
    points: number,
    { window = 'hann', linear = false, padding = 2 }: SpectrumOptions = {},
  ) {
    const frequencyAt = (point: number): Hertz =>
      linear ? lerp(low, high, point / (points - 1)) : low * (high / low) ** (point / (points - 1));
    const length = padding * size;
    this.frequencies = Float32Array.from({ length: points }, (_, i) => frequencyAt(i));
    this.edges = Float32Array.from({ length: points + 1 }, (_, i) =>
      Math.max(0, (frequencyAt(i - 0.5) * length) / sampleRate),
    );
    this.levels = new Float32Array(points);
    this.fft = fastFft(length);
    const shape = windowOf(window, size);
    const area = shape.reduce((sum, x) => sum + x, 0);
    this.window = shape.map((x) => (2 * x) / area);
    this.frame = new Float32Array(length);
    this.real = new Float32Array(length / 2 + 1);
    this.imaginary = new Float32Array(length / 2 + 1);
  }

  /** The result is overwritten by the next call. Each point is the highest bin that it covers, or lies between two. */
  measure(samples: Float32Array): Float32Array {
    const { window, frame, real, imaginary, edges, levels } = this;
    for (let i = 0; i < window.length; i++) frame[i] = samples[i] * window[i];
    this.fft.forward(frame, real, imaginary);
    for (let k = 0; k < real.length; k++) real[k] = real[k] ** 2 + imaginary[k] ** 2;
    for (let point = 0; point < levels.length; point++) {
      const centre = (edges[point] + edges[point + 1]) / 2;
      const below = Math.floor(centre);
      let peak = below + 1 < real.length ? lerp(real[below], real[below + 1], centre - below) : 0;
      for (let k = Math.ceil(edges[point]); k < edges[point + 1] && k < real.length; k++)
        peak = Math.max(peak, real[k]);
      levels[point] = powerToDb(peak);
    }
    return levels;
  }
}
