// Jehan 2001, eq. 3.1: α = 1 is all of `a`.

import { aWeight } from '../analysis/weighting.ts';
import { Cell } from '../core/unboxed.ts';
import { lerp } from '../core/units.ts';
import type { NoiseEnvelope } from '../frames/noise.ts';
import { type Partials, setPartialCount } from '../frames/partials.ts';

/** −70 dB of the strongest. A partial that one side lacks is blended with this, as silence has no level in dB. */
const FLOOR = 3e-4;

export interface Mix {
  readonly alpha: number;
}

const sounds = (partials: Readonly<Partials>, k: number): boolean =>
  k < partials.count && partials.frequencies[k] > 0;

export const between = (a: number, b: number, alpha: number): number => b * (a / b) ** alpha;

export function findFloor(a: Readonly<Partials>, b: Readonly<Partials>, floor: Cell): void {
  let least = 1e-12;
  for (let k = 0; k < a.count || k < b.count; k++) {
    if (sounds(a, k)) least = Math.max(least, FLOOR * Math.abs(a.amplitudes[k]));
    if (sounds(b, k)) least = Math.max(least, FLOOR * Math.abs(b.amplitudes[k]));
  }
  floor.value = least;
}

/** Whether an index means the same partial in both. */
export const pairByIndex = (a: Readonly<Partials>, b: Readonly<Partials>): boolean =>
  a.layout === b.layout && (a.layout === 'harmonic' || a.layout === 'bands');

const lowest = new Cell();

/** Blends levels in dB and frequencies in cents, index by index. */
export function morphByIndex(
  a: Readonly<Partials>,
  b: Readonly<Partials>,
  { alpha }: Mix,
  out: Partials,
): void {
  const count = Math.max(a.count, b.count);
  setPartialCount(out, count, a.layout);
  const bothPitched = a.pitch > 0 && b.pitch > 0;
  out.pitch = bothPitched ? between(a.pitch, b.pitch, alpha) : a.pitch || b.pitch;
  findFloor(a, b, lowest);
  const floor = lowest.value;
  for (let k = 0; k < count; k++) {
    const inA = sounds(a, k) ? Math.abs(a.amplitudes[k]) : 0;
    const inB = sounds(b, k) ? Math.abs(b.amplitudes[k]) : 0;
    out.amplitudes[k] = Math.max(0, between(inA + floor, inB + floor, alpha) - floor);
    if (inA > 0 && inB > 0) {
      out.frequencies[k] = between(a.frequencies[k], b.frequencies[k], alpha);
    } else {
      const only = inA > 0 || k >= b.count ? a : b;
      out.frequencies[k] = only.frequencies[k] * (bothPitched ? out.pitch / only.pitch : 1);
    }
  }
}

function measureLoudness({ count, frequencies, amplitudes }: Readonly<Partials>, loudness: Cell): void {
  let power = 0;
  for (let k = 0; k < count; k++)
    power += aWeight(Math.max(0, frequencies[k])) * amplitudes[k] * amplitudes[k];
  loudness.value = Math.sqrt(power);
}

const MOST_MAKE_UP = 30;
const [ofA, ofB, ofBlend] = [new Cell(), new Cell(), new Cell()];

/** Blending in dB sinks wherever the two spectra differ. This puts the loudness back between theirs. */
export function evenOut(a: Readonly<Partials>, b: Readonly<Partials>, { alpha }: Mix, out: Partials): void {
  measureLoudness(a, ofA);
  measureLoudness(b, ofB);
  measureLoudness(out, ofBlend);
  const gain = Math.min(MOST_MAKE_UP, lerp(ofB.value, ofA.value, alpha) / (ofBlend.value + 1e-20));
  for (let k = 0; k < out.count; k++) out.amplitudes[k] *= gain;
}

export function morphNoise(
  a: Readonly<NoiseEnvelope>,
  b: Readonly<NoiseEnvelope>,
  { alpha }: Mix,
  { coefficients }: NoiseEnvelope,
): void {
  for (let k = 0; k < coefficients.length; k++)
    coefficients[k] = lerp(b.coefficients[k], a.coefficients[k], alpha);
}
