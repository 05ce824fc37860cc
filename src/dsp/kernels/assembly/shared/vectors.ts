// A kernel that imports these leaves its first 4096 bytes to them, to `POST` and to `memory.data`.

/** Four of a number. It goes through memory, or Node 20 would build the vector anew in each turn of a loop. */
export function held(value: f32): v128 {
  store<f32>(0, value);
  return v128.load32_splat(0);
}

/** Four of the number at an address. For the same reason, constants are kept in `memory.data`. */
export function four(at: usize): v128 {
  return v128.load32_splat(at);
}

export function heldVector(value: v128): v128 {
  v128.store(0, value);
  return v128.load(0);
}

/** Node 20 puts off arithmetic until a store needs it, and spills all that it has loaded meanwhile. This is such a store. */
export function settled(value: v128): v128 {
  v128.store(0, value);
  return value;
}

export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

export function total(lanes: v128): f32 {
  const pairs = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** The sums of neighbouring lanes: those of `a`, and then those of `b`. */
export function pairSums(a: v128, b: v128): v128 {
  return f32x4.add(f32x4.shuffle(a, b, 0, 2, 4, 6), f32x4.shuffle(a, b, 1, 3, 5, 7));
}

/** Between the two numbers at an address. */
export function within(value: v128, range: usize): v128 {
  return f32x4.pmin(f32x4.pmax(value, four(range)), four(range + 4));
}

export function reversed(a: v128): v128 {
  return f32x4.shuffle(a, a, 3, 2, 1, 0);
}

/** Zeros all but the first `count` lanes. */
export function firstLanes(a: v128, count: i32): v128 {
  return v128.and(a, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count)));
}

/** Stores the first lanes of the four vectors as one, their second lanes `stride` bytes on, and so on. */
export function storeTransposed(at: usize, stride: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const abHigh = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const cdLow = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const cdHigh = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(at, i64x2.shuffle(abLow, cdLow, 0, 2));
  v128.store(at + stride, i64x2.shuffle(abLow, cdLow, 1, 3));
  v128.store(at + 2 * stride, i64x2.shuffle(abHigh, cdHigh, 0, 2));
  v128.store(at + 3 * stride, i64x2.shuffle(abHigh, cdHigh, 1, 3));
}
