import { four, mulAdd } from './vectors';

const LN2 = memory.data<f32>([Mathf.LN2]);
const LOG2E = memory.data<f32>([Mathf.LOG2E]);
const ONE = memory.data<f32>([1]);
const EXP_SERIES = memory.data<f32>([1 / <f32>2, 1 / <f32>6, 1 / <f32>24, 1 / <f32>120, 1 / <f32>720]);
const LOG_SERIES = memory.data<f32>([2, 2 / <f32>3, 2 / <f32>5, 2 / <f32>7, 2 / <f32>9]);
/** Adding this rounds a float into its low bits. */
const ROUNDER = memory.data<f32>([12582912]);
const ROOT_HALF = memory.data<f32>([Mathf.SQRT1_2]);

/** Five coefficients, from the constant up. */
function quartic(x: v128, series: usize): v128 {
  const upper = mulAdd(mulAdd(x, four(series + 16), four(series + 12)), x, four(series + 8));
  return mulAdd(mulAdd(upper, x, four(series + 4)), x, four(series));
}

/** Between −87 and 87. A power of two goes straight into the exponent, and Taylor's series gives the rest. */
export function exponential(nepers: v128): v128 {
  const rounded = mulAdd(nepers, four(LOG2E), four(ROUNDER));
  const x = f32x4.sub(nepers, f32x4.mul(f32x4.sub(rounded, four(ROUNDER)), four(LN2)));
  const rest = mulAdd(f32x4.mul(x, x), inline.always(quartic(x, EXP_SERIES)), x);
  return i32x4.add(f32x4.add(rest, four(ONE)), i32x4.shl(rounded, 23));
}

/** ln(1 + x), for x from 0 up. */
export function logOnePlus(x: v128): v128 {
  const sum = f32x4.add(x, four(ONE));
  const doublings = i32x4.shr_s(i32x4.sub(sum, four(ROOT_HALF)), 23);
  const rest = i32x4.sub(sum, i32x4.shl(doublings, 23));
  const ratio = f32x4.div(f32x4.sub(rest, four(ONE)), f32x4.add(rest, four(ONE)));
  const lost = f32x4.div(f32x4.sub(x, f32x4.sub(sum, four(ONE))), sum);
  const fraction = mulAdd(ratio, inline.always(quartic(f32x4.mul(ratio, ratio), LOG_SERIES)), lost);
  return mulAdd(f32x4.convert_i32x4_s(doublings), four(LN2), fraction);
}
