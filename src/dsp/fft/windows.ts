import { type Samples, TAU } from '../core/units.ts';

/** The six windows of Jehan's analyzer~, each over 0 to 1. */
const SHAPES = {
  rectangular: () => 1,
  bartlett: (x) => 1 - Math.abs(2 * x - 1),
  welch: (x) => 1 - (2 * x - 1) ** 2,
  hann: (x) => 0.5 - 0.5 * Math.cos(TAU * x),
  hamming: (x) => 0.54 - 0.46 * Math.cos(TAU * x),
  blackman: (x) => 0.42 - 0.5 * Math.cos(TAU * x) + 0.08 * Math.cos(2 * TAU * x),
} satisfies Record<string, (x: number) => number>;

export type WindowName = keyof typeof SHAPES;

export const WINDOW_NAMES = Object.keys(SHAPES) as WindowName[];

/** A periodic window whose squares add up to 1. */
export function windowOf(name: WindowName, length: Samples): Float32Array {
  const shape = new Float32Array(length);
  let energy = 0;
  for (let i = 0; i < length; i++) {
    shape[i] = SHAPES[name](i / length);
    energy += shape[i] ** 2;
  }
  return shape.map((x) => x / Math.sqrt(energy));
}
