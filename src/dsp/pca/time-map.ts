// Variable-duration temporal partitioning (Sandell and Martens 1992, section 2).

import type { Cell } from '../core/unboxed.ts';
import { clamp } from '../core/units.ts';
import type { Envelope } from '../tracks/envelopes.ts';

export const PARTITIONS = 200;
/** These first partitions are one frame each. */
export const ATTACK_PARTITIONS = 80;

const REST = PARTITIONS - ATTACK_PARTITIONS;
/** In a note too short for every partition to have a frame, the middle ones shrink this far before the attack does. */
const LEAST_SWELL = -0.9;

/**
 * Where each partition begins, and the last ends, in a note of so many frames. The paper gives only a picture:
 * here the lengths after the attack are 1 + c·sin², so the decay is at the full rate again.
 */
export function boundariesOf(frames: number): Float64Array {
  const swell = Math.max(LEAST_SWELL, (2 * (frames - PARTITIONS)) / REST);
  const boundaries = new Float64Array(PARTITIONS + 1);
  for (let j = 0; j < PARTITIONS; j++) {
    const rise = j < ATTACK_PARTITIONS ? 0 : Math.sin((Math.PI * (j - ATTACK_PARTITIONS + 0.5)) / REST) ** 2;
    boundaries[j + 1] = boundaries[j] + 1 + swell * rise;
  }
  const scale = frames / boundaries[PARTITIONS];
  return boundaries.map((boundary) => (frames < PARTITIONS ? boundary * scale : Math.round(boundary)));
}

const middlesOf = (boundaries: Float64Array): Float64Array =>
  boundaries.slice(1).map((end, j) => (boundaries[j] + end - 1) / 2);

export const centresOf = (frames: number): Float64Array => middlesOf(boundariesOf(frames));

/**
 * The centres when a note of `from` frames is played in `to`. A flute still rises after the 80 single frames,
 * so the first `kept` frames keep their pace too, as long as they are at most half of the note.
 */
export function stretchedCentres(from: number, to: number, kept: number): Float64Array {
  const [before, after] = [boundariesOf(from), boundariesOf(to)];
  const last = before.findIndex((boundary) => boundary >= Math.min(kept, from / 2, to / 2));
  if (last <= ATTACK_PARTITIONS) return middlesOf(after);
  const scale = (to - before[last]) / (to - after[last]);
  return middlesOf(after.map((boundary, j) => (j <= last ? before[j] : to - scale * (to - boundary))));
}

/** A cubic spline through the partitions' centres. It is local, so a player can read any moment for a few products. */
export class Spline {
  private readonly places = new Uint8Array(4);
  private readonly weights = new Float64Array(4);

  constructor(private readonly centres: Float64Array) {}

  /** Chooses the frame that `read` gives. It may lie between two. */
  seek({ value: frame }: Readonly<Cell>): void {
    const { centres, places, weights } = this;
    let low = 0;
    for (let stride = 128; stride >= 1; stride >>= 1)
      if (low + stride < PARTITIONS - 1 && centres[low + stride] <= frame) low += stride;
    for (let i = 0; i < 4; i++) places[i] = clamp(low - 1 + i, 0, PARTITIONS - 1);
    const width = centres[low + 1] - centres[low];
    const t = Math.max(0, Math.min((frame - centres[low]) / width, 1));
    // Hermite's basis, with each slope taken between the two neighbours.
    const blend = t * t * (3 - 2 * t);
    const leaving = (t * (1 - t) * (1 - t) * width) / (centres[low + 1] - centres[places[0]]);
    const arriving = (t * t * (t - 1) * width) / (centres[places[3]] - centres[low]);
    weights[0] = -leaving;
    weights[1] = 1 - blend - arriving;
    weights[2] = blend + leaving;
    weights[3] = arriving;
  }

  /** Writes the value of each envelope. */
  read(envelopes: readonly Envelope[], out: Float64Array): void {
    const { places, weights } = this;
    for (let k = 0; k < envelopes.length; k++) {
      let sum = 0;
      for (let i = 0; i < 4; i++) sum += weights[i] * envelopes[k][places[i]];
      out[k] = sum;
    }
  }
}
