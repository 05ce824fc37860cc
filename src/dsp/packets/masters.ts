// Master envelopes (Kronland-Martinet and Guillemain 1993, section III).

import { dot, energyOf, lowestOf, peakOf, smoothed, totalOf } from '../core/statistics.ts';
import { type Decibels, gainToDb, type Seconds } from '../core/units.ts';
import { eigenOfProducts } from '../tracks/eigen.ts';

export const MOST_PACKETS = 16;

const SMOOTHING: Seconds = 0.02;
const FLOOR: Decibels = -60;
/** Left to itself, the greedy choice stops when this share of the energy is unexplained: −35 dB. */
const GOOD_ENOUGH = 10 ** -3.5;
/** Below this share of its own energy, what is left of an envelope is rounding error. */
const SPENT = 1e-10;

/** Smoothed, scaled to its own peak, and in dB, so that a faint partial can be compared with a strong one. */
export function comparable(envelope: Float32Array, hop: Seconds): Float64Array {
  const smooth = smoothed(envelope, Math.floor(SMOOTHING / hop / 2));
  const peak = peakOf(smooth) || 1;
  return smooth.map((value) => Math.max(FLOOR, gainToDb(value / peak)));
}

function symmetric(size: number, cell: (i: number, j: number) => number): number[][] {
  const cells = Array.from({ length: size }, () => new Array<number>(size));
  for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) cells[i][j] = cells[j][i] = cell(i, j);
  return cells;
}

/** The paper's M: the mean distance in dB between each two comparable envelopes. */
export function distanceMatrix(envelopes: readonly Float32Array[], hop: Seconds): number[][] {
  const curves = envelopes.map((envelope) => comparable(envelope, hop));
  return symmetric(curves.length, (i, j) => {
    const [a, b] = [curves[i], curves[j]];
    let sum = 0;
    for (let frame = 0; frame < a.length; frame++) sum += Math.abs(a[frame] - b[frame]);
    return sum / a.length;
  });
}

/** M averaged over a 3 × 3 block that slides down its diagonal, without the zeros on the diagonal itself. */
function diagonalCurve(distances: readonly number[][]): number[] {
  return distances.map((_, k) => {
    const block = [k - 1, k, k + 1].filter((i) => i in distances);
    const sum = totalOf(block.flatMap((i) => block.map((j) => distances[i][j])));
    return sum / Math.max(1, block.length * (block.length - 1));
  });
}

/**
 * The partials that are most like their neighbours. The paper says maxima, but M is a distance, so they are
 * the minima. If more are asked for, each further one is the partial least like those already chosen.
 */
export function diagonalMasters(distances: readonly number[][], count?: number): number[] {
  const curve = diagonalCurve(distances);
  const masters = [...curve.keys()]
    .filter((k) => !(curve[k - 1] <= curve[k]) && !(curve[k + 1] < curve[k]))
    .sort((a, b) => curve[a] - curve[b])
    .slice(0, count ?? MOST_PACKETS);
  while (masters.length < Math.min(count ?? 0, curve.length)) {
    const likeness = distances.map((row, k) =>
      masters.includes(k) ? 1 : -Math.min(...masters.map((master) => row[master])),
    );
    masters.push(lowestOf(likeness));
  }
  return masters.sort((a, b) => a - b);
}

/** Each master in turn is the envelope that takes most from the error. This is not in the paper. */
export function greedyMasters(envelopes: readonly Float32Array[], count?: number): number[] {
  // The scalar products of what the masters so far leave unexplained.
  let left = symmetric(envelopes.length, (i, j) => dot(envelopes[i], envelopes[j]));
  const energies = left.map((row, k) => row[k]);
  const masters: number[] = [];
  while (masters.length < (count ?? MOST_PACKETS)) {
    const changes = left.map((row, k) => (row[k] > SPENT * energies[k] ? -energyOf(row) / row[k] : 0));
    const best = lowestOf(changes);
    if (changes[best] === 0) break;
    masters.push(best);
    const pivot = left[best];
    left = left.map((row, i) => row.map((cell, j) => cell - (pivot[i] * pivot[j]) / pivot[best]));
    if (count === undefined && totalOf(left.map((row, k) => row[k])) < GOOD_ENOUGH * totalOf(energies)) break;
  }
  return masters.sort((a, b) => a - b);
}

/** The paper's α, by partial and then master. Masters can be all but alike, so this uses the pseudo-inverse. */
export function leastSquares(
  envelopes: readonly Float32Array[],
  masters: readonly Float32Array[],
): number[][] {
  const norms = masters.map((master) => Math.sqrt(energyOf(master)) || 1);
  const units = masters.map((master, l) => Float64Array.from(master, (x) => x / norms[l]));
  const modes = eigenOfProducts(units).filter(({ value }) => value > SPENT);
  return envelopes.map((envelope) => {
    const products = units.map((unit) => dot(unit, envelope));
    const scores = modes.map(({ value, vector }) => dot(vector, products) / value);
    return norms.map((norm, l) => totalOf(modes.map(({ vector }, m) => scores[m] * vector[l])) / norm);
  });
}
