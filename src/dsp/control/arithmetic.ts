import { addBlocks, type Block, multiplyBlocks } from '../core/blocks.ts';
import type { Reals } from '../fft/real-fft.ts';

/** Results stop here, so that a product in a loop cannot overflow. */
const LARGEST = 1e12;

/** What has no answer, such as a division by zero, gives 0. */
function tame(values: Reals): void {
  for (let i = 0; i < values.length; i++)
    values[i] = Number.isNaN(values[i]) ? 0 : Math.max(-LARGEST, Math.min(values[i], LARGEST));
}

export const OPERATIONS = [
  'add',
  'subtract',
  'multiply',
  'divide',
  'power',
  'modulo',
  'min',
  'max',
  'greater',
  'round',
  'distance',
  'saturate',
] as const;

export type Operation = (typeof OPERATIONS)[number];

/** One loop serves numbers and signals: a call for each sample would allocate its result. */
export function calculateEach(operation: Operation, first: Reals, second: Reals, out: Reals): void {
  for (let i = 0; i < out.length; i++) {
    const a = first[i];
    const b = second[i];
    let result: number;
    if (operation === 'add') result = a + b;
    else if (operation === 'subtract') result = a - b;
    else if (operation === 'multiply') result = a * b;
    else if (operation === 'divide') result = b === 0 ? 0 : a / b;
    else if (operation === 'power') result = a ** b;
    else if (operation === 'modulo') result = a - b * Math.floor(a / b);
    else if (operation === 'min') result = Math.min(a, b);
    else if (operation === 'max') result = Math.max(a, b);
    else if (operation === 'greater') result = a > b ? 1 : 0;
    else if (operation === 'round') result = b === 0 ? a : b * Math.round(a / b);
    else if (operation === 'distance') result = Math.abs(a - b);
    else result = b * Math.tanh(a / b);
    out[i] = result;
  }
  tame(out);
}

/** The same over a block. The two that are used most run in SIMD. */
export function calculateAll(operation: Operation, a: Block, b: Block, out: Block): void {
  if (operation === 'multiply') multiplyBlocks(a, b, out);
  else if (operation === 'add') addBlocks(a, b, out);
  else calculateEach(operation, a.samples, b.samples, out.samples);
}

export interface Mapping {
  readonly fromLow: number;
  readonly fromHigh: number;
  readonly low: number;
  readonly high: number;
  readonly curve: 'linear' | 'exponential' | 'logarithmic';
  readonly clip: boolean;
}

/** A curve needs both ends on one side of zero, and is a straight line otherwise. */
export function mapRange(
  input: Reals,
  { fromLow, fromHigh, low, high, curve, clip }: Mapping,
  out: Reals,
): void {
  const isLogarithmic = curve === 'logarithmic' && fromLow * fromHigh > 0;
  const isExponential = curve === 'exponential' && low * high > 0;
  const width = isLogarithmic ? Math.log(fromHigh / fromLow) : fromHigh - fromLow;
  for (let i = 0; i < out.length; i++) {
    const offset = isLogarithmic ? Math.log(Math.max(1e-12, input[i] / fromLow)) : input[i] - fromLow;
    let share = width === 0 ? 0 : offset / width;
    if (clip) share = Math.max(0, Math.min(share, 1));
    out[i] = isExponential ? low * (high / low) ** share : low + (high - low) * share;
  }
  tame(out);
}
