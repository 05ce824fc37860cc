import { unboxed } from '../core/unboxed.ts';
import type { Hertz, Samples, Seconds, Semitones } from '../core/units.ts';

export const MAX_POLES = 64;

/** Lansky and Steiglitz 1981 recorded, analysed and played at this rate. */
export const PAPER_RATE: Hertz = 14000;

/** A filter is retuned this often, about every millisecond, on its way from one frame to the next. */
export const stepOf = (rate: Hertz): Samples => Math.round((16 * rate) / PAPER_RATE);

/** One moment of a sound, as a source and an all-pole filter 1/D(z). */
export interface LpcFrame {
  /** The sample rate that the filter is meant for. */
  rate: Hertz;
  poles: number;
  /** D(z) as reflection coefficients, which stay stable when they are blended. Those past `poles` are 0. */
  readonly reflections: Float64Array;
  /** Whether the filter was fitted after pre-emphasis, which the excitation must then make up for. */
  emphasised: boolean;
  /** The RMS of what the filter could not predict, as a share of `level`. */
  residual: number;
  /** 0 when there is no pitch. */
  pitch: Hertz;
  /** The RMS of the sound. */
  level: number;
  /** A warp that the frame asks for, on top of the filter's own. It is 0 as measured. */
  shift: Semitones;
  /** One over the corner frequency above which the excitation is to fall away. It is 0 as measured. */
  softness: Seconds;
}

export const silentLpc = (): LpcFrame =>
  unboxed({
    rate: PAPER_RATE,
    poles: 0,
    reflections: new Float64Array(MAX_POLES),
    emphasised: true,
    residual: 1,
    pitch: 0,
    level: 0,
    shift: 0,
    softness: 0,
  });

export function copyLpc(from: Readonly<LpcFrame>, to: LpcFrame): void {
  to.rate = from.rate;
  to.poles = from.poles;
  to.reflections.set(from.reflections);
  to.emphasised = from.emphasised;
  to.residual = from.residual;
  to.pitch = from.pitch;
  to.level = from.level;
  to.shift = from.shift;
  to.softness = from.softness;
}
