// A polyphase rate converter. Its table has a row of taps, a multiple of 16 long, for each fraction of a sample.
import { mulAdd, pairSums } from './shared/vectors';

function sixteen(row: usize, input: usize): v128 {
  const low = mulAdd(v128.load(row), v128.load(input), f32x4.mul(v128.load(row, 16), v128.load(input, 16)));
  const high = f32x4.mul(v128.load(row, 48), v128.load(input, 48));
  return f32x4.add(low, mulAdd(v128.load(row, 32), v128.load(input, 32), high));
}

function dot(table: usize, bytes: usize, rows: i64, input: usize, place: i64): v128 {
  let row = table + bytes * <usize>(((place & 0xffffffff) * rows + 0x80000000) >> 32);
  const end = row + bytes;
  input += 4 * <usize>(place >> 32);
  let sum = f32x4.add(inline.always(sixteen(row, input)), inline.always(sixteen(row + 64, input + 64)));
  for (row += 128, input += 128; row < end; row += 64, input += 64)
    sum = f32x4.add(sum, inline.always(sixteen(row, input)));
  return sum;
}

/**
 * Each output gathers from the inputs that start at its position. `phase` and `step` count in rows.
 * It makes four at a time, and so may write three more than `count`. There are at least 32 taps.
 */
export function gather(
  table: usize,
  taps: usize,
  rows: usize,
  input: usize,
  output: usize,
  count: usize,
  phase: f64,
  step: f64,
): void {
  const perRow = <f64>4294967296 / <f64>rows;
  // In samples, with 32 bits of fraction. Read back from memory, as `held` does.
  store<i64>(output, <i64>(step * perRow));
  const stride = load<i64>(output);
  let place = <i64>(phase * perRow);
  for (const end = output + count * 4; output < end; output += 16, place += 4 * stride) {
    const a = inline.always(dot(table, 4 * taps, rows, input, place));
    const b = inline.always(dot(table, 4 * taps, rows, input, place + stride));
    const c = inline.always(dot(table, 4 * taps, rows, input, place + 2 * stride));
    const d = inline.always(dot(table, 4 * taps, rows, input, place + 3 * stride));
    v128.store(output, pairSums(pairSums(a, b), pairSums(c, d)));
  }
}
