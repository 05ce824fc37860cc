import { type Decibels, gainToDb, type Hertz, NEPERS_PER_DECIBEL, TINY } from '../core/units.ts';

export const FILTER_TYPES = ['lowpass', 'highpass', 'bandpass', 'notch', 'allpass', 'peak'] as const;

export type FilterType = (typeof FILTER_TYPES)[number];

/** As a share of the sample rate. */
const HIGHEST = 0.49;

/** A two-pole state-variable filter with trapezoidal integrators, which stays stable however fast it is swept. */
export class Filter {
  private damping = 1;
  /** How much of each of its three outputs is heard. */
  private high = 0;
  private band = 0;
  private low = 0;
  private bandState = 0;
  private lowState = 0;

  constructor(
    private readonly type: FilterType,
    private readonly sampleRate: Hertz,
  ) {}

  /** `gain` is the height of a peak, and does nothing for the other types. */
  shape({ resonance, gain }: { readonly resonance: number; readonly gain: Decibels }): void {
    const { type } = this;
    const height = type === 'peak' ? Math.exp(gain * NEPERS_PER_DECIBEL) : 1;
    this.damping = 1 / (resonance * Math.sqrt(height));
    this.high = type === 'lowpass' || type === 'bandpass' ? 0 : 1;
    this.low = type === 'highpass' || type === 'bandpass' ? 0 : 1;
    if (type === 'allpass') this.band = -this.damping;
    else this.band = type === 'bandpass' || type === 'peak' ? this.damping * height : 0;
  }

  /** Filters a block, with a cutoff for each sample. Call it after `shape`. */
  process(input: Float32Array, cutoffs: Float32Array, out: Float32Array): void {
    const { damping, sampleRate } = this;
    let { bandState, lowState } = this;
    let warped = 0;
    let scale = 1;
    for (let i = 0; i < out.length; i++) {
      if (i === 0 || cutoffs[i] !== cutoffs[i - 1]) {
        warped = Math.tan(Math.PI * Math.min(HIGHEST, cutoffs[i] / sampleRate));
        scale = 1 / (1 + warped * (warped + damping));
      }
      const high = (input[i] - (warped + damping) * bandState - lowState) * scale;
      const band = warped * high + bandState;
      const low = warped * band + lowState;
      bandState = warped * high + band;
      lowState = warped * band + low;
      out[i] = this.high * high + this.band * band + this.low * low;
    }
    this.bandState = Math.abs(bandState) < TINY ? 0 : bandState;
    this.lowState = Math.abs(lowState) < TINY ? 0 : lowState;
  }

  rest(): void {
    this.bandState = 0;
    this.lowState = 0;
  }

  levelAt(frequency: Hertz, cutoff: Hertz): Decibels {
    const warp = (hertz: Hertz): number => Math.tan(Math.PI * Math.min(HIGHEST, hertz / this.sampleRate));
    const x = warp(frequency) / warp(cutoff);
    return gainToDb(
      Math.hypot(this.low - this.high * x * x, this.band * x) / Math.hypot(1 - x * x, this.damping * x),
    );
  }
}
