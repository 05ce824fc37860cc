import { totalOf } from '../core/statistics.ts';
import { type Hertz, lerp, powerToDb, type Samples } from '../core/units.ts';
import { fastFft } from '../fft/fft.ts';
import { Periodogram } from '../fft/periodogram.ts';
import { sampleWindow, WINDOWS, type WindowName } from '../fft/windows.ts';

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
  private readonly periodogram: Periodogram;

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
    const shape = sampleWindow(WINDOWS[window], size);
    const scale = 2 / totalOf(shape);
    const scaled = shape.map((weight) => scale * weight);
    this.periodogram = new Periodogram(scaled, fastFft(length));
  }

  /** The result is overwritten by the next call. Each point is the highest bin that it covers, or lies between two. */
  measure(samples: Float32Array): Float32Array {
    const { edges, levels } = this;
    const powers = this.periodogram.measure(samples);
    for (let point = 0; point < levels.length; point++) {
      const centre = (edges[point] + edges[point + 1]) / 2;
      const below = Math.floor(centre);
      let peak = below + 1 < powers.length ? lerp(powers[below], powers[below + 1], centre - below) : 0;
      for (let k = Math.ceil(edges[point]); k < edges[point + 1] && k < powers.length; k++)
        peak = Math.max(peak, powers[k]);
      levels[point] = powerToDb(peak);
    }
    return levels;
  }
}
