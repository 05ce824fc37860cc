// Plays oscillators by inverse FFT, as synthesis/oscillator-shapes.ts explains. Time runs from −1 to 1 over 128 samples.

import { gapOf, inverse } from '../shared/fft';
import { four, mulAdd, settled } from '../shared/vectors';
import { BEND, foldPhase, GAIN, quarterBefore, SLOPE, STEP } from './group';

/** The transform's 256 samples, in bytes. */
const LENGTH: usize = 1024;
/** For each of four oscillators: six complex terms, the first bin, and the place of its shapes. */
const TERMS = memory.data(12 * 16, 16);
const BINS = memory.data(16, 16);
const PLACES = memory.data(16, 16);

/** The minimax fit of sin(πx/2) on [−1, 1], good to the precision of a float. */
const SINE = memory.data<f32>([1.57079629, -0.64596336, 0.0796884805, -0.0046722279, 0.0001508206]);
const HALF_RUN = memory.data<f32>([64]);
const RADIANS_PER_STEP = memory.data<f32>([<f32>((2 * Math.PI * 64) / 4294967296)]);
const RADIANS_PER_BEND = memory.data<f32>([<f32>((Math.PI * 64 * 64) / 4294967296)]);
const MINUS_HALF = memory.data<f32>([-0.5]);
/** The sixth power of time is stood in for by the second and fourth. These are their shares. */
const SIXTH = memory.data<f32>([-0.3535, 1.2727]);
const THIRD = memory.data<f32>([1 / <f32>3]);
const HALF_PLACE = memory.data<i32>([1 << 17]);

function sine(x: v128): v128 {
  const square = f32x4.mul(x, x);
  const upper = mulAdd(mulAdd(square, four(SINE + 16), four(SINE + 12)), square, four(SINE + 8));
  return settled(f32x4.mul(mulAdd(mulAdd(upper, square, four(SINE + 4)), square, four(SINE)), x));
}

/** An odd power's shapes are imaginary, so its term takes a quarter turn more. */
function storeTerm(power: usize, re: v128, im: v128, cos: v128, sin: v128): void {
  const along = f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin));
  const across = mulAdd(re, sin, f32x4.mul(im, cos));
  v128.store(TERMS + 32 * power, power & 1 ? f32x4.neg(across) : along);
  v128.store(TERMS + 32 * power + 16, power & 1 ? along : across);
}

/** Expands (gain + slope·t) · exp(i · (phase + drift·t + curve·t²)), where drift is what the shapes' frequency lacks. */
function findTerms(group: usize): void {
  const bend = v128.load(group, BEND);
  const step = i32x4.add(v128.load(group, STEP), i32x4.shl(bend, 6));
  const bent = i32x4.sub(i32x4.shl(bend, 11), i32x4.shl(bend, 5));
  const phase = i32x4.add(i32x4.add(v128.load(group), i32x4.shl(v128.load(group, STEP), 6)), bent);
  v128.store(BINS, i32x4.shl(i32x4.shr_s(step, 24), 2));
  const place = i32x4.shr_u(i32x4.shl(step, 8), 26);
  v128.store(PLACES, i32x4.add(i32x4.shl(place, 7), i32x4.shl(place, 6)));
  const cos = inline.always(sine(foldPhase(phase)));
  const sin = inline.always(sine(foldPhase(quarterBefore(phase))));

  const rest = i32x4.sub(
    i32x4.shr_u(i32x4.shl(step, 14), 14),
    i32x4.add(four(HALF_PLACE), i32x4.shr_s(bend, 1)),
  );
  const drift = f32x4.mul(f32x4.convert_i32x4_s(rest), four(RADIANS_PER_STEP));
  const curve = f32x4.mul(f32x4.convert_i32x4_s(bend), four(RADIANS_PER_BEND));
  const slope = f32x4.mul(v128.load(group, SLOPE), four(HALF_RUN));
  const gain = f32x4.add(v128.load(group, GAIN), slope);
  v128.store(TERMS, f32x4.mul(gain, cos));
  v128.store(TERMS + 16, f32x4.mul(gain, sin));
  inline.always(storeTerm(1, slope, f32x4.mul(gain, drift), cos, sin));

  // The series of the cosine and sine of drift·t + curve·t², by powers of t.
  const cos2 = f32x4.mul(f32x4.mul(drift, drift), four(MINUS_HALF));
  const cos3 = f32x4.neg(f32x4.mul(drift, curve));
  const cos4 = f32x4.mul(f32x4.mul(curve, curve), four(MINUS_HALF));
  const sin5 = f32x4.mul(cos4, drift);
  const cube = f32x4.mul(f32x4.mul(cos4, curve), four(THIRD));
  const sixth = f32x4.mul(slope, sin5);
  const sin2 = mulAdd(cube, four(SIXTH), curve);
  inline.always(
    storeTerm(
      2,
      f32x4.mul(gain, cos2),
      mulAdd(gain, sin2, mulAdd(slope, drift, f32x4.mul(sixth, four(SIXTH)))),
      cos,
      sin,
    ),
  );
  inline.always(storeTerm(3, mulAdd(gain, cos3, f32x4.mul(slope, cos2)), f32x4.mul(slope, sin2), cos, sin));
  const sin4 = mulAdd(cube, four(SIXTH + 4), f32x4.mul(cos2, curve));
  inline.always(
    storeTerm(
      4,
      mulAdd(gain, cos4, f32x4.mul(slope, cos3)),
      mulAdd(gain, sin4, f32x4.mul(sixth, four(SIXTH + 4))),
      cos,
      sin,
    ),
  );
  inline.always(storeTerm(5, f32x4.mul(slope, cos4), mulAdd(gain, sin5, f32x4.mul(slope, sin4)), cos, sin));
}

function blend(x: v128, a: v128, y: v128, b: v128, z: v128, c: v128): v128 {
  return mulAdd(x, a, mulAdd(y, b, f32x4.mul(z, c)));
}

function addTo(at: usize, value: v128): void {
  v128.store(at, f32x4.add(v128.load(at), value));
}

/** Adds its eight bins to the spectrum. It takes three powers at a time, which is what the registers hold. */
function addOscillator(lane: usize, shapes: usize, lowest: usize): void {
  const shape = shapes + load<usize>(PLACES + lane);
  const bin = lowest + load<usize>(BINS + lane);
  let aLow = v128.load(shape, 0);
  let aHigh = v128.load(shape, 16);
  let bLow = v128.load(shape, 32);
  let bHigh = v128.load(shape, 48);
  let cLow = v128.load(shape, 64);
  let cHigh = v128.load(shape, 80);
  let x = four(TERMS + lane);
  let y = four(TERMS + lane + 32);
  let z = four(TERMS + lane + 64);
  const lowRe = settled(blend(x, aLow, y, bLow, z, cLow));
  const highRe = settled(blend(x, aHigh, y, bHigh, z, cHigh));
  x = four(TERMS + lane + 16);
  y = four(TERMS + lane + 48);
  z = four(TERMS + lane + 80);
  const lowIm = settled(blend(x, aLow, y, bLow, z, cLow));
  const highIm = settled(blend(x, aHigh, y, bHigh, z, cHigh));
  aLow = v128.load(shape, 96);
  aHigh = v128.load(shape, 112);
  bLow = v128.load(shape, 128);
  bHigh = v128.load(shape, 144);
  cLow = v128.load(shape, 160);
  cHigh = v128.load(shape, 176);
  x = four(TERMS + lane + 96);
  y = four(TERMS + lane + 128);
  z = four(TERMS + lane + 160);
  addTo(bin, f32x4.add(lowRe, blend(x, aLow, y, bLow, z, cLow)));
  addTo(bin + 16, f32x4.add(highRe, blend(x, aHigh, y, bHigh, z, cHigh)));
  x = four(TERMS + lane + 112);
  y = four(TERMS + lane + 144);
  z = four(TERMS + lane + 176);
  addTo(bin + gapOf(LENGTH), f32x4.add(lowIm, blend(x, aLow, y, bLow, z, cLow)));
  addTo(bin + gapOf(LENGTH) + 16, f32x4.add(highIm, blend(x, aHigh, y, bHigh, z, cHigh)));
}

/** The spectrum is made where the inverse transform takes it, and overhangs both its ends by a few bins. */
function spectrumOf(plan: usize): usize {
  return plan + 2 * gapOf(LENGTH);
}

export function clearSpectrum(plan: usize): void {
  memory.fill(spectrumOf(plan) - 16, 0, 2 * gapOf(LENGTH));
}

export function spreadGroup(group: usize, shapes: usize, plan: usize): void {
  inline.always(findTerms(group));
  const lowest = spectrumOf(plan) - 12;
  inline.always(addOscillator(0, shapes, lowest));
  inline.always(addOscillator(4, shapes, lowest));
  inline.always(addOscillator(8, shapes, lowest));
  inline.always(addOscillator(12, shapes, lowest));
}

/** What lies beyond a bin at the end of the spectrum, or in it, is the mirror image of what lies within. */
function foldEnd(bin: usize, inwards: isize): void {
  for (let away: isize = 0; abs(away) <= 16; away += inwards) {
    store<f32>(bin + away, load<f32>(bin + away) + load<f32>(bin - away));
    const imaginary = bin + gapOf(LENGTH);
    store<f32>(imaginary + away, load<f32>(imaginary + away) - load<f32>(imaginary - away));
  }
}

/** Writes the 128 samples around time 0, each times its weight. */
export function playSpectrum(plan: usize, weights: usize, out: usize): void {
  foldEnd(spectrumOf(plan), 4);
  foldEnd(spectrumOf(plan) + LENGTH / 2, -4);
  const wave = inverse(plan, LENGTH);
  for (let i: usize = 0; i < LENGTH / 4; i += 16) {
    v128.store(out + i, f32x4.mul(v128.load(wave + i, 768), v128.load(weights + i)));
    v128.store(out + i, f32x4.mul(v128.load(wave + i), v128.load(weights + i, 256)), 256);
  }
}
