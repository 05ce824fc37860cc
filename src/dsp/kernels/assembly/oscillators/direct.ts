// Plays oscillators sample by sample, into a vector for each sample.
import { four, mulAdd, pairSums } from '../shared/vectors';
import { BEND, foldPhase, GAIN, SLOPE, STEP } from './group';

/** The minimax fit of sin(πx/2) on [−1, 1], good to −124 dB. */
const SINE = memory.data<f32>([1.570791, -0.64589285, 0.079434345, -0.0043330953]);

function sine(x: v128, gain: v128): v128 {
  const square = f32x4.mul(x, x);
  const upper = mulAdd(mulAdd(square, four(SINE + 12), four(SINE + 8)), square, four(SINE + 4));
  return f32x4.mul(mulAdd(upper, square, four(SINE)), f32x4.mul(x, gain));
}

export function addGroup(group: usize, lanes: usize, end: usize): void {
  let phase = v128.load(group);
  let step = v128.load(group, STEP);
  let gain = v128.load(group, GAIN);
  const bend = v128.load(group, BEND);
  const slope = v128.load(group, SLOPE);
  for (let at = lanes; at < end; at += 16) {
    v128.store(at, f32x4.add(inline.always(sine(foldPhase(phase), gain)), v128.load(at)));
    phase = i32x4.add(phase, step);
    step = i32x4.add(step, bend);
    gain = f32x4.add(gain, slope);
  }
}

/** Adds the sum of each sample's lanes to `out`, and empties them. */
export function drainLanes(lanes: usize, end: usize, out: usize): void {
  for (let at = lanes, to = out; at < end; at += 64, to += 16) {
    const sums = pairSums(
      pairSums(v128.load(at), v128.load(at, 16)),
      pairSums(v128.load(at, 32), v128.load(at, 48)),
    );
    v128.store(to, f32x4.add(v128.load(to), sums));
  }
  memory.fill(lanes, 0, end - lanes);
}
