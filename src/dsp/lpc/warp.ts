// The all-pass warp A(z) = (d + z⁻¹)/(1 + dz⁻¹) of Lansky and Steiglitz 1981, eq. 2.
import { clamp, type Hertz, type Semitones } from '../core/units.ts';

/** About 51 semitones either way. */
export const MAX_WARP = 0.9;

/** How far low formants move (eq. 7). */
export const warpToSemitones = (d: number): Semitones => 12 * Math.log2((1 + d) / (1 - d));

/** Eq. 8, solved for d. */
export const semitonesToWarp = (interval: Semitones): number =>
  clamp(Math.tanh((interval * Math.LN2) / 24), -MAX_WARP, MAX_WARP);

/** The same, unboxed, for the audio thread. */
export class Warp {
  interval: Semitones = 0;
  d = 0;
  private known: Semitones = 0;

  /** Brings `d` into line with `interval`. */
  update(): void {
    const { interval } = this;
    if (interval === this.known) return;
    this.known = interval;
    this.d = Math.max(-MAX_WARP, Math.min(Math.tanh((interval * Math.LN2) / 24), MAX_WARP));
  }
}

/** Eq. 6 makes tan(ω/2) scale by a fixed ratio. Nyquist cannot move, so a frequency is held below it. */
const tangent = (frequency: Hertz, rate: Hertz): number =>
  Math.tan(Math.PI * Math.min(frequency / rate, 0.499));

/** The warp that moves a formant exactly from one frequency to another. */
export const warpBetween = (from: Hertz, to: Hertz, rate: Hertz): Semitones =>
  12 * Math.log2(tangent(to, rate) / tangent(from, rate));

/** The cosine of the frequency whose response the warp moves to the frequency with this cosine. */
export const unwarpCosine = (cosine: number, d: number): number =>
  ((1 + d * d) * cosine + 2 * d) / (1 + d * d + 2 * d * cosine);

/** |1/D|² at the frequency with this cosine, by Goertzel's recursion. */
export function powerResponse(b: Float64Array, poles: number, cosine: number): number {
  const twice = 2 * cosine;
  let last = 0;
  let before = 0;
  for (let i = 0; i <= poles; i++) {
    const next = b[i] - before + twice * last;
    before = last;
    last = next;
  }
  const real = last - cosine * before;
  return 1 / (real * real + (1 - cosine * cosine) * before * before + 1e-30);
}
