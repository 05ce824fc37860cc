import type { Cell } from '../core/unboxed.ts';
import { type Hertz, TAU } from '../core/units.ts';
import type { LpcFrame } from '../frames/lpc.ts';

/** How the excitation makes up for pre-emphasis: by undoing it, by the paper's two-pole filter, or not at all. */
export const SHAPES = ['de-emphasis', 'resonator', 'flat'] as const;
export type Shape = (typeof SHAPES)[number];

const RESONATOR_WIDTH: Hertz = 1500;
/** At 14 kHz this makes 1/(1 − 0.98z⁻¹). */
export const DE_EMPHASIS_CORNER: Hertz = 45;
/** Undoing pre-emphasis all the way down would turn every consonant into a rumble. */
const NOISE_CORNER: Hertz = 250;
/** The top of the harmonic series, as a share of the rate: 6.5 kHz at 14 kHz. */
export const BAND = 6500 / 14000;

export const poleAt = (corner: Hertz, rate: Hertz): number => Math.exp((-TAU * corner) / rate);

/** The filter on the harmonic series: 1/(1 + a₁z⁻¹ + a₂z⁻²), and then 1/(1 − soft·z⁻¹). */
export class Shaping {
  a1 = 0;
  a2 = 0;
  soft = 0;
  /** The one pole of the noise beside it. */
  noisePole = 0;
  private readonly poles: Readonly<Record<'deEmphasis' | 'noise' | 'radius', number>>;

  constructor(private readonly rate: Hertz) {
    this.poles = {
      deEmphasis: poleAt(DE_EMPHASIS_CORNER, rate),
      noise: poleAt(NOISE_CORNER, rate),
      radius: poleAt(RESONATOR_WIDTH / 2, rate),
    };
  }

  design(shape: Shape, frame: Readonly<LpcFrame>): void {
    const { rate, poles } = this;
    this.a1 = 0;
    this.a2 = 0;
    this.noisePole = 0;
    this.soft = frame.softness > 0 ? Math.exp(-TAU / (frame.softness * rate)) : 0;
    if (!frame.emphasised || shape === 'flat') return;
    this.noisePole = poles.noise;
    if (shape === 'de-emphasis') this.a1 = -poles.deEmphasis;
    else {
      this.a2 = poles.radius * poles.radius;
      // This puts the peak itself on the fundamental, as the angle of so wide a pole would not.
      this.a1 = (-4 * this.a2 * Math.cos((TAU * frame.pitch) / rate)) / (1 + this.a2);
    }
  }

  /** Turns the cosine of a frequency into the power response there. */
  toPower(cell: Cell): void {
    const { a1, a2, soft } = this;
    const cosine = cell.value;
    const twoPole = (1 - a2) * (1 - a2) + a1 * a1 + 2 * cosine * (a1 * (1 + a2) + 2 * a2 * cosine);
    cell.value = 1 / (twoPole * (1 + soft * (soft - 2 * cosine)));
  }
}
