import type { Hertz } from '../core/units.ts';
import code, { type Routines } from '../kernels/compiled/resampler.ts';
import { checkFits, sharedKernel } from '../kernels/kernel.ts';
import { polyphaseRows, type Response } from './windowed-sinc.ts';

const polyphaseKernel = sharedKernel<Routines>(code);

/** The most samples that one call takes or gives. */
export const MOST_CONVERTED = 4096;

// The kernel's memory, in floats: the output, the input with room for its history, and every table made so far.
export const INPUT = MOST_CONVERTED;
const INPUT_ROOM = 2 * MOST_CONVERTED;
let nextTable = INPUT + INPUT_ROOM;

/** A longer run would write over the tables of every converter. */
export function checkRun(inputs: number, outputs: number): void {
  checkFits(inputs, INPUT_ROOM);
  checkFits(outputs, MOST_CONVERTED);
}

const divisorOf = (a: number, b: number): number => (b === 0 ? a : divisorOf(b, a % b));

/** How many rows it takes to convert exactly. */
export const rowsBetween = (from: Hertz, to: Hertz): number => Math.round(to / divisorOf(from, to));

/** A filter in the kernel's memory, with a row of taps for each fraction of a sample. */
export class PolyphaseFilter {
  readonly kernel = polyphaseKernel();
  readonly at = nextTable;

  /** `taps` is a multiple of 16, from 32 up. */
  constructor(
    readonly taps: number,
    readonly rows: number,
    response: Response,
  ) {
    nextTable += (rows + 1) * taps;
    this.kernel.reserve(4 * nextTable);
    this.kernel.f32.set(polyphaseRows(response, taps, rows), this.at);
  }
}
