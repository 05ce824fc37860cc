import { held } from './vectors';

/** The curve of dsp/analysis/weighting.ts. Its constants are written once, at `table`, and take 80 bytes. */
export function writeAWeighting(table: usize): void {
  v128.store(table, held(20.6 * 20.6));
  v128.store(table, held(<f32>12194 * 12194), 16);
  v128.store(table, held(107.7 * 107.7), 32);
  v128.store(table, held(737.9 * 737.9), 48);
  v128.store(table, held(GAIN), 64);
}

/** Makes the weight 1 at 1 kHz. */
const GAIN: f32 = 3.50405254e16;

/** In this order no product leaves the range of a float. */
export function aWeights(frequencies: v128, table: usize): v128 {
  const square = f32x4.mul(frequencies, frequencies);
  const fourth = f32x4.mul(square, square);
  const ends = f32x4.div(
    fourth,
    f32x4.mul(f32x4.add(square, v128.load(table)), f32x4.add(square, v128.load(table, 16))),
  );
  const middle = f32x4.mul(f32x4.add(square, v128.load(table, 32)), f32x4.add(square, v128.load(table, 48)));
  return f32x4.div(f32x4.mul(f32x4.mul(ends, ends), v128.load(table, 64)), middle);
}
