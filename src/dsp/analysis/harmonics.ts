import type { Seconds } from '../core/units.ts';
import type { Features } from '../frames/features.ts';
import { type Partials, setPartialCount } from '../frames/partials.ts';
import type { Spectrum } from './spectrum.ts';

// How many times the noise a harmonic's peak must be: in this frame alone, or on average over the last few.
// One low threshold would turn chance peaks of a breath into whistling partials.
const OBVIOUS = 6;
const LASTING = 1.6;
const MEMORY: Seconds = 0.03;

/**
 * Splits a spectrum into harmonics and noise, keeping its whole power. The thesis subtracts one spectrum from
 * another (Jehan 2001, eq. 2.4), which goes negative; here the noise is read between the harmonics.
 */
export class Harmonics {
  /** How many were measured. The arrays below hold harmonic k at index k. */
  count = 0;
  /** Without the noise; 0 for a harmonic that does not rise above it. */
  readonly powers: Float32Array;
  /** The power per bin of the noise around each harmonic. */
  readonly floors: Float32Array;
  /** At index k, the power per bin between harmonics k and k + 1. */
  private readonly valleys: Float32Array;
  /** Running means of each peak's share of itself and the noise. */
  private readonly shares: Float32Array;
  private pace = 0;

  constructor(private readonly spectrum: Spectrum) {
    const most = Math.ceil(spectrum.power.length / 4) + 2;
    this.powers = new Float32Array(most);
    this.floors = new Float32Array(most);
    this.valleys = new Float32Array(most);
    this.shares = new Float32Array(most);
  }

  /** Starts on a new spectrum, `elapsed` after the last. */
  begin(elapsed: Seconds): void {
    this.count = 0;
    this.pace = Math.min(1, elapsed / MEMORY);
  }

  /** Measures those of the first `wanted` that it has not yet. */
  measure(wanted: number): void {
    const { power, spacing, padding, bins } = this.spectrum;
    const { powers, floors, valleys, shares, pace, count: done } = this;
    const half = spacing >> 1;
    const count = spacing > 0 ? Math.min(wanted, ((bins - 1 - half) / spacing) | 0) : 0;
    if (count <= done) return;
    this.count = count;
    const reach = Math.max(0, Math.min(half - 3 * padding, half >> 1));
    for (let k = done; k <= count; k++) {
      const middle = k * spacing + half;
      const last = Math.min(middle + reach, bins - 1);
      let sum = 0;
      for (let bin = middle - reach; bin <= last; bin++) sum += power[bin];
      valleys[k] = sum / (last - middle + reach + 1);
    }
    for (let k = done + 1; k <= count; k++) {
      const centre = k * spacing;
      let band = (power[centre - half] + power[centre + half]) / 2;
      for (let bin = centre - half + 1; bin < centre + half; bin++) band += power[bin];
      const noise = (spacing * (valleys[k - 1] + valleys[k])) / 2;
      const peak = (spacing * (power[centre - padding] + power[centre] + power[centre + padding])) / 3;
      const share = peak / (peak + noise + 1e-30);
      shares[k] += pace * (share - shares[k]) + 1e-20;
      const stands = peak > OBVIOUS * noise || shares[k] > LASTING / (LASTING + 1);
      powers[k] = stands && band > noise ? band - noise : 0;
      floors[k] = (band - powers[k]) / spacing;
    }
  }

  /** A harmonic's frequency is the centre of the power around it, drawn to k times the pitch as it sinks in noise. */
  write({ pitch }: Readonly<Features>, count: number, partials: Partials): void {
    const { power, spacing, padding, binWidth } = this.spectrum;
    const reach = Math.min((spacing >> 1) - 1, Math.max(2 * padding, spacing >> 2));
    setPartialCount(partials, count, 'harmonic');
    partials.pitch = pitch;
    for (let k = 1; k <= count; k++) {
      const own = k <= this.count ? this.powers[k] : 0;
      partials.amplitudes[k - 1] = Math.sqrt(own);
      partials.frequencies[k - 1] = k * pitch;
      if (own === 0) continue;
      let moment = 0;
      for (let step = 1; step <= reach; step++)
        moment += step * (power[k * spacing + step] - power[k * spacing - step]);
      const offset = moment / (own + this.floors[k] * spacing);
      partials.frequencies[k - 1] = (k * spacing + offset) * binWidth;
    }
  }
}
