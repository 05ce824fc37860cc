// The cosine transform of a spectrum that fills at most half its bins, by an FFT of half the usual size.
// Arguments are addresses, and lengths in bytes.

import { forward, gapOf } from '../shared/fft';
import { POST } from '../shared/post';
import { held, mulAdd, reversed, total } from '../shared/vectors';

/**
 * Lays out the magnitudes so that the real parts of their transform are the even lags, and the imaginary parts
 * the steps from each odd lag to the next. Gives lag 1, from which those start.
 */
function fold(magnitudes: usize, bins: usize, waves: usize, to: usize, length: usize): f32 {
  const half = held(0.5);
  let first = f32x4.splat(0);
  memory.fill(to + bins, 0, length - 2 * bins + 4);
  for (let k: usize = 0; k < bins; k += 16) {
    const magnitude = v128.load(magnitudes + k);
    const sin = v128.load(waves + 2 * k, 16);
    first = mulAdd(magnitude, v128.load(waves + 2 * k), first);
    v128.store(to + k, f32x4.mul(magnitude, f32x4.sub(half, sin)));
    v128.store(to + length - k - 12, reversed(f32x4.mul(magnitude, f32x4.add(half, sin))));
  }
  return total(first);
}

/**
 * Writes `lags` bytes of the autocorrelation, as shares of lag 0 and of `fading`, and lag 0 itself to `POST`.
 * The first magnitude must be 0. `waves` holds four cosines and four sines, of half a turn over the plan's `length`.
 */
export function correlate(
  magnitudes: usize,
  bins: usize,
  waves: usize,
  plan: usize,
  length: usize,
  fading: usize,
  lags: usize,
  out: usize,
): void {
  let odd = fold(magnitudes, bins, waves, plan, length);
  const evens = forward(plan, length, plan, lags / 8 + 4);
  const odds = evens + gapOf(length);
  store<f32>(odds, odd);
  for (let at = odds + 4; at < odds + lags / 2 + 16; at += 4) {
    odd -= load<f32>(at);
    store<f32>(at, odd);
  }
  store<f64>(POST, load<f32>(evens));
  const whole = v128.load32_splat(evens);
  for (let lag: usize = 0; lag < lags; lag += 16) {
    const both = f32x4.shuffle(
      v128.load64_zero(evens + lag / 2),
      v128.load64_zero(odds + lag / 2),
      0,
      4,
      1,
      5,
    );
    v128.store(out + lag, f32x4.div(both, f32x4.mul(whole, v128.load(fading + lag))));
  }
}
