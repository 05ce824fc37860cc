// Sums over envelopes: a partial's amplitude or frequency over time. Kronland-Martinet and Guillemain 1993 call them laws.
import { type Decibels, powerToDb } from '../core/units.ts';

export type Envelope = ArrayLike<number>;

export function dot(a: Envelope, b: Envelope): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const energyOf = (envelope: Envelope): number => dot(envelope, envelope);

export function totalOf(values: Envelope): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function peakOf(envelope: Envelope): number {
  let peak = 0;
  for (let i = 0; i < envelope.length; i++) peak = Math.max(peak, envelope[i]);
  return peak;
}

/** The index of the smallest value. */
export function lowestOf(values: Envelope): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] < values[best]) best = i;
  return best;
}

/** The value that this share of the values lie below, or 0 if there are none. */
export const quantileOf = (values: Envelope, share: number): number =>
  Float64Array.from(values).sort()[Math.floor(share * (values.length - 1))] ?? 0;

/** The root of the summed squares of some amplitudes at one frame. */
export function levelAt(amplitudes: readonly Envelope[], frame: number): number {
  let power = 0;
  for (let k = 0; k < amplitudes.length; k++) power += amplitudes[k][frame] ** 2;
  return Math.sqrt(power);
}

export const levelsOf = (amplitudes: readonly Envelope[]): Float32Array =>
  Float32Array.from({ length: amplitudes[0].length }, (_, frame) => levelAt(amplitudes, frame));

/** The mean over `reach` frames on either side. */
export function smoothed(envelope: Envelope, reach: number): Float64Array {
  return Float64Array.from(envelope, (_, frame) => {
    const [from, to] = [Math.max(0, frame - reach), Math.min(envelope.length, frame + reach + 1)];
    let sum = 0;
    for (let i = from; i < to; i++) sum += envelope[i];
    return sum / (to - from);
  });
}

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
