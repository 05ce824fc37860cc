// Sums over a spectrum of power. Arguments are addresses, and counts of bins.
import { POST } from '../shared/post';
import { firstLanes, held, mulAdd, total } from '../shared/vectors';

/** Writes the power twice, scaled so that a full-scale sine adds up to 1, and with no DC. */
export function toPower(
  real: usize,
  imaginary: usize,
  size: i32,
  bins: usize,
  power: usize,
  lines: usize,
): void {
  const scale = held(4 / <f32>size);
  store<f32>(real, 0);
  store<f32>(imaginary, 0);
  for (let i: usize = 0; i < 4 * bins; i += 16) {
    const re = v128.load(real + i);
    const im = v128.load(imaginary + i);
    const both = f32x4.mul(mulAdd(re, re, f32x4.mul(im, im)), scale);
    v128.store(power + i, both);
    v128.store(lines + i, both);
  }
}

/** Moves the bins within `reach` of each harmonic below `end` into it. The noise, as it is just outside, stays. */
export function gatherLines(lines: usize, spacing: usize, reach: usize, end: usize): void {
  for (let centre = lines + 4 * spacing; centre < lines + 4 * end; centre += 4 * spacing) {
    const below = v128.load32_zero(centre - 4 * reach - 4);
    const above = v128.load32_zero(centre + 4 * reach + 4);
    let sum = load<f32>(centre);
    for (let step: usize = 4; step <= 4 * reach; step += 4)
      sum += inline.always(shave(centre - step, below)) + inline.always(shave(centre + step, above));
    store<f32>(centre, sum);
  }
}

/** Cuts a bin down to a ceiling, and gives what it lost. */
function shave(bin: usize, ceiling: v128): f32 {
  const power = load<f32>(bin);
  const kept = f32x4.extract_lane(f32x4.pmin(v128.load32_zero(bin), ceiling), 0);
  store<f32>(bin, kept);
  return power - kept;
}

function sumOf(lines: usize, first: i32, end: i32): f32 {
  let sum = f32x4.splat(0);
  let bin = first;
  for (; bin + 4 < end; bin += 4) sum = f32x4.add(sum, v128.load(lines + 4 * bin));
  return total(f32x4.add(sum, firstLanes(v128.load(lines + 4 * bin), end - bin)));
}

/**
 * Writes the power below each of `count` edges, in Hz, and above the one before. A bin that lies across an edge is
 * shared, unless it is a harmonic. `POST` holds the width of a bin.
 */
export function sumBands(
  lines: usize,
  bins: i32,
  spacing: i32,
  edges: usize,
  count: usize,
  out: usize,
): void {
  const binWidth = load<f64>(POST);
  let bin = 0;
  let carried: f32 = 0;
  for (let band: usize = 0; band < count; band++) {
    const edge = load<f32>(edges + 4 * band) / binWidth + 0.5;
    const end = min(bins, <i32>ceil(edge));
    const last = load<f32>(lines + 4 * end - 4);
    let sum: f32 = 0;
    if (bin < end) {
      sum = carried + sumOf(lines, bin, end - 1);
      carried = last;
      bin = end;
    }
    const beyond = <f32>(bin - edge);
    const share = spacing > 0 && (bin - 1) % spacing === 0 ? floor(beyond + 0.5) : beyond;
    const rest = beyond > 0 ? last * share : 0;
    store<f32>(out + 4 * band, sum + (carried - rest));
    carried = rest;
  }
}

/** Weighs each bin by the nearest entry of a table. `POST` holds the entries for each bin, and gets the sum. */
export function weightedSum(lines: usize, bins: usize, weights: usize): void {
  // With 32 bits of fraction. Read back from memory, as `held` does.
  store<i64>(POST, <i64>ceil(load<f64>(POST) * <f64>4294967296));
  const step = load<i64>(POST);
  let sum: f64 = 0;
  for (let at = lines, place: i64 = 0x80000000; at < lines + 4 * bins; at += 4, place += step)
    sum += load<f32>(at) * load<f32>(weights + 4 * usize(place >> 32));
  store<f64>(POST, sum);
}
