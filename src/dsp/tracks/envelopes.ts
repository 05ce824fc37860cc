// Sums over envelopes: a partial's amplitude or frequency over time. Kronland-Martinet and Guillemain 1993 call them laws.

import { energyOf, totalOf } from '../core/statistics.ts';
import { type Decibels, powerToDb } from '../core/units.ts';

export type Envelope = ArrayLike<number>;

/** The root of the summed squares of some amplitudes at one frame. */
export function levelAt(amplitudes: readonly Envelope[], frame: number): number {
  let power = 0;
  for (let k = 0; k < amplitudes.length; k++) power += amplitudes[k][frame] ** 2;
  return Math.sqrt(power);
}

export const levelsOf = (amplitudes: readonly Envelope[]): Float32Array =>
  Float32Array.from({ length: amplitudes[0].length }, (_, frame) => levelAt(amplitudes, frame));

/** The sum of some envelopes at one frame, each times its weight. */
export const mixAt = (envelopes: readonly Envelope[], weights: ArrayLike<number>, frame: number): number =>
  envelopes.reduce((sum: number, envelope, k) => sum + weights[k] * envelope[frame], 0);

/** 20·log₁₀(‖result − reference‖ / ‖reference‖). A row that one of them lacks counts as silent. */
export function envelopeError(result: readonly Envelope[], reference: readonly Envelope[]): Decibels {
  let error = 0;
  for (let k = 0; k < Math.max(result.length, reference.length); k++) {
    for (let frame = 0; frame < reference[0].length; frame++)
      error += ((result[k]?.[frame] ?? 0) - (reference[k]?.[frame] ?? 0)) ** 2;
  }
  return powerToDb(error / totalOf(reference.map(energyOf)));
}

/** The envelope with each gap of zeros filled from its nearer end. */
export function heldThroughGaps(envelope: Float32Array): Float32Array {
  const held = envelope.slice();
  let last = -1;
  for (let frame = 0; frame < envelope.length; frame++) {
    if (envelope[frame] === 0) continue;
    const middle = last < 0 ? 0 : Math.ceil((last + frame) / 2);
    held.fill(envelope[last], last + 1, middle).fill(envelope[frame], middle, frame);
    last = frame;
  }
  return last < 0 ? held : held.fill(envelope[last], last);
}

/** In harmonics, for magnitudes from the first harmonic up. */
export function centroidOf(magnitudes: Envelope): number {
  let [moment, sum] = [0, 0];
  for (let k = 0; k < magnitudes.length; k++) {
    moment += (k + 1) * magnitudes[k];
    sum += magnitudes[k];
  }
  return sum > 0 ? moment / sum : 1;
}
