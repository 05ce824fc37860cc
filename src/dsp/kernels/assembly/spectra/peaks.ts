// The loops of dsp/analysis/peaks-over-floor.ts. Arguments are addresses, and lengths in bytes. Each array is
// padded with zeros to a whole vector.

import { POST } from '../shared/post';
import { held, mulAdd, total } from '../shared/vectors';

/** A peak counts towards the floor only up to this many times the floor. */
const CLIP: f32 = 1.5;
/** How many floors are taken off each magnitude. */
const CUT: f32 = 1.35;
/**
 * The harmonics of a low note crowd together and look like a floor. So no more is cut than this many times the
 * lowest floor; what is left uncut counts this much more as noise.
 */
const STEEPEST: f32 = 40;
const UNCUT: f32 = 1.3;

/** Writes the magnitudes times `weights`. `POST` gets the power, and the sum of what it wrote. */
export function toMagnitudes(real: usize, imaginary: usize, weights: usize, length: usize, out: usize): void {
  store<u64>(real + length, 0);
  store<u64>(imaginary + length, 0);
  let power = f32x4.splat(0);
  let sum = power;
  for (let i: usize = 0; i < length; i += 16) {
    const re = v128.load(real + i);
    const im = v128.load(imaginary + i);
    const square = mulAdd(re, re, f32x4.mul(im, im));
    const magnitude = f32x4.mul(v128.load(weights + i), f32x4.sqrt(square));
    v128.store(out + i, magnitude);
    power = f32x4.add(power, square);
    sum = f32x4.add(sum, magnitude);
  }
  store<f64>(POST, total(power));
  store<f64>(POST + 8, total(sum));
}

/** The run holds an even number of bins. */
function clippedSum(from: usize, end: usize, ceiling: v128): f32 {
  let sum = f32x4.splat(0);
  let at = from;
  for (; at + 16 <= end; at += 16) sum = f32x4.add(sum, f32x4.pmin(v128.load(at), ceiling));
  if (at < end) sum = f32x4.add(sum, f32x4.pmin(v128.load64_zero(at), ceiling));
  return total(sum);
}

/** Finds the floor of each block, by clipping the peaks lower and lower. `scratch` has two more places than blocks. */
export function findFloors(
  magnitudes: usize,
  block: usize,
  blocks: usize,
  floors: usize,
  scratch: usize,
): void {
  const sums = scratch + 4;
  const last: usize = 4 * blocks - 4;
  const clip = held(CLIP);
  for (let b: usize = 0; b <= last; b += 4) store<f32>(floors + b, f32.MAX_VALUE / 2);
  for (let pass = 0; pass < 3; pass++) {
    for (let b: usize = 0, at = magnitudes; b <= last; b += 4, at += block)
      store<f32>(sums + b, clippedSum(at, at + block, f32x4.mul(clip, v128.load32_splat(floors + b))));
    store<f32>(sums - 4, load<f32>(sums));
    store<f32>(sums + last + 4, load<f32>(sums + last));
    for (let b: usize = 0; b <= last; b += 4) {
      const around = load<f32>(sums + b - 4) + 2 * load<f32>(sums + b) + load<f32>(sums + b + 4);
      store<f32>(floors + b, around / <f32>block);
    }
  }
}

/**
 * The floor runs straight from the middle of each block to the middle of the next. So `line` starts half a block
 * before the first bin, and takes a block more than the bins, and two floats to finish a vector.
 */
export function drawFloor(floors: usize, block: usize, blocks: usize, line: usize): void {
  let before = load<f32>(floors);
  for (let next: usize = 0, from = line; next <= blocks; next++, from += block) {
    const after = load<f32>(floors + 4 * min(next, blocks - 1));
    const step = f32x4.splat((4 * (after - before)) / <f32>block);
    let floor = f32x4.add(f32x4.splat(before), f32x4.mul(step, f32x4(0, 1, 2, 3)));
    for (let at = from; at < from + block; at += 16) {
      v128.store(at, floor);
      floor = f32x4.add(floor, f32x4.mul(step, f32x4.splat(4)));
    }
    before = after;
  }
}

/** Leaves of the magnitudes what stands above the floor's line, times `weights`. `POST` gets the floor's power. */
export function cutFloor(
  magnitudes: usize,
  line: usize,
  weights: usize,
  length: usize,
  floors: usize,
  blocks: usize,
): void {
  let quietest = load<f32>(floors);
  for (let b: usize = 1; b < blocks; b++) quietest = min(quietest, load<f32>(floors + 4 * b));
  const deepest = held(STEEPEST * quietest);
  const cuts = held(CUT);
  const uncuts = held(UNCUT);
  const zero = held(0);
  let noise = f32x4.splat(0);
  for (let i: usize = 0; i < length; i += 16) {
    const floor = v128.load(line + i);
    const weight = v128.load(weights + i);
    const cut = f32x4.pmin(floor, deepest);
    const excess = f32x4.sub(v128.load(magnitudes + i), f32x4.mul(cut, cuts));
    v128.store(magnitudes + i, f32x4.mul(weight, f32x4.pmax(excess, zero)));
    const left = f32x4.mul(weight, f32x4.add(floor, f32x4.mul(f32x4.sub(floor, cut), uncuts)));
    noise = f32x4.add(noise, f32x4.mul(left, left));
  }
  store<f64>(POST, total(noise));
}
