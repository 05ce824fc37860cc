// Chooses b so that a note's partials, once warped, are harmonics: θ(ωₖ) ≈ k·Ω₀.
import type { Sound } from '../core/sound.ts';
import { lowestOf, meanOf } from '../core/statistics.ts';
import { type Hertz, TAU } from '../core/units.ts';
import { bOfRatio, LARGEST_B, ratioOf, warpAngle } from './map.ts';
import type { NumberedPartial } from './note-partials.ts';

/** A recorded note with the warp that makes it harmonic. */
export interface FittedNote {
  readonly kind: 'fitted-note';
  readonly sound: Sound;
  /** At the sound's own sample rate. */
  readonly b: number;
  /** Ω₀, in radians per sample. */
  readonly spacing: number;
  /** The number of a partial in the middle of those that were fitted. */
  readonly middle: number;
}

export interface Fit {
  readonly b: number;
  readonly spacing: number;
  /** How far each warped partial lies from its harmonic, in cents. */
  readonly deviations: readonly number[];
  /** Their root mean square. */
  readonly error: number;
}

const CENTS_PER_NEPER = 1200 / Math.LN2;
/** Cents per neper of warp. Where the partials cannot tell two warps apart, the milder one wins. */
const RELUCTANCE = 0.02;
const STEPS = 40;
const ZOOMS = 5;

/** The harmonic series nearest to the partials under one warp. */
export function fitAt(partials: readonly NumberedPartial[], b: number, sampleRate: Hertz): Fit {
  const logs = partials.map(({ number, frequency }) =>
    Math.log(warpAngle((TAU * frequency) / sampleRate, b) / number),
  );
  const mean = meanOf(logs);
  const deviations = logs.map((log) => (log - mean) * CENTS_PER_NEPER);
  return {
    b,
    spacing: Math.exp(mean),
    deviations,
    error: Math.hypot(...deviations) / Math.sqrt(logs.length),
  };
}

/** The least error in cents, by a search over the whole range of b that closes in on its best point. */
export function fitWarp(partials: readonly NumberedPartial[], sampleRate: Hertz): Fit {
  const limit = Math.log(ratioOf(LARGEST_B));
  const fitFor = (warp: number): Fit => fitAt(partials, bOfRatio(Math.exp(warp)), sampleRate);
  let best = 0;
  for (let zoom = 0, step = limit / STEPS; zoom < ZOOMS; zoom++, step /= STEPS) {
    const warps = Array.from({ length: 2 * STEPS + 1 }, (_, i) => best + (i - STEPS) * step);
    const costs = warps.map((warp) =>
      Math.abs(warp) > limit ? Number.POSITIVE_INFINITY : fitFor(warp).error + RELUCTANCE * Math.abs(warp),
    );
    best = warps[lowestOf(costs)];
  }
  return fitFor(best);
}

/** The B of a stiff string, fₖ = k·f₀·√(1 + B·k²), whose low partials stretch as those under this warp do. */
export const inharmonicityOf = (b: number, spacing: number): number =>
  (spacing ** 2 * (1 - ratioOf(-b) ** 2)) / 6;
