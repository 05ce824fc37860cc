import type { Hertz } from '../core/units.ts';

function aCurve(frequency: Hertz): number {
  const square = frequency * frequency;
  const ratio = (12194 ** 2 * square * square) / ((square + 20.6 ** 2) * (square + 12194 ** 2));
  return (ratio * ratio) / ((square + 107.7 ** 2) * (square + 737.9 ** 2));
}

const A_AT_1_KHZ = aCurve(1000);

/** The A-weighting of IEC 61672, as a factor of power that is 1 at 1 kHz. */
export const aWeight = (frequency: Hertz): number => aCurve(frequency) / A_AT_1_KHZ;
