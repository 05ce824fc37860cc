// A bank of sine oscillators, in groups of four and pairs of groups. Arguments are addresses and counts.
import { addGroup, drainLanes } from './oscillators/direct';
import { advance, BEND, GAIN, GROUP, SLOPE, STEP, sounds, TARGET } from './oscillators/group';
import { clearSpectrum, playSpectrum, spreadGroup } from './oscillators/spread';
import { POST } from './shared/post';
import { four, held, heldVector, settled } from './shared/vectors';

/** In cycles per sample. A partial fades out between these, and is never played above them. */
const FADE_FROM: f32 = 0.46;
const FADE_TO: f32 = 0.495;
const INAUDIBLE = memory.data<f32>([1e-9]);
const ONE = memory.data<f32>([1]);
const ROUNDER = memory.data<f64>([6755399441055744]);
/** A steeper glide, which is 14 kHz a second at 48 kHz, bends the phase too far for `spreadGroup`. */
const GENTLE = memory.data<i32>([26000]);

/** Writes `length` samples to `out`. `lanes` is empty scratch. Given a `plan`, it plays what it can by inverse FFT. */
export function render(
  groups: usize,
  pairs: usize,
  length: usize,
  out: usize,
  lanes: usize,
  plan: usize,
  shapes: usize,
  weights: usize,
): void {
  const end = groups + pairs * 2 * GROUP;
  let usesLanes = false;
  if (plan) clearSpectrum(plan);
  for (let group = groups; group < end; group += GROUP) {
    if (!sounds(group)) continue;
    if (plan && i32x4.all_true(i32x4.lt_s(i32x4.abs(v128.load(group, BEND)), four(GENTLE)))) {
      spreadGroup(group, shapes, plan);
    } else {
      addGroup(group, lanes, lanes + length * 16);
      usesLanes = true;
    }
  }
  advance(groups, end, <i32>length);
  if (plan) playSpectrum(plan, weights, out);
  else memory.fill(out, 0, length * 4);
  if (usesLanes) drainLanes(lanes, lanes + length * 16, out);
}

/** Two floats, times a double, as the low two integers. Adding 1.5 × 2⁵² rounds a double into its low word. */
function toSteps(frequencies: v128, stepsPerHertz: v128): v128 {
  return f64x2.add(
    f64x2.mul(f64x2.promote_low_f32x4(frequencies), stepsPerHertz),
    v128.load64_splat(ROUNDER),
  );
}

/**
 * Sets the groups gliding for `length` samples to `count` partials, and the oscillators beyond those to silence.
 * `POST` holds their gain and the sample rate.
 */
export function aim(
  groups: usize,
  pairs: usize,
  frequencies: usize,
  amplitudes: usize,
  count: i32,
  length: i32,
): void {
  const rate = load<f64>(POST + 8);
  const gain = held(<f32>load<f64>(POST));
  const zero = held(0);
  const pace = held(1 / <f32>length);
  const stepsPerHertz = heldVector(f64x2.splat(4294967296 / rate));
  const top = held(FADE_TO * <f32>rate);
  const steepness = held(1 / ((FADE_TO - FADE_FROM) * <f32>rate));
  const lanes = heldVector(i32x4(0, 1, 2, 3));
  for (let i: usize = 0, group = groups; i < 8 * pairs; i += 4, group += GROUP) {
    const hertz = v128.load(frequencies + 4 * i);
    const fade = f32x4.pmin(f32x4.mul(f32x4.sub(top, hertz), steepness), four(ONE));
    const level = f32x4.mul(f32x4.mul(v128.load(amplitudes + 4 * i), gain), fade);
    const given = i32x4.lt_s(lanes, i32x4.splat(count - <i32>i));
    const inBand = v128.and(f32x4.gt(hertz, zero), f32x4.gt(fade, zero));
    const isHeard = v128.and(v128.and(given, inBand), f32x4.gt(f32x4.abs(level), four(INAUDIBLE)));
    const target = settled(v128.and(level, isHeard));
    const upper = toSteps(i64x2.shuffle(hertz, hertz, 1, 1), stepsPerHertz);
    const wanted = i32x4.shuffle(toSteps(hertz, stepsPerHertz), upper, 0, 2, 4, 6);
    // A partial is born at its new frequency and dies at its old one, so that neither is a sweep.
    const isBorn = v128.and(isHeard, f32x4.eq(v128.load(group, GAIN), zero));
    const step = v128.bitselect(wanted, v128.load(group, STEP), isBorn);
    const bend = i32x4.trunc_sat_f32x4_s(f32x4.mul(f32x4.convert_i32x4_s(i32x4.sub(wanted, step)), pace));
    v128.store(group, step, STEP);
    v128.store(group, v128.and(bend, isHeard), BEND);
    v128.store(group, f32x4.mul(f32x4.sub(target, v128.load(group, GAIN)), pace), SLOPE);
    v128.store(group, target, TARGET);
  }
}

/** Ends the glide, and says how many pairs reach to the last that sounds. */
export function arrive(groups: usize, pairs: usize): usize {
  let sounding: usize = 0;
  for (let i: usize = 0; i < 2 * pairs; i++) {
    const group = groups + i * GROUP;
    v128.store(group, v128.load(group, TARGET), GAIN);
    v128.store(group, f32x4.splat(0), SLOPE);
    v128.store(group, f32x4.splat(0), BEND);
    if (v128.any_true(v128.load(group, TARGET))) sounding = (i >> 1) + 1;
  }
  return sounding;
}
