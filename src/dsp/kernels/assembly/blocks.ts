// Arithmetic on whole blocks of 128 samples.

const BYTES: usize = 512;

export function add(a: usize, b: usize, out: usize): void {
  for (let at: usize = 0; at < BYTES; at += 16)
    v128.store(out + at, f32x4.add(v128.load(a + at), v128.load(b + at)));
}

export function multiply(a: usize, b: usize, out: usize): void {
  for (let at: usize = 0; at < BYTES; at += 16)
    v128.store(out + at, f32x4.mul(v128.load(a + at), v128.load(b + at)));
}

export function addScaled(a: usize, factor: f32, sum: usize): void {
  const factors = f32x4.splat(factor);
  for (let at: usize = 0; at < BYTES; at += 16)
    v128.store(sum + at, f32x4.add(v128.load(sum + at), f32x4.mul(v128.load(a + at), factors)));
}

export function scale(a: usize, factor: f32, out: usize): void {
  const factors = f32x4.splat(factor);
  for (const end = a + BYTES; a < end; a += 64, out += 64) {
    v128.store(out, f32x4.mul(v128.load(a, 0), factors), 0);
    v128.store(out, f32x4.mul(v128.load(a, 16), factors), 16);
    v128.store(out, f32x4.mul(v128.load(a, 32), factors), 32);
    v128.store(out, f32x4.mul(v128.load(a, 48), factors), 48);
  }
}

/** Without their signs, floats are in the same order as integers, with infinity and NaN at the top. */
function largest(a: usize): v128 {
  let most = i32x4.splat(0);
  for (const end = a + BYTES; a < end; a += 64) {
    const first = i32x4.max_u(unsigned(v128.load(a, 0)), unsigned(v128.load(a, 16)));
    const second = i32x4.max_u(unsigned(v128.load(a, 32)), unsigned(v128.load(a, 48)));
    most = i32x4.max_u(most, i32x4.max_u(first, second));
  }
  return most;
}

export function allFinite(a: usize): bool {
  return isBelowInfinity(largest(a));
}

export function peak(a: usize): f32 {
  const four = largest(a);
  const two = i32x4.max_u(four, i32x4.shuffle(four, four, 2, 3, 0, 1));
  return reinterpret<f32>(max(<u32>i32x4.extract_lane(two, 0), <u32>i32x4.extract_lane(two, 1)) >> 1);
}

function unsigned(floats: v128): v128 {
  return i32x4.shl(floats, 1);
}

/**
 * Each step is four words: the input's address, a factor, an offset, and the output's. A result whose address has the
 * bit `handOn` goes to the next step in registers, and is not stored. Says if all stayed finite.
 */
export function runLinear(first: usize, count: i32, handOn: usize): bool {
  let most = i32x4.splat(0);
  const last = first + <usize>count * 16;
  for (let at: usize = 0; at < BYTES; at += 128) {
    for (let step = first; step < last; ) {
      const input = load<usize>(step) + at;
      let a = v128.load(input, 0);
      let b = v128.load(input, 16);
      let c = v128.load(input, 32);
      let d = v128.load(input, 48);
      let e = v128.load(input, 64);
      let f = v128.load(input, 80);
      let g = v128.load(input, 96);
      let h = v128.load(input, 112);
      let out: usize;
      do {
        const factor = v128.load32_splat(step, 4);
        const offset = v128.load32_splat(step, 8);
        a = f32x4.add(f32x4.mul(a, factor), offset);
        b = f32x4.add(f32x4.mul(b, factor), offset);
        c = f32x4.add(f32x4.mul(c, factor), offset);
        d = f32x4.add(f32x4.mul(d, factor), offset);
        e = f32x4.add(f32x4.mul(e, factor), offset);
        f = f32x4.add(f32x4.mul(f, factor), offset);
        g = f32x4.add(f32x4.mul(g, factor), offset);
        h = f32x4.add(f32x4.mul(h, factor), offset);
        out = load<usize>(step, 12);
        step += 16;
      } while (out & handOn);
      out = (out & ~1) + at;
      // What has once overflowed stays so through every later step.
      most = i32x4.max_u(most, storePair(out + 0, a, b));
      most = i32x4.max_u(most, storePair(out + 32, c, d));
      most = i32x4.max_u(most, storePair(out + 64, e, f));
      most = i32x4.max_u(most, storePair(out + 96, g, h));
    }
  }
  return isBelowInfinity(most);
}

function storePair(out: usize, first: v128, second: v128): v128 {
  v128.store(out, first, 0);
  v128.store(out, second, 16);
  return i32x4.max_u(unsigned(first), unsigned(second));
}

function isBelowInfinity(most: v128): bool {
  return i32x4.all_true(i32x4.lt_u(most, i32x4.splat(0xff000000)));
}
