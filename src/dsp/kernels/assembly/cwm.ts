// One pass of expectation-maximisation over some rows of data: each row's share in each cluster, and the sums
// that the next parameters are solved from. Clusters and outputs go four to a vector, and NaN is a missing output.
// src/dsp/cwm/em-pass.ts lays out the memory.
import { four, held, mulAdd } from './shared/vectors';

let inputCount: usize = 0;
let termCount: usize = 0;
let outputBytes: usize = 0;
let clusterCount: usize = 0;
let clusterBytes: usize = 0;
/** Pairs of parent and factor, for each term. */
let recipe: usize = 0;
/** Rows of clusters: log weights, means, origins, whitening matrices. */
let kernels: usize = 0;
/** For each cluster, rows of outputs: precisions, log variances, then coefficients. */
let models: usize = 0;
/** For each cluster: weight, first moments, second moments. */
let inputSums: usize = 0;
/** For each cluster, rows of outputs: squares, then for each term its product with the output and with earlier terms. */
let outputSums: usize = 0;
/** Rows of clusters: shares, then terms. */
let shares: usize = 0;
/** Rows of outputs for the row of data in hand: its values, their weights, and those times a term. */
let scratch: usize = 0;

/** A cluster this much less likely, in nats, than the best is not worth a look at the outputs. */
const OUT_OF_REACH: f32 = 40;
const NEGLIGIBLE_SHARE: f32 = 1e-3;

export function setSizes(inputs: usize, terms: usize, paddedOutputs: usize, clusters: usize): void {
  inputCount = inputs;
  termCount = terms;
  outputBytes = paddedOutputs * 4;
  clusterCount = clusters;
  clusterBytes = ((clusters + 3) & ~3) * 4;
}

export function setPlaces(a: usize, b: usize, c: usize, d: usize, e: usize, f: usize, g: usize): void {
  recipe = a;
  kernels = b;
  models = c;
  inputSums = d;
  outputSums = e;
  shares = f;
  scratch = g;
}

function shareOf(cluster: usize): usize {
  return shares + 4 * cluster;
}

/** Writes Jehan 2001, eq. 2.8, as a logarithm, for four clusters. */
function scoreInputs(x: usize, column: usize): void {
  const stride = clusterBytes;
  const size = inputCount * 4;
  const means = kernels + stride + column;
  let row = means + 2 * inputCount * stride;
  let distance = f32x4.splat(0);
  for (let i: usize = 0; i < size; i += 4, row += inputCount * stride) {
    let sum = f32x4.splat(0);
    for (let j: usize = 0, at: usize = 0; j <= i; j += 4, at += stride)
      sum = mulAdd(v128.load(row + at), f32x4.sub(four(x + j), v128.load(means + at)), sum);
    distance = mulAdd(sum, sum, distance);
  }
  v128.store(shares + column, mulAdd(distance, f32x4.splat(-0.5), v128.load(kernels + column)));
}

/** Writes the terms of four clusters' polynomials. */
function writeTerms(x: usize, column: usize): void {
  const stride = clusterBytes;
  const origins = kernels + (1 + inputCount) * stride + column;
  const terms = shares + stride + column;
  v128.store(terms, f32x4.splat(1));
  for (let t: usize = 1; t < termCount; t++) {
    const parent = <usize>load<f32>(recipe + t * 8);
    const factor = <usize>load<f32>(recipe + t * 8, 4);
    const offset = f32x4.sub(four(x + factor * 4), v128.load(origins + factor * stride));
    v128.store(terms + t * stride, f32x4.mul(v128.load(terms + parent * stride), offset));
  }
}

/** Adds one vector's surprise to the total. A missing output's error is NaN, and adds nothing. */
function plusSurprise(total: v128, error: v128, precisions: usize, logVariances: usize): v128 {
  const surprise = f32x4.add(
    f32x4.mul(f32x4.mul(error, error), v128.load(precisions)),
    v128.load(logVariances),
  );
  return f32x4.add(total, v128.and(surprise, f32x4.eq(error, error)));
}

/** Eq. 2.9 as a logarithm, with a diagonal covariance: with 80 outputs the density itself would underflow. */
function outputLikelihood(y: usize, model: usize, terms: usize): f32 {
  const stride = outputBytes;
  const termStride = clusterBytes;
  const termsEnd = terms + termCount * termStride;
  const end = y + stride;
  let total = f32x4.splat(0);
  // Four vectors at a time while they last, since there are too few terms to pay for a loop.
  for (; y + 64 <= end; y += 64, model += 64) {
    let a = v128.load(y);
    let b = v128.load(y, 16);
    let c = v128.load(y, 32);
    let d = v128.load(y, 48);
    let coefficient = model + 2 * stride;
    let at = terms;
    do {
      const term = v128.load32_splat(at);
      a = f32x4.sub(a, f32x4.mul(term, v128.load(coefficient)));
      b = f32x4.sub(b, f32x4.mul(term, v128.load(coefficient, 16)));
      c = f32x4.sub(c, f32x4.mul(term, v128.load(coefficient, 32)));
      d = f32x4.sub(d, f32x4.mul(term, v128.load(coefficient, 48)));
      coefficient += stride;
      at += termStride;
    } while (at < termsEnd);
    total = inline.always(plusSurprise(total, a, model, model + stride));
    total = inline.always(plusSurprise(total, b, model + 16, model + stride + 16));
    total = inline.always(plusSurprise(total, c, model + 32, model + stride + 32));
    total = inline.always(plusSurprise(total, d, model + 48, model + stride + 48));
  }
  for (; y < end; y += 16, model += 16) {
    let error = v128.load(y);
    for (
      let at = terms, coefficient = model + 2 * stride;
      at < termsEnd;
      at += termStride, coefficient += stride
    )
      error = f32x4.sub(error, f32x4.mul(v128.load32_splat(at), v128.load(coefficient)));
    total = inline.always(plusSurprise(total, error, model, model + stride));
  }
  const low = f32x4.extract_lane(total, 0) + f32x4.extract_lane(total, 1);
  return -0.5 * (low + f32x4.extract_lane(total, 2) + f32x4.extract_lane(total, 3));
}

function addTo(at: usize, value: f32): void {
  store<f32>(at, load<f32>(at) + value);
}

function addInputs(x: usize, means: usize, sums: usize, share: f32): void {
  const stride = clusterBytes;
  addTo(sums, share);
  for (let i: usize = 0; i < inputCount; i++) {
    const offset = share * (load<f32>(x + 4 * i) - load<f32>(means + i * stride));
    const row = sums + 4 + 4 * inputCount * (1 + i);
    addTo(sums + 4 + 4 * i, offset);
    for (let j: usize = 0; j <= i; j++)
      addTo(row + 4 * j, offset * (load<f32>(x + 4 * j) - load<f32>(means + j * stride)));
  }
}

function addProduct(sum: usize, a: v128, b: v128): void {
  v128.store(sum, mulAdd(a, b, v128.load(sum)));
}

function addOutputs(y: usize, terms: usize, sums: usize, share: f32): void {
  const stride = outputBytes;
  const termStride = clusterBytes;
  const termsEnd = terms + termCount * termStride;
  const values = scratch;
  const weights = values + stride;
  const weighted = weights + stride;
  const whole = held(share);
  for (let at: usize = 0; at < stride; at += 16) {
    const raw = v128.load(y + at);
    const present = f32x4.eq(raw, raw);
    const value = v128.and(raw, present);
    const weight = v128.and(whole, present);
    v128.store(values + at, value);
    v128.store(weights + at, weight);
    inline.always(addProduct(sums + at, weight, f32x4.mul(value, value)));
  }
  for (let i = terms; i < termsEnd; i += termStride) {
    const term = four(i);
    sums += stride;
    for (let at: usize = 0; at < stride; at += 16) {
      const weight = f32x4.mul(v128.load(weights + at), term);
      v128.store(weighted + at, weight);
      inline.always(addProduct(sums + at, weight, v128.load(values + at)));
    }
    for (let j = terms; j <= i; j += termStride) {
      const other = four(j);
      sums += stride;
      for (let at: usize = 0; at < stride; at += 16)
        inline.always(addProduct(sums + at, v128.load(weighted + at), other));
    }
  }
}

/** Adds the rows to the sums, and gives their log likelihood. The outputs count `outputWeight` times. */
export function pass(inputs: usize, outputs: usize, rowCount: usize, outputWeight: f32): f64 {
  const modelBytes = (2 + termCount) * outputBytes;
  const sumBytes = (1 + (termCount * (termCount + 3)) / 2) * outputBytes;
  let likelihood: f64 = 0;
  for (let row: usize = 0; row < rowCount; row++) {
    const x = inputs + row * inputCount * 4;
    const y = outputs + row * outputBytes;
    for (let column: usize = 0; column < clusterBytes; column += 16) {
      scoreInputs(x, column);
      writeTerms(x, column);
    }
    let nearest: f32 = -Infinity;
    for (let k: usize = 0; k < clusterCount; k++)
      if (load<f32>(shareOf(k)) > nearest) nearest = load<f32>(shareOf(k));

    let best: f32 = -Infinity;
    for (let k: usize = 0; k < clusterCount; k++) {
      const at = shareOf(k);
      let score = load<f32>(at);
      if (score < nearest - OUT_OF_REACH) score = -Infinity;
      else if (outputWeight > 0)
        score += outputWeight * outputLikelihood(y, models + k * modelBytes, at + clusterBytes);
      store<f32>(at, score);
      if (score > best) best = score;
    }
    let total: f32 = 0;
    for (let k: usize = 0; k < clusterCount; k++) {
      const behind = load<f32>(shareOf(k)) - best;
      const share: f32 = behind < -8 ? 0 : Mathf.exp(behind);
      store<f32>(shareOf(k), share);
      total += share;
    }
    likelihood += best + Mathf.log(total);
    for (let k: usize = 0; k < clusterCount; k++) {
      const share = load<f32>(shareOf(k)) / total;
      if (share < NEGLIGIBLE_SHARE) continue;
      addInputs(
        x,
        kernels + clusterBytes + 4 * k,
        inputSums + k * (1 + inputCount * (1 + inputCount)) * 4,
        share,
      );
      addOutputs(y, shareOf(k) + clusterBytes, outputSums + k * sumBytes, share);
    }
  }
  return likelihood;
}
