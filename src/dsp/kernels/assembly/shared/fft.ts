// A real FFT: a complex one of half the length, and a pass that untangles the even samples from the odd.
// A `plan` is the address of two buffers and three tables, as dsp/fft/simd-fft.ts lays them out. Bins are their real
// parts, and a gap further on their imaginary parts. Lengths are those of the samples, in bytes.
import { productIm, productRe, transformLanes } from './butterflies';
import { held, reversed, storeTransposed } from './vectors';

export function gapOf(length: usize): usize {
  return length / 2 + 192;
}

/** Works on four butterflies side by side, and leaves a transform in each lane for the later passes. */
function firstPass(from: usize, to: usize, quarter: usize, twiddles: usize): void {
  for (let a = from, y = to, w = twiddles; a < from + quarter; a += 32, y += 128, w += 96) {
    const aLow = v128.load(a);
    const cLow = v128.load(a + 2 * quarter);
    const aHigh = v128.load(a, 16);
    const cHigh = v128.load(a + 2 * quarter, 16);
    const bLow = v128.load(a + quarter);
    const dLow = v128.load(a + 3 * quarter);
    const bHigh = v128.load(a + quarter, 16);
    const dHigh = v128.load(a + 3 * quarter, 16);
    const sumRe = realsOf(f32x4.add(aLow, cLow), f32x4.add(aHigh, cHigh));
    const sumIm = imaginariesOf(f32x4.add(aLow, cLow), f32x4.add(aHigh, cHigh));
    const lessRe = realsOf(f32x4.sub(aLow, cLow), f32x4.sub(aHigh, cHigh));
    const lessIm = imaginariesOf(f32x4.sub(aLow, cLow), f32x4.sub(aHigh, cHigh));
    const oddRe = realsOf(f32x4.add(bLow, dLow), f32x4.add(bHigh, dHigh));
    const oddIm = imaginariesOf(f32x4.add(bLow, dLow), f32x4.add(bHigh, dHigh));
    const turnRe = realsOf(f32x4.sub(bLow, dLow), f32x4.sub(bHigh, dHigh));
    const turnIm = imaginariesOf(f32x4.sub(bLow, dLow), f32x4.sub(bHigh, dHigh));
    const re1 = f32x4.add(lessRe, turnIm);
    const im1 = f32x4.sub(lessIm, turnRe);
    const re2 = f32x4.sub(sumRe, oddRe);
    const im2 = f32x4.sub(sumIm, oddIm);
    const re3 = f32x4.sub(lessRe, turnIm);
    const im3 = f32x4.add(lessIm, turnRe);
    inline.always(
      storeTransposed(
        y,
        32,
        f32x4.add(sumRe, oddRe),
        productRe(re1, im1, v128.load(w), v128.load(w, 16)),
        productRe(re2, im2, v128.load(w, 32), v128.load(w, 48)),
        productRe(re3, im3, v128.load(w, 64), v128.load(w, 80)),
      ),
    );
    inline.always(
      storeTransposed(
        y + 16,
        32,
        f32x4.add(sumIm, oddIm),
        productIm(re1, im1, v128.load(w), v128.load(w, 16)),
        productIm(re2, im2, v128.load(w, 32), v128.load(w, 48)),
        productIm(re3, im3, v128.load(w, 64), v128.load(w, 80)),
      ),
    );
  }
}

function realsOf(low: v128, high: v128): v128 {
  return f32x4.shuffle(low, high, 0, 2, 4, 6);
}

function imaginariesOf(low: v128, high: v128): v128 {
  return f32x4.shuffle(low, high, 1, 3, 5, 7);
}

/** Turns the half-length transform into the real one, for the first and last `reach` bytes of its bins. */
function untangle(real: usize, imaginary: usize, last: usize, reach: usize, turns: usize): void {
  const half = held(0.5);
  store<f32>(real + last, load<f32>(real));
  store<f32>(imaginary + last, load<f32>(imaginary));
  store<f32>(imaginary + last / 2, -load<f32>(imaginary + last / 2));
  for (let k: usize = 0; k < reach; k += 16) {
    const mirror = last - k - 12;
    const re = v128.load(real + k);
    const im = v128.load(imaginary + k);
    const farRe = reversed(v128.load(real + mirror));
    const farIm = reversed(v128.load(imaginary + mirror));
    const evenRe = f32x4.mul(f32x4.add(re, farRe), half);
    const evenIm = f32x4.mul(f32x4.sub(im, farIm), half);
    const cos = v128.load(turns + 2 * k);
    const sin = v128.load(turns + 2 * k, 16);
    const oddRe = productRe(f32x4.add(im, farIm), f32x4.sub(farRe, re), cos, sin);
    const oddIm = productIm(f32x4.add(im, farIm), f32x4.sub(farRe, re), cos, sin);
    v128.store(real + k, f32x4.add(evenRe, oddRe));
    v128.store(imaginary + k, f32x4.add(evenIm, oddIm));
    v128.store(real + mirror, reversed(f32x4.sub(evenRe, oddRe)));
    v128.store(imaginary + mirror, reversed(f32x4.sub(oddIm, evenIm)));
  }
}

/** Gives the buffer that holds the bins, of which only the first `bins` are sure. `samples` may be the first buffer. */
export function forward(plan: usize, length: usize, samples: usize, bins: usize): usize {
  const gap = gapOf(length);
  const second = plan + 2 * gap;
  const firstTwiddles = second + 2 * gap;
  const twiddles = firstTwiddles + 3 * (length / 4);
  firstPass(samples, second, length / 4, firstTwiddles);
  const real = transformLanes(second, plan, length, gap, twiddles);
  untangle(real, real + gap, length / 2, min(bins * 4, length / 4), twiddles + length / 4);
  return real;
}

/** From the bins of a Fourier transform to those of Hartley's, times `scale`. */
function toHartley(real: usize, to: usize, length: usize, scale: f32): void {
  const imaginary = real + gapOf(length);
  const factor = held(scale);
  store<f32>(imaginary, 0);
  for (let k: usize = 0; k < length / 2; k += 16) {
    const re = v128.load(real + k);
    const im = v128.load(imaginary + k);
    v128.store(to + k, f32x4.mul(f32x4.sub(re, im), factor));
    v128.store(to + length - k - 12, reversed(f32x4.mul(f32x4.add(re, im), factor)));
  }
  store<f32>(to + length / 2, scale * load<f32>(real + length / 2));
}

/** From bins in the second buffer to samples; gives the buffer that holds them. Hartley's transform undoes itself. */
export function inverse(plan: usize, length: usize): usize {
  const second = plan + 2 * gapOf(length);
  toHartley(second, plan, length, 1);
  const real = forward(plan, length, plan, length);
  toHartley(real, plan + second - real, length, f32(4) / f32(length));
  return plan + second - real;
}
