// The analyser's loops over runs of samples. Arguments are addresses, and lengths in bytes: multiples of 64.

import { POST } from '../shared/post';
import { held, mulAdd, pairSums, settled, total } from '../shared/vectors';

/** The interpolation filter has this many rows of 16 taps. */
const PHASES: f64 = 1024;

/** Four partial sums of the sample at a position, counted from the first tap. */
function taps(samples: usize, filter: usize, position: i64): v128 {
  const x = samples + (usize(position >> 42) << 2);
  const row = filter + (usize(position >> 26) & 0xffc0);
  const a = mulAdd(v128.load(x), v128.load(row), f32x4.mul(v128.load(x, 16), v128.load(row, 16)));
  const b = mulAdd(v128.load(x, 32), v128.load(row, 32), f32x4.mul(v128.load(x, 48), v128.load(row, 48)));
  return settled(f32x4.add(a, b));
}

/** `POST` holds the start, the first step, and what each step adds. */
export function resample(samples: usize, filter: usize, out: usize, length: usize): void {
  const unit = PHASES * <f64>4294967296;
  // In rows, with 32 bits of fraction.
  let position = <i64>((load<f64>(POST) + 0.5 / PHASES) * unit);
  let step = <i64>(load<f64>(POST + 8) * unit);
  // Read back from memory, as `held` does.
  store<i64>(POST, <i64>(load<f64>(POST + 16) * unit * 2));
  const halfGrowth = load<i64>(POST);
  for (let at = out; at < out + length; at += 16) {
    const a = inline.always(taps(samples, filter, position));
    const b = inline.always(taps(samples, filter, position + step));
    const c = inline.always(taps(samples, filter, position + 2 * step));
    const d = inline.always(taps(samples, filter, position + 3 * step));
    v128.store(at, pairSums(pairSums(a, b), pairSums(c, d)));
    position += 4 * step + 3 * halfGrowth;
    step += 2 * halfGrowth;
  }
}

/** Takes away the samples' weighted mean, windows them, and pads them with zeros. `POST` holds the window's sum. */
export function taper(samples: usize, shape: usize, length: usize, out: usize, padded: usize): void {
  let a = f32x4.splat(0);
  let b = a;
  for (let x = samples, w = shape; x < samples + length; x += 64, w += 64) {
    a = f32x4.add(a, mulAdd(v128.load(x), v128.load(w), f32x4.mul(v128.load(x, 16), v128.load(w, 16))));
    b = f32x4.add(
      b,
      mulAdd(v128.load(x, 32), v128.load(w, 32), f32x4.mul(v128.load(x, 48), v128.load(w, 48))),
    );
  }
  const mean = held(total(f32x4.add(a, b)) / <f32>load<f64>(POST));
  for (let x = samples, w = shape, y = out; x < samples + length; x += 64, w += 64, y += 64) {
    v128.store(y, f32x4.mul(f32x4.sub(v128.load(x), mean), v128.load(w)));
    v128.store(y, f32x4.mul(f32x4.sub(v128.load(x, 16), mean), v128.load(w, 16)), 16);
    v128.store(y, f32x4.mul(f32x4.sub(v128.load(x, 32), mean), v128.load(w, 32)), 32);
    v128.store(y, f32x4.mul(f32x4.sub(v128.load(x, 48), mean), v128.load(w, 48)), 48);
  }
  if (padded > length) memory.fill(out + length, 0, padded - length);
}

/** Writes to `POST` the energy, and where it lies from 0 to 1. Every seventh sample is plenty. */
export function weigh(samples: usize, length: usize): void {
  let sum: f64 = 0;
  let sumOfSums: f64 = 0;
  let at = samples;
  for (; at < samples + length; at += 28) {
    const x = <f64>load<f32>(at);
    sum += x * x;
    sumOfSums += sum;
  }
  store<f64>(POST, 7 * (sum + 1e-30));
  store<f64>(POST + 8, (<f64>(at - samples) * sum - 28 * sumOfSums) / (sum + 1e-30) / <f64>length);
}
