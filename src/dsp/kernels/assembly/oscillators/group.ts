// Four oscillators make a group, which holds a vector of their phases and then one of each of these. Phases are
// 32-bit integers, so they wrap for free and never drift.
import { four, mulAdd } from '../shared/vectors';

export const STEP: usize = 16;
export const BEND: usize = 32;
export const GAIN: usize = 48;
export const SLOPE: usize = 64;
export const TARGET: usize = 80;
export const GROUP: usize = 96;

const QUARTER = memory.data<i32>([1 << 30]);
const PER_QUARTER = memory.data<f32>([1 / <f32>(1 << 30)]);

/** Folding a phase into a triangle leaves x from −1 to 1, where sin(πx/2) is minus the phase's cosine. */
export function foldPhase(phase: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(i32x4.sub(i32x4.abs(phase), four(QUARTER))), four(PER_QUARTER));
}

export function quarterBefore(phase: v128): v128 {
  return i32x4.sub(phase, four(QUARTER));
}

export function sounds(group: usize): bool {
  return v128.any_true(v128.or(v128.load(group, GAIN), v128.load(group, SLOPE)));
}

/** A pair of groups that is silent stands still. */
export function advance(groups: usize, end: usize, length: i32): void {
  v128.store(0, i32x4(length, (length * (length - 1)) / 2, reinterpret<i32>(<f32>length), 0));
  const samples = four(0);
  const bends = four(4);
  const duration = four(8);
  for (let pair = groups; pair < end; pair += 2 * GROUP) {
    if (!sounds(pair) && !sounds(pair + GROUP)) continue;
    for (let group = pair; group <= pair + GROUP; group += GROUP) {
      const step = v128.load(group, STEP);
      const bend = v128.load(group, BEND);
      v128.store(
        group,
        i32x4.add(v128.load(group), i32x4.add(i32x4.mul(step, samples), i32x4.mul(bend, bends))),
      );
      v128.store(group, i32x4.add(step, i32x4.mul(bend, samples)), STEP);
      v128.store(group, mulAdd(v128.load(group, SLOPE), duration, v128.load(group, GAIN)), GAIN);
    }
  }
}
