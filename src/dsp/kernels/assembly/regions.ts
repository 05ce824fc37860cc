// Cuts a spectrum into regions of one peak each, and builds another from the regions, moved and turned.
// Every array has a few vectors of room at both ends.

/** Squared magnitude below which nothing is a peak. It keeps denormals out of all that follows. */
const FLOOR: f32 = 1e-20;

/**
 * A peak is the highest of nine bins: a main lobe, in a spectrum padded twofold. Peak i is at `peaks[i]` and owns the
 * bins from `edges[i]` up to `edges[i + 1]`, which are the lowest points between peaks. Gives the number of peaks.
 * It runs on every live frame, so it is in SIMD and not `fft/peak-picking.ts`, which sorts and allocates.
 */
export function findPeaks(
  real: usize,
  imaginary: usize,
  bins: i32,
  powers: usize,
  peaks: usize,
  edges: usize,
): i32 {
  const bytes = <usize>bins * 4;
  for (let at: usize = 0; at < bytes; at += 16) {
    const re = v128.load(real + at);
    const im = v128.load(imaginary + at);
    v128.store(powers + at, f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)));
  }
  memory.fill(powers - 16, 0, 16);
  memory.fill(powers + bytes, 0, 32);

  let count = 0;
  for (let bin = 0; bin < bins; bin += 4) {
    const at = powers + <usize>bin * 4 - 16;
    const below = f32x4.pmax(
      f32x4.pmax(v128.load(at), v128.load(at, 4)),
      f32x4.pmax(v128.load(at, 8), v128.load(at, 12)),
    );
    const above = f32x4.pmax(
      f32x4.pmax(v128.load(at, 20), v128.load(at, 24)),
      f32x4.pmax(v128.load(at, 28), v128.load(at, 32)),
    );
    const power = v128.load(at, 16);
    const lanes = i32x4.bitmask(
      v128.and(f32x4.gt(power, f32x4.pmax(below, f32x4.splat(FLOOR))), f32x4.ge(power, above)),
    );
    // A vector is too short for two peaks. Storing either way spares a branch that noise would make hard to predict.
    store<i32>(peaks + <usize>count * 4, bin + ctz(lanes));
    count += <i32>(lanes !== 0);
  }

  for (let peak = 1; peak < count; peak++) {
    const at = <usize>peak * 4;
    const previous = load<i32>(peaks + at - 4);
    let lowest = load<i32>(peaks + at);
    // Floats that are not negative sort as their bits do.
    let least = load<i32>(powers + <usize>lowest * 4);
    for (let bin = lowest - 1; bin > previous; bin--) {
      const power = load<i32>(powers + <usize>bin * 4);
      lowest = select(bin, lowest, power < least);
      least = min(power, least);
    }
    store<i32>(edges + at, lowest);
  }
  store<i32>(edges + <usize>count * 4, bins);
  store<i32>(edges, 0);
  return count;
}

/** Bins kept beyond 0 and Nyquist. The window's side lobes are below −120 dB from there on. */
const OVERHANG = 64;

/** Adds one region to the result. A move is four floats: whole bins, their fraction, and the turn's cosine and sine. */
function addRegion(from: usize, to: usize, gap: usize, first: i32, end: i32, move: usize): void {
  const x = load<f32>(move, 4);
  const cosine = v128.load32_splat(move, 8);
  const sine = v128.load32_splat(move, 12);
  // Cubic Lagrange interpolation.
  const w0 = f32x4.splat(x * (x - 1) * (x - 2) * (<f32>-1 / 6));
  const w1 = f32x4.splat((x + 1) * (x - 1) * (x - 2) * 0.5);
  const w2 = f32x4.splat(x * (x + 1) * (x - 2) * -0.5);
  const w3 = f32x4.splat(x * (x + 1) * (x - 1) * (<f32>1 / 6));
  let lastRe = f32x4.splat(0);
  let lastIm = lastRe;
  for (let bin = first; bin < end + 3; bin += 4) {
    const at = <usize>(bin * 4);
    const inside = i32x4.gt_s(i32x4.splat(end - bin), i32x4(0, 1, 2, 3));
    const nextRe = v128.and(inside, v128.load(from + at));
    const nextIm = v128.and(inside, v128.load(from + gap + at));
    const re = blend(lastRe, nextRe, w0, w1, w2, w3);
    const im = blend(lastIm, nextIm, w0, w1, w2, w3);
    v128.store(to + at, f32x4.add(v128.load(to + at), f32x4.sub(f32x4.mul(re, cosine), f32x4.mul(im, sine))));
    v128.store(
      to + gap + at,
      f32x4.add(v128.load(to + gap + at), f32x4.add(f32x4.mul(re, sine), f32x4.mul(im, cosine))),
    );
    lastRe = nextRe;
    lastIm = nextIm;
  }
}

function blend(last: v128, next: v128, w0: v128, w1: v128, w2: v128, w3: v128): v128 {
  return f32x4.add(
    f32x4.add(f32x4.mul(w0, next), f32x4.mul(w1, v128.shuffle<f32>(last, next, 3, 4, 5, 6))),
    f32x4.add(
      f32x4.mul(w2, v128.shuffle<f32>(last, next, 2, 3, 4, 5)),
      f32x4.mul(w3, v128.shuffle<f32>(last, next, 1, 2, 3, 4)),
    ),
  );
}

function addScaled(to: usize, from: usize, scale: f32): void {
  store<f32>(to, load<f32>(to) + scale * load<f32>(from));
}

/** The imaginary parts of both spectra lie `gap` bytes after the real parts. It spoils the spectrum at `from`. */
export function moveRegions(
  from: usize,
  to: usize,
  gap: usize,
  bins: i32,
  edges: usize,
  moves: usize,
  count: i32,
): void {
  const top = <usize>(bins - 1) * 4;
  for (let part: usize = 0; part <= gap; part += gap) {
    memory.fill(to + part - OVERHANG * 4, 0, <usize>(bins + 2 * OVERHANG + 8) * 4);
    // The bins at 0 and Nyquist are shared with the mirror image, which comes back below.
    addScaled(from + part, from + part, -0.5);
    addScaled(from + part + top, from + part + top, -0.5);
  }
  for (let peak: usize = 0; peak < <usize>count; peak++) {
    const offset = <i32>load<f32>(moves + peak * 16) - 1;
    const first = max(load<i32>(edges + peak * 4), -OVERHANG - offset);
    const end = min(load<i32>(edges + peak * 4, 4), bins + OVERHANG - offset);
    if (first < end) addRegion(from, to + <usize>(offset * 4), gap, first, end, moves + peak * 16);
  }
  // The skirt of a partial that now hangs over an end comes back mirrored, as in any real signal.
  for (let step: usize = 0; step <= <usize>OVERHANG * 4; step += 4) {
    addScaled(to + step, to - step, 1);
    addScaled(to + gap + step, to + gap - step, -1);
    addScaled(to + top - step, to + top + step, 1);
    addScaled(to + gap + top - step, to + gap + top + step, -1);
  }
}
