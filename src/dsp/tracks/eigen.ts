import { EigenvalueDecomposition } from 'ml-matrix';
import { dot } from '../core/statistics.ts';
import type { Envelope } from './envelopes.ts';

/**
 * The eigenvalues, largest first, and eigenvectors of the matrix of the envelopes' scalar products. The singular
 * value decomposition of ml-matrix would be more exact, but can loop for ever when envelopes repeat.
 */
export function eigenOfProducts(envelopes: readonly Envelope[]): { value: number; vector: Float64Array }[] {
  const products = envelopes.map((a) => envelopes.map((b) => dot(a, b)));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(products, {
    assumeSymmetric: true,
  });
  return realEigenvalues
    .map((value, i) => ({ value, vector: Float64Array.from(eigenvectorMatrix.getColumn(i)) }))
    .sort((a, b) => b.value - a.value);
}
