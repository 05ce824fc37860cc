// Principal components (Sandell and Martens 1992, section 3).

import { dot, energyOf, totalOf } from '../core/statistics.ts';
import { eigenOfProducts } from '../tracks/eigen.ts';

export type Rows = readonly Float64Array[];

export const transposed = (rows: Rows): Float64Array[] =>
  Array.from(rows[0], (_, j) => Float64Array.from(rows, (row) => row[j]));

export const meanRow = (rows: Rows): Float64Array =>
  rows[0].map((_, j) => rows.reduce((sum, row) => sum + row[j], 0) / rows.length);

export const minus = (row: Float64Array, other: Float64Array): Float64Array =>
  row.map((x, j) => x - other[j]);

/** Below this share of the data's size, an axis is rounding error. */
const NOTHING = 1e-12;

/**
 * The eigenvectors of RᵀR, the rows' sums of squares and cross-products, with their eigenvalues, largest first.
 * With fewer rows than columns they come from the smaller RRᵀ.
 */
export function principalAxes(rows: Rows): { axes: Float64Array[]; variances: number[] } {
  const columns = transposed(rows);
  const directions =
    rows.length < columns.length
      ? eigenOfProducts(rows).map(({ vector }) => Float64Array.from(columns, (column) => dot(column, vector)))
      : eigenOfProducts(columns).map(({ vector }) => vector);
  const floor = NOTHING ** 2 * totalOf(rows.map(energyOf));
  const axes: Float64Array[] = [];
  const variances: number[] = [];
  for (const direction of directions) {
    // Products square the rounding error. Two passes of Gram–Schmidt make even the faintest axes orthogonal.
    for (const axis of [...axes, ...axes]) {
      const along = dot(direction, axis);
      for (let j = 0; j < axis.length; j++) direction[j] -= along * axis[j];
    }
    // An eigenvector has no sign of its own; this one keeps the pictures the right way up.
    const scale = (totalOf(direction) < 0 ? -1 : 1) / Math.sqrt(energyOf(direction));
    const axis = direction.map((x) => x * scale);
    const variance = totalOf(rows.map((row) => dot(row, axis) ** 2));
    if (!(variance > floor)) continue;
    axes.push(axis);
    variances.push(variance);
  }
  return { axes, variances };
}

/** By row, and then by axis. */
export const scoresOn = (axes: Rows, rows: Rows): Float64Array[] =>
  rows.map((row) => Float64Array.from(axes, (axis) => dot(row, axis)));

/** The origin, plus each axis times its score. */
export const pointAt = (origin: Float64Array, axes: Rows, scores: Float64Array): Float64Array =>
  origin.map((x, j) => axes.reduce((sum, axis, c) => sum + scores[c] * axis[j], x));

/** `spectral` takes the partials as observations and the partitions as variables; `temporal` is the other way. */
export type Orientation = 'spectral' | 'temporal';

export interface Reduction {
  /** By component: over the partials, and over the partitions. */
  readonly spectra: Rows;
  readonly weightings: Rows;
  /** The share of the variance that the first 1, 2, 3 … components hold. */
  readonly shares: readonly number[];
  /** The share that those kept hold. */
  readonly kept: number;
  readonly rebuilt: Float64Array[];
  /** The numbers in the mean, the spectra and the weightings. */
  readonly stored: number;
}

/** Keeps so many components of a matrix of partials by partitions. */
export function reduce(data: Rows, count: number, orientation: Orientation): Reduction {
  const isSpectral = orientation === 'spectral';
  const rows = isSpectral ? data : transposed(data);
  const mean = meanRow(rows);
  const centred = rows.map((row) => minus(row, mean));
  const { axes: all, variances } = principalAxes(centred);
  const axes = all.slice(0, count);
  const scores = scoresOn(axes, centred);
  const rebuilt = scores.map((score) => pointAt(mean, axes, score));
  const shares = variances.map((_, c) => totalOf(variances.slice(0, c + 1)) / totalOf(variances));
  return {
    spectra: isSpectral ? transposed(scores) : axes,
    weightings: isSpectral ? axes : transposed(scores),
    shares,
    kept: shares[axes.length - 1] ?? (all.length === 0 ? 1 : 0),
    rebuilt: isSpectral ? rebuilt : transposed(rebuilt),
    stored: mean.length + axes.length * (data.length + data[0].length),
  };
}

/**
 * By partial, the factor that keeps it from coming back with more energy than it had. The error is about as
 * large in every partial, which would give the faint ones a buzz. This is not in the paper.
 */
export const trimsFor = (rebuilt: Rows, data: Rows): Float64Array =>
  Float64Array.from(rebuilt, (row, k) => Math.min(1, Math.sqrt(energyOf(data[k]) / (energyOf(row) || 1))));
