// The passes of a Stockham FFT on complex vectors, each of which is four real parts and then four imaginary.
// Arguments are addresses, and lengths in bytes.
import { held } from './vectors';

export function productRe(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin));
}

export function productIm(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos));
}

function storeProduct(at: usize, re: v128, im: v128, cos: v128, sin: v128): void {
  v128.store(at, productRe(re, im, cos, sin));
  v128.store(at, productIm(re, im, cos, sin), 16);
}

/** Radix 4. The three twiddles of each run of `stride` bytes lie as far into their table as the run into `from`. */
function pass(from: usize, to: usize, quarter: usize, stride: usize, twiddles: usize): void {
  for (let run: usize = 0; run < quarter; run += stride) {
    const cos1 = v128.load32_splat(twiddles + run);
    const sin1 = v128.load32_splat(twiddles + run, 4);
    const cos2 = v128.load32_splat(twiddles + run, 8);
    const sin2 = v128.load32_splat(twiddles + run, 12);
    const cos3 = v128.load32_splat(twiddles + run, 16);
    const sin3 = v128.load32_splat(twiddles + run, 20);
    let a = from + run;
    let y = to + 4 * run;
    const end = a + stride;
    do {
      const aRe = v128.load(a);
      const cRe = v128.load(a + 2 * quarter);
      const bRe = v128.load(a + quarter);
      const dRe = v128.load(a + 3 * quarter);
      const sumRe = f32x4.add(aRe, cRe);
      const oddRe = f32x4.add(bRe, dRe);
      v128.store(y, f32x4.add(sumRe, oddRe));
      const aIm = v128.load(a, 16);
      const cIm = v128.load(a + 2 * quarter, 16);
      const bIm = v128.load(a + quarter, 16);
      const dIm = v128.load(a + 3 * quarter, 16);
      const sumIm = f32x4.add(aIm, cIm);
      const oddIm = f32x4.add(bIm, dIm);
      v128.store(y, f32x4.add(sumIm, oddIm), 16);
      const lessRe = f32x4.sub(aRe, cRe);
      const lessIm = f32x4.sub(aIm, cIm);
      const turnRe = f32x4.sub(bIm, dIm);
      const turnIm = f32x4.sub(dRe, bRe);
      inline.always(
        storeProduct(y + stride, f32x4.add(lessRe, turnRe), f32x4.add(lessIm, turnIm), cos1, sin1),
      );
      inline.always(
        storeProduct(y + 2 * stride, f32x4.sub(sumRe, oddRe), f32x4.sub(sumIm, oddIm), cos2, sin2),
      );
      inline.always(
        storeProduct(y + 3 * stride, f32x4.sub(lessRe, turnRe), f32x4.sub(lessIm, turnIm), cos3, sin3),
      );
      a += 32;
      y += 32;
    } while (a < end);
  }
}

/** A transform of four points, with its real parts `stride` bytes apart and the imaginary `gap` after those. */
function storeFour(
  at: usize,
  stride: usize,
  gap: usize,
  aRe: v128,
  aIm: v128,
  bRe: v128,
  bIm: v128,
  cRe: v128,
  cIm: v128,
  dRe: v128,
  dIm: v128,
): void {
  v128.store(at, f32x4.add(f32x4.add(aRe, cRe), f32x4.add(bRe, dRe)));
  v128.store(at + 2 * stride, f32x4.sub(f32x4.add(aRe, cRe), f32x4.add(bRe, dRe)));
  v128.store(at + gap, f32x4.add(f32x4.add(aIm, cIm), f32x4.add(bIm, dIm)));
  v128.store(at + gap + 2 * stride, f32x4.sub(f32x4.add(aIm, cIm), f32x4.add(bIm, dIm)));
  v128.store(at + stride, f32x4.add(f32x4.sub(aRe, cRe), f32x4.sub(bIm, dIm)));
  v128.store(at + 3 * stride, f32x4.sub(f32x4.sub(aRe, cRe), f32x4.sub(bIm, dIm)));
  v128.store(at + gap + stride, f32x4.sub(f32x4.sub(aIm, cIm), f32x4.sub(bRe, dRe)));
  v128.store(at + gap + 3 * stride, f32x4.add(f32x4.sub(aIm, cIm), f32x4.sub(bRe, dRe)));
}

function lastFours(from: usize, to: usize, gap: usize, stride: usize): void {
  for (let a = from, y = to; a < from + stride; a += 32, y += 16) {
    const b = a + stride;
    const c = b + stride;
    const d = c + stride;
    inline.always(
      storeFour(
        y,
        stride / 2,
        gap,
        v128.load(a),
        v128.load(a, 16),
        v128.load(b),
        v128.load(b, 16),
        v128.load(c),
        v128.load(c, 16),
        v128.load(d),
        v128.load(d, 16),
      ),
    );
  }
}

function sumOf(at: usize, far: usize): v128 {
  return f32x4.add(v128.load(at), v128.load(at + far));
}

function differenceOf(at: usize, far: usize): v128 {
  return f32x4.sub(v128.load(at), v128.load(at + far));
}

/** The even results and the odd are made apart, since all eight would not fit in the registers. */
function lastEights(from: usize, to: usize, gap: usize, stride: usize): void {
  const far = stride * 4;
  for (let a = from, y = to; a < from + stride; a += 32, y += 16) {
    const b = a + stride;
    const c = b + stride;
    const d = c + stride;
    inline.always(
      storeFour(
        y,
        stride,
        gap,
        sumOf(a, far),
        sumOf(a + 16, far),
        sumOf(b, far),
        sumOf(b + 16, far),
        sumOf(c, far),
        sumOf(c + 16, far),
        sumOf(d, far),
        sumOf(d + 16, far),
      ),
    );
  }
  const root = held(Mathf.SQRT1_2);
  for (let a = from, y = to + stride / 2; a < from + stride; a += 32, y += 16) {
    const b = a + stride;
    const c = b + stride;
    const d = c + stride;
    const bRe = f32x4.mul(differenceOf(b, far), root);
    const bIm = f32x4.mul(differenceOf(b + 16, far), root);
    const dRe = f32x4.mul(differenceOf(d + far, -far), root);
    const dIm = f32x4.mul(differenceOf(d + 16, far), root);
    inline.always(
      storeFour(
        y,
        stride,
        gap,
        differenceOf(a, far),
        differenceOf(a + 16, far),
        f32x4.add(bRe, bIm),
        f32x4.sub(bIm, bRe),
        differenceOf(c + 16, far),
        differenceOf(c + far, -far),
        f32x4.add(dIm, dRe),
        f32x4.sub(dRe, dIm),
      ),
    );
  }
}

/**
 * Transforms each lane of `data`, and gives whichever of `data` and `spare` holds the result. That is all the
 * real parts, and `gap` bytes after their start all the imaginary.
 */
export function transformLanes(data: usize, spare: usize, length: usize, gap: usize, twiddles: usize): usize {
  let now = data;
  let stride: usize = 32;
  for (; stride * 8 < length; stride *= 4) {
    pass(now, data + spare - now, length / 4, stride, twiddles);
    now = data + spare - now;
  }
  if (stride * 8 === length) lastEights(now, data + spare - now, gap, stride);
  else lastFours(now, data + spare - now, gap, stride);
  return data + spare - now;
}
