// The conditional forecast of a cluster-weighted model (Jehan 2001, eq. 2.10), from the image that
// dsp/cwm/model-image.ts packs. Counts of inputs, clusters, terms and outputs are in bytes.
import { exponential, logOnePlus } from './shared/exponential';
import { four, held, mulAdd, total } from './shared/vectors';

// An image starts with these counts and settings, and then with where each of its parts lies.
const INPUTS: usize = 0;
const CLUSTERS: usize = 4;
const TERMS: usize = 8;
const GLOBAL_TERMS: usize = 12;
const ROW: usize = 16;
const TAILS: usize = 20;
const LOG_FALLBACK: usize = 24;
const REACH: usize = 28;
const POINT: usize = 32;
const OUTPUTS: usize = 36;
const SHARES: usize = 40;
const DISTANCES: usize = 44;
const OFFSETS: usize = 48;
const WEIGHTS: usize = 52;
const MONOMIALS: usize = 56;
const KERNELS: usize = 60;
const CENTRES: usize = 64;
const ROWS: usize = 68;

const NEGLIGIBLE_SHARE: f32 = 2e-3;
const FARTHEST: f32 = 1e30;

function count(image: usize, field: usize): usize {
  return load<usize>(image + field);
}

function part(image: usize, field: usize): usize {
  return image + load<usize>(image + field);
}

/** Leaves each cluster's distance, and the logarithm of its density as its share. Gives the highest of those. */
function measure(image: usize): f32 {
  const inputs = count(image, INPUTS);
  const point = part(image, POINT) + 4;
  const offsets = part(image, OFFSETS);
  const tails = load<f32>(image, TAILS);
  const steepness = held(tails > 0 ? -0.5 * (tails + <f32>(inputs / 4)) : -0.5);
  const perTail = held(1 / tails);
  const farthest = held(FARTHEST);
  let best = four(image + LOG_FALLBACK);
  let at = part(image, KERNELS);
  for (let k: usize = 0; k < count(image, CLUSTERS); k += 16, at += 16) {
    let distance = f32x4.splat(0);
    for (let row: usize = 0; row < inputs; row += 4) {
      const offset = f32x4.sub(four(point + row), v128.load(at));
      v128.store(offsets + 4 * row, offset);
      let sum = f32x4.mul(offset, v128.load(at, 16));
      at += 32;
      for (let i: usize = 0; i < row; i += 4, at += 16)
        sum = mulAdd(v128.load(at), v128.load(offsets + 4 * i), sum);
      distance = mulAdd(sum, sum, distance);
    }
    distance = f32x4.pmin(distance, farthest);
    v128.store(part(image, DISTANCES) + k, distance);
    if (tails > 0) distance = inline.always(logOnePlus(f32x4.mul(distance, perTail)));
    const density = mulAdd(distance, steepness, v128.load(at));
    v128.store(part(image, SHARES) + k, density);
    best = f32x4.pmax(best, density);
  }
  best = f32x4.pmax(best, f32x4.shuffle(best, best, 2, 3, 0, 1));
  return max(f32x4.extract_lane(best, 0), f32x4.extract_lane(best, 1));
}

function weigh(image: usize): void {
  const best = held(measure(image));
  const lowest = held(-80);
  const negligible = held(NEGLIGIBLE_SHARE);
  const zero = held(0);
  const first = part(image, SHARES);
  const end = first + count(image, CLUSTERS);
  const fallback = inline.always(
    exponential(f32x4.pmax(f32x4.sub(four(image + LOG_FALLBACK), best), lowest)),
  );
  let sum = f32x4.splat(0);
  for (let at = first; at < end; at += 16) {
    const density = inline.always(exponential(f32x4.pmax(f32x4.sub(v128.load(at), best), lowest)));
    // Taking the threshold off, rather than cutting at it, lets a cluster leave without a jump.
    const share = f32x4.pmax(f32x4.sub(density, negligible), zero);
    v128.store(at, share);
    sum = f32x4.add(sum, share);
  }
  const whole = held(total(sum) + f32x4.extract_lane(fallback, 0));
  for (let at = first; at < end; at += 16) v128.store(at, f32x4.div(v128.load(at), whole));
}

/** Adds rows to the outputs, each times its weight, sixteen columns at a time. */
function addRows(rows: usize, row: usize, weights: usize, terms: usize, outputs: usize, wanted: usize): void {
  for (let column: usize = 0; column < wanted; column += 64) {
    const out = outputs + column;
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = rows + column, w = weights; w < weights + terms; at += row, w += 4) {
      const weight = four(w);
      a = mulAdd(weight, v128.load(at), a);
      b = mulAdd(weight, v128.load(at, 16), b);
      c = mulAdd(weight, v128.load(at, 32), c);
      d = mulAdd(weight, v128.load(at, 48), d);
    }
    v128.store(out, f32x4.add(a, v128.load(out)));
    v128.store(out, f32x4.add(b, v128.load(out, 16)), 16);
    v128.store(out, f32x4.add(c, v128.load(out, 32)), 32);
    v128.store(out, f32x4.add(d, v128.load(out, 48)), 48);
  }
}

/** Finds the terms of cluster `k`'s polynomial, times its share. Beyond the model's reach they stop growing. */
function findWeights(image: usize, k: usize): void {
  const inputs = count(image, INPUTS);
  const point = part(image, POINT) + 4;
  const offsets = part(image, OFFSETS);
  const weights = part(image, WEIGHTS);
  const monomials = part(image, MONOMIALS);
  const reach = load<f32>(image, REACH);
  const distance = load<f32>(part(image, DISTANCES) + k);
  const pull: f32 = distance > reach * reach ? reach / sqrt(distance) : 1;
  for (let i: usize = 0, at = part(image, CENTRES) + (k / 2) * inputs; i < inputs; i += 4, at += 8)
    store<f32>(offsets + i, pull * (load<f32>(point + i) - load<f32>(at)) + load<f32>(at, 4));
  store<f32>(weights, load<f32>(part(image, SHARES) + k));
  for (let t: usize = 4, end = count(image, TERMS); t < end; t += 4) {
    const parent = load<f32>(weights + load<usize>(monomials + 2 * t));
    store<f32>(weights + t, parent * load<f32>(offsets + load<usize>(monomials + 2 * t, 4)));
  }
}

/** Predicts at least the first `wanted` bytes of the outputs. The point is a 1, and then the standardised inputs. */
export function predict(image: usize, wanted: usize): void {
  const outputs = part(image, OUTPUTS);
  const row = count(image, ROW);
  const terms = count(image, TERMS);
  const globalTerms = count(image, GLOBAL_TERMS);
  const locals = part(image, ROWS) + (globalTerms / 4) * row;
  for (let column: usize = 0; column < row; column += 16) v128.store(outputs + column, f32x4.splat(0));
  addRows(part(image, ROWS), row, part(image, POINT), globalTerms, outputs, wanted);
  weigh(image);
  for (let k: usize = 0; k < count(image, CLUSTERS); k += 4) {
    if (load<u32>(part(image, SHARES) + k) === 0) continue;
    findWeights(image, k);
    addRows(locals + (k / 4) * (terms / 4) * row, row, part(image, WEIGHTS), terms, outputs, wanted);
  }
}
