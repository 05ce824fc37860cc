import { Cell } from '../../src/dsp/core/unboxed.ts';
import { type Decibels, NEPERS_PER_DECIBEL } from '../../src/dsp/core/units.ts';
import { OFF } from '../shared/gain-curve.ts';

const factor = new Cell();

/** The factor for a node's `gain`, until the next call. */
export function gainOf({ gain }: { readonly gain: Decibels }): Readonly<Cell> {
  factor.value = gain > OFF ? Math.exp(gain * NEPERS_PER_DECIBEL) : 0;
  return factor;
}
