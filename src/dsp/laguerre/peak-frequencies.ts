import { type Decibels, dbToGain, type Samples, TAU } from '../core/units.ts';
import type { Regions } from './regions.ts';

/** The frequencies of the peaks that `Regions` finds in a run of spectra a hop apart, as in a phase vocoder. */
export class PeakFrequencies {
  count = 0;
  /** In radians per sample. */
  readonly angles: Float64Array;
  private readonly powers: Float32Array;
  private readonly lastReal: Float32Array;
  private readonly lastImaginary: Float32Array;

  constructor(
    private readonly regions: Regions,
    private readonly hop: Samples,
    private readonly windowSum: number,
  ) {
    this.angles = new Float64Array(regions.bins >> 2);
    this.powers = new Float32Array(regions.bins >> 2);
    this.lastReal = new Float32Array(regions.bins);
    this.lastImaginary = new Float32Array(regions.bins);
  }

  /** A peak's frequency is that of its bin, corrected by how far its phase has run since the last frame. */
  measure(): void {
    const { regions, lastReal, lastImaginary, angles, powers, hop } = this;
    const { real, imaginary, peaks } = regions;
    const binWidth = Math.PI / (regions.bins - 1);
    this.count = regions.find();
    for (let peak = 0; peak < this.count; peak++) {
      const k = peaks[peak];
      const along = real[k] * lastReal[k] + imaginary[k] * lastImaginary[k];
      const across = imaginary[k] * lastReal[k] - real[k] * lastImaginary[k];
      const excess = along === 0 && across === 0 ? 0 : Math.atan2(across, along) - k * binWidth * hop;
      const wrapped = excess - TAU * Math.floor(excess / TAU + 0.5);
      angles[peak] = Math.max(0, Math.min(k * binWidth + wrapped / hop, Math.PI));
      powers[peak] = regions.powers[k];
    }
    lastReal.set(real);
    lastImaginary.set(imaginary);
  }

  /** For a display: at most so many peaks within `range` of the highest, strongest first, as sinusoids. */
  strongest(most: number, range: Decibels): { angle: number; amplitude: number }[] {
    const peaks = Array.from(this.powers.subarray(0, this.count), (power, peak) => ({
      angle: this.angles[peak],
      amplitude: (2 * Math.sqrt(power)) / this.windowSum,
    })).sort((a, b) => b.amplitude - a.amplitude);
    return peaks.slice(0, most).filter(({ amplitude }) => amplitude > peaks[0].amplitude * dbToGain(-range));
  }
}
