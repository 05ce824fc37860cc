import { four } from './vectors';

/** The squares of the curve's corners, and the factor that makes it 1 at 1 kHz. */
const CURVE = memory.data<f32>([
  20.6 * 20.6,
  <f32>12194 * 12194,
  107.7 * 107.7,
  737.9 * 737.9,
  3.50405254e16,
]);

/** The curve of dsp/analysis/weighting.ts. In this order no product leaves the range of a float. */
export function aWeights(frequencies: v128): v128 {
  const square = f32x4.mul(frequencies, frequencies);
  const outer = f32x4.mul(f32x4.add(square, four(CURVE)), f32x4.add(square, four(CURVE + 4)));
  const inner = f32x4.mul(f32x4.add(square, four(CURVE + 8)), f32x4.add(square, four(CURVE + 12)));
  const ends = f32x4.div(f32x4.mul(square, square), outer);
  return f32x4.div(f32x4.mul(f32x4.mul(ends, ends), four(CURVE + 16)), inner);
}
