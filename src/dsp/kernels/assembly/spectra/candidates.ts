// Finds the periods that an autocorrelation suggests. Lags count from the start of `correlation`.

import { POST } from '../shared/post';
import { held } from '../shared/vectors';

/** Enough, even for the highest pitch, to outlast the ringing of a hiss. */
const MOST_MULTIPLES = 32;
/** How far, in periods, a multiple's peak may lie from where it is expected. */
const SEARCH: f64 = 0.12;
/** A peak must have this share of the tallest's height. */
const TALL_ENOUGH: f32 = 0.4;

function valueAt(values: usize, lag: i32): f64 {
  return load<f32>(values + 4 * lag);
}

/** Positive floats are ordered as their bits are, and whole numbers can be chosen between with no branch. */
function highestLag(correlation: usize, first: i32, last: i32): i32 {
  let top = first;
  let height = load<i32>(correlation + 4 * first);
  for (let lag = first + 1; lag <= last; lag++) {
    const bits = load<i32>(correlation + 4 * lag);
    top = select(lag, top, bits > height);
    height = select(bits, height, bits > height);
  }
  return top;
}

/** Noise shifts a single peak, so the period is fitted to the peaks near all of its multiples. */
function periodNear(correlation: usize, lag: i32, last: i32): f64 {
  let period: f64 = lag;
  let moment: f64 = 0;
  let inertia: f64 = 0;
  for (let multiple: f64 = 1; multiple <= MOST_MULTIPLES && multiple * period <= last; multiple++) {
    const reach = multiple === 1 ? 0 : <i32>ceil(period * SEARCH);
    const centre = <i32>(multiple * period + 0.5);
    const top = highestLag(correlation, centre - reach, min(last, centre + reach));
    const height = valueAt(correlation, top);
    const left = height - valueAt(correlation, top - 1);
    const right = height - valueAt(correlation, top + 1);
    if (!(height > 0 && left > 0 && right >= 0)) continue;
    moment += height * multiple * (top + (left - right) / (2 * (left + right)));
    inertia += height * multiple * multiple;
    period = moment / inertia;
  }
  return period;
}

/**
 * A true period repeats at its multiples too. Their mean is steadier in noise than any one of them. Writes the
 * period, that mean, the mean of the odd ones and the weight of them all; or gives false.
 */
function judge(correlation: usize, fading: usize, period: f64, last: i32, out: usize): bool {
  let sum: f64 = 0;
  let weight: f64 = 0;
  let oddSum: f64 = 0;
  let oddWeight: f64 = 0;
  for (let multiple: f64 = 1, odd: f64 = 1; multiple <= MOST_MULTIPLES; multiple++, odd = 1 - odd) {
    const at = <i32>(multiple * period + 0.5);
    if (at > last) break;
    const before = valueAt(correlation, at - 1);
    const middle = valueAt(correlation, at);
    const after = valueAt(correlation, at + 1);
    const shift = multiple * period - at;
    const trust = valueAt(fading, at);
    const height = trust * (middle + 0.5 * shift * (after - before + shift * (after + before - 2 * middle)));
    sum += height;
    weight += trust;
    oddSum += odd * height;
    oddWeight += odd * trust;
  }
  store<f64>(out, period);
  store<f64>(out, sum / weight, 8);
  store<f64>(out, oddSum / oddWeight, 16);
  store<f64>(out, weight, 24);
  return sum > 0 && oddSum > 0;
}

function tallestOf(from: usize, last: usize): f32 {
  let lanes = f32x4.splat(0);
  let at = from;
  for (; at + 12 <= last; at += 16) lanes = f32x4.pmax(lanes, v128.load(at));
  for (; at <= last; at += 4) lanes = f32x4.pmax(lanes, v128.load32_splat(at));
  lanes = f32x4.pmax(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return max(f32x4.extract_lane(lanes, 0), f32x4.extract_lane(lanes, 1));
}

/** Writes four doubles for each of up to `most` candidates, and counts them. `POST` holds the shortest period. */
export function findCandidates(
  correlation: usize,
  fading: usize,
  lags: i32,
  longest: i32,
  out: usize,
  most: i32,
): i32 {
  const shortest = load<f64>(POST);
  const first = <i32>shortest;
  const least = held(TALL_ENOUGH * tallestOf(correlation + 4 * first, correlation + 4 * longest));
  let count = 0;
  for (let start = first; start <= longest; start += 4) {
    const at = correlation + 4 * start;
    const heights = v128.load(at);
    const rises = f32x4.gt(heights, f32x4.pmax(least, v128.load(at - 4)));
    let peaks = i32x4.bitmask(v128.and(rises, f32x4.ge(heights, v128.load(at, 4))));
    for (; peaks !== 0; peaks &= peaks - 1) {
      const lag = start + ctz(peaks);
      if (lag > longest || count === most) return count;
      const period = periodNear(correlation, lag, lags - 2);
      if (period >= shortest && judge(correlation, fading, period, lags - 2, out + 32 * count)) count++;
    }
  }
  return count;
}
