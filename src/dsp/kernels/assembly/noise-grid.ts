// Reads a noise envelope at the points of dsp/synthesis/noise-grid.ts. Arguments are addresses.
import { exponential } from './shared/exponential';
import { POST } from './shared/post';
import { four, mulAdd, reversed, total, within } from './shared/vectors';

const TERMS: usize = 32;
const LAST_POINT: usize = 64;
/** The bytes of one polynomial's values, which reach just past the middle point. */
const ROW: usize = 144;
const DECIBELS = memory.data<f32>([-200, 40]);
const NEPERS_PER_DECIBEL = memory.data<f32>([Mathf.LN10 / 20]);

/** At the far end of the axis, the even polynomials are the same and the odd ones opposite. */
function storeBothEnds(levels: usize, point: usize, even: v128, odd: v128): void {
  v128.store(levels + point, f32x4.add(even, odd));
  v128.store(levels + 4 * LAST_POINT - 12 - point, reversed(f32x4.sub(even, odd)));
}

function findLevels(coefficients: usize, basis: usize, levels: usize): void {
  for (let point: usize = 0; point < ROW; point += 48) {
    let evenA = f32x4.splat(0);
    let evenB = evenA;
    let evenC = evenA;
    let oddA = evenA;
    let oddB = evenA;
    let oddC = evenA;
    for (
      let term = coefficients, at = basis + point;
      term < coefficients + 4 * TERMS;
      term += 8, at += 2 * ROW
    ) {
      const even = four(term);
      const odd = four(term + 4);
      evenA = mulAdd(even, v128.load(at), evenA);
      evenB = mulAdd(even, v128.load(at, 16), evenB);
      evenC = mulAdd(even, v128.load(at, 32), evenC);
      oddA = mulAdd(odd, v128.load(at, ROW), oddA);
      oddB = mulAdd(odd, v128.load(at, ROW + 16), oddB);
      oddC = mulAdd(odd, v128.load(at, ROW + 32), oddC);
    }
    inline.always(storeBothEnds(levels, point, evenA, oddA));
    inline.always(storeBothEnds(levels, point + 16, evenB, oddB));
    inline.always(storeBothEnds(levels, point + 32, evenC, oddC));
  }
}

/** Writes the amplitudes, and to `POST` their power, each weighted by its `audibility`. */
export function sample(coefficients: usize, basis: usize, audibility: usize, amplitudes: usize): void {
  findLevels(coefficients, basis, amplitudes);
  // The last vector has only one point, and must not keep what the last call left in the others.
  v128.store(amplitudes + 4 * LAST_POINT, four(amplitudes + 4 * LAST_POINT));
  let power = f32x4.splat(0);
  for (let point: usize = 0; point <= 4 * LAST_POINT; point += 16) {
    const level = f32x4.mul(within(v128.load(amplitudes + point), DECIBELS), four(NEPERS_PER_DECIBEL));
    const amplitude = inline.always(exponential(level));
    v128.store(amplitudes + point, amplitude);
    power = mulAdd(f32x4.mul(amplitude, amplitude), v128.load(audibility + point), power);
  }
  store<f64>(POST, total(power));
}
