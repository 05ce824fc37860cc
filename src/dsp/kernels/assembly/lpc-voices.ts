// Six voices of excitation and warped all-pole filter, two to a vector. Three vectors at once keep the processor
// busy while each all-pass stage waits on the one before. Single precision is too coarse for the full band.
// Memory is in rows of six doubles, laid out as in lpc/voice-bank.ts.
// Loops over samples test at the end, since only then does Node 20 keep constant arithmetic out of them.
const ROW: usize = 48;
const STEPS: i32 = 8;

const SCRATCH_B: usize = 0;
const SCRATCH_SAMPLES: usize = 66 * ROW;

// Each of these has its target in the next row.
const STEP: usize = 0;
const GAIN: usize = 2 * ROW;
const NOISE_SHARE: usize = 4 * ROW;
const A1: usize = 6 * ROW;
const A2: usize = 8 * ROW;
const SOFT: usize = 10 * ROW;
const WARP: usize = 12 * ROW;
const LEFT: usize = 14 * ROW;
const RIGHT: usize = 16 * ROW;

const WIDTH: usize = 18 * ROW;
const PHASE: usize = 19 * ROW;
const SEED: usize = 20 * ROW;
const LAST: usize = 21 * ROW;
const BEFORE: usize = 22 * ROW;
const SOFTENED: usize = 23 * ROW;
const NOISE: usize = 24 * ROW;
const OUTPUT: usize = 25 * ROW;
const COSINE: usize = 26 * ROW;
const POWER: usize = 27 * ROW;

// Each pole has a reflection coefficient, its target, and the last output of its all-pass stage.
const POLES: usize = 28 * ROW;
const POLE: usize = 3 * ROW;
const STAGE: usize = 2 * ROW;

const MOST_SAMPLED = 128;
const ALWAYS_SAMPLED = 8;

/** A voice should have a power of 1. It is measured over about 30 ms, and may ripple up to this. */
const MOST_POWER: f64 = 1.6;
const POWER_STEPS: f64 = 26;

function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

function glide(at: usize, share: v128): v128 {
  const now = v128.load(at);
  const next = mulAdd(f64x2.sub(v128.load(at + ROW), now), share, now);
  v128.store(at, next);
  return next;
}

function stepUp(i: usize, j: usize, k: v128): void {
  const low = v128.load(i);
  const high = v128.load(j);
  v128.store(i, mulAdd(k, high, low));
  v128.store(j, mulAdd(k, low, high));
}

/** Writes D(z) for all six voices, by Levinson's recursion. */
function toPolynomial(reflections: usize, poles: usize): void {
  for (let top = SCRATCH_B + ROW; top <= SCRATCH_B + poles * ROW; top += ROW, reflections += POLE) {
    const a = v128.load(reflections);
    const b = v128.load(reflections, 16);
    const c = v128.load(reflections, 32);
    for (let i = SCRATCH_B + ROW, j = top - ROW; i <= j; i += ROW, j -= ROW) {
      inline.always(stepUp(i, j, a));
      inline.always(stepUp(i + 16, j + 16, b));
      inline.always(stepUp(i + 32, j + 32, c));
    }
    v128.store(top, a);
    v128.store(top, b, 16);
    v128.store(top, c, 32);
  }
}

/** The gain before 1/D(z) that lets white noise through at its own level. */
function whiteGain(reflections: usize, poles: usize): v128 {
  const one = f64x2.splat(1);
  let power = one;
  let at = reflections;
  do {
    power = f64x2.mul(power, f64x2.sub(one, f64x2.mul(v128.load(at), v128.load(at))));
    at += POLE;
  } while (at < reflections + poles * POLE);
  return f64x2.sqrt(power);
}

/** |D|² at the frequency with half this cosine, by Goertzel's recursion. */
function squaredAt(b: usize, poles: usize, twiceCosine: v128): v128 {
  let last = f64x2.splat(1);
  let before = f64x2.splat(0);
  for (let at = b + ROW, end = b + poles * ROW; at <= end; at += ROW) {
    const next = mulAdd(twiceCosine, last, f64x2.sub(v128.load(at), before));
    before = last;
    last = next;
  }
  return f64x2.abs(mulAdd(last, f64x2.sub(last, f64x2.mul(twiceCosine, before)), f64x2.mul(before, before)));
}

/** One over the power response of the shaping that the voices head for, as in lpc/shaping.ts. */
function shapingLoss(voices: usize, twiceCosine: v128): v128 {
  const one = f64x2.splat(1);
  const a1 = v128.load(voices + A1 + ROW);
  const a2 = v128.load(voices + A2 + ROW);
  const soft = v128.load(voices + SOFT + ROW);
  const fixed = mulAdd(f64x2.sub(one, a2), f64x2.sub(one, a2), f64x2.mul(a1, a1));
  const twoPole = mulAdd(twiceCosine, mulAdd(a2, f64x2.add(twiceCosine, a1), a1), fixed);
  return f64x2.mul(twoPole, mulAdd(soft, f64x2.sub(soft, twiceCosine), one));
}

/**
 * Sets the gain to head for, which gives the harmonics an RMS of 1 after the shaping and the warped filter. The
 * paper leaves the gain open, and that of the residual is up to 26 dB off once a note is transposed.
 */
function aimGain(voices: usize, b: usize, poles: usize): void {
  const white = whiteGain(voices + POLES + ROW, poles);
  const zero = f64x2.splat(0);
  const d = v128.load(voices + WARP + ROW);
  const bend = mulAdd(d, d, f64x2.splat(1));
  const first = f64x2.mul(v128.load(voices + COSINE), f64x2.splat(2));
  let power = zero;
  let before = f64x2.splat(2);
  let twiceCosine = first;
  for (let k = 1, sampled = 0; sampled < MOST_SAMPLED; k++) {
    const isPlayed = f64x2.lt(f64x2.splat(2 * k), v128.load(voices + WIDTH));
    if (!v128.any_true(isPlayed)) break;
    const above = mulAdd(bend, twiceCosine, f64x2.mul(d, f64x2.splat(4)));
    // The upper half of a fit's band holds so little that every fourth harmonic is enough there.
    const sparse = f64x2.splat(k <= ALWAYS_SAMPLED ? 1 : (k & 3) === 2 ? 4 : 0);
    const weight = v128.and(v128.bitselect(f64x2.splat(1), sparse, f64x2.gt(above, zero)), isPlayed);
    if (v128.any_true(weight)) {
      const unwarped = f64x2.div(above, mulAdd(d, twiceCosine, bend));
      const loss = inline.always(shapingLoss(voices, twiceCosine));
      const squared = inline.always(squaredAt(b, poles, unwarped));
      power = f64x2.add(power, f64x2.div(weight, mulAdd(loss, squared, f64x2.splat(1e-30))));
      sampled++;
    }
    const next = f64x2.sub(f64x2.mul(first, twiceCosine), before);
    before = twiceCosine;
    twiceCosine = next;
  }
  const gain = v128.and(
    f64x2.div(f64x2.sqrt(f64x2.div(f64x2.splat(2), power)), white),
    f64x2.gt(power, zero),
  );
  v128.store(voices + GAIN + ROW, gain);
  // A new voice has no gain to glide from.
  const now = v128.load(voices + GAIN);
  v128.store(voices + GAIN, v128.bitselect(gain, now, f64x2.eq(now, zero)));
}

/** Turns D(z) into c·b′ᵢ for one vector (Lansky and Steiglitz 1981, appendix). Gives c, times the gain for white noise. */
function tune(voices: usize, b: usize, poles: usize, share: v128): v128 {
  const one = f64x2.splat(1);
  const d = glide(voices + WARP, share);
  let sum = f64x2.splat(0);
  for (let i = b + poles * ROW; i > b; i -= ROW) {
    sum = mulAdd(d, sum, v128.load(i));
    v128.store(i, sum);
  }
  const c = f64x2.div(one, mulAdd(d, sum, one));
  let at = b + poles * ROW;
  do {
    v128.store(at, f64x2.mul(c, v128.load(at)));
    at -= ROW;
  } while (at > b);
  return f64x2.mul(c, whiteGain(voices + POLES, poles));
}

function wrapped(turns: v128): v128 {
  return f64x2.sub(turns, f64x2.nearest(turns));
}

/** sin(πx) for x from −½ to ½, with a relative error of 1e-6. */
function sine(x: v128): v128 {
  const square = f64x2.mul(x, x);
  let sum = mulAdd(square, f64x2.splat(-0.5546362), f64x2.splat(2.541899));
  sum = mulAdd(square, sum, f64x2.splat(-5.1671428));
  return f64x2.mul(x, mulAdd(square, sum, f64x2.splat(3.141582)));
}

/** The shaped harmonic series and the noise of one vector. `WIDTH` is twice the number of harmonics, plus 1. */
function excite(voices: usize, samples: usize, end: usize, share: v128, scale: v128, noisePole: v128): void {
  const step = glide(voices + STEP, share);
  const gain = f64x2.mul(glide(voices + GAIN, share), f64x2.splat(0.5));
  const noiseGain = f64x2.mul(glide(voices + NOISE_SHARE, share), v128.load(voices + GAIN));
  const a1 = glide(voices + A1, share);
  const a2 = glide(voices + A2, share);
  const soft = glide(voices + SOFT, share);
  const width = v128.load(voices + WIDTH);
  let phase = v128.load(voices + PHASE);
  let at = samples;
  do {
    // It is wrapped only on the side, so that the next sample need not wait for that.
    phase = f64x2.add(phase, step);
    const half = f64x2.add(f64x2.abs(wrapped(phase)), f64x2.splat(1e-9));
    // Folds the upper sine's angle into a triangle from −½ to ½.
    const turns = mulAdd(f64x2.mul(half, width), f64x2.splat(0.5), f64x2.splat(0.25));
    const folded = mulAdd(f64x2.abs(wrapped(turns)), f64x2.splat(2), f64x2.splat(-0.5));
    v128.store(at, f64x2.mul(f64x2.sub(f64x2.div(sine(folded), sine(half)), f64x2.splat(1)), gain));
    at += ROW;
  } while (at < end);
  v128.store(voices + PHASE, wrapped(phase));

  let seed = v128.load(voices + SEED);
  let last = v128.load(voices + LAST);
  let before = v128.load(voices + BEFORE);
  let softened = v128.load(voices + SOFTENED);
  let noise = v128.load(voices + NOISE);
  at = samples;
  do {
    const shaped = f64x2.sub(f64x2.sub(v128.load(at), f64x2.mul(a2, before)), f64x2.mul(a1, last));
    before = last;
    last = shaped;
    softened = mulAdd(soft, softened, shaped);
    // The fraction of a large multiple of a fraction is uniform from −½ to ½, and as good as random.
    seed = mulAdd(seed, f64x2.splat(9821), f64x2.splat(0.211327));
    seed = wrapped(seed);
    noise = mulAdd(noisePole, noise, f64x2.mul(seed, noiseGain));
    v128.store(at, f64x2.mul(f64x2.add(softened, noise), scale));
    at += ROW;
  } while (at < end);
  v128.store(voices + SEED, seed);
  v128.store(voices + LAST, last);
  v128.store(voices + BEFORE, before);
  v128.store(voices + SOFTENED, softened);
  v128.store(voices + NOISE, noise);
}

/** What the first stage, B(z), takes from the last output. */
function fedBack(at: usize, d: v128): v128 {
  return f64x2.mul(f64x2.sub(f64x2.splat(1), f64x2.mul(d, d)), v128.load(at + OUTPUT));
}

function filter(voices: usize, poles: usize, end: usize): void {
  const dA = v128.load(voices + WARP);
  const dB = v128.load(voices + WARP, 16);
  const dC = v128.load(voices + WARP, 32);
  const stagesEnd = voices + POLES + poles * POLE;
  for (let at = SCRATCH_SAMPLES; at < end; at += ROW) {
    let outA = v128.load(at);
    let outB = v128.load(at, 16);
    let outC = v128.load(at, 32);
    // Each stage's input, and its last input. B(z), the first, takes its input only through the delay.
    let inA = f64x2.splat(0);
    let inB = inA;
    let inC = inA;
    let lastA = fedBack(voices, dA);
    let lastB = fedBack(voices + 16, dB);
    let lastC = fedBack(voices + 32, dC);
    for (
      let stage = voices + POLES + STAGE, b = SCRATCH_B + ROW;
      stage < stagesEnd;
      stage += POLE, b += ROW
    ) {
      const oldA = v128.load(stage);
      inA = mulAdd(dA, inA, f64x2.sub(lastA, f64x2.mul(dA, oldA)));
      lastA = oldA;
      v128.store(stage, inA);
      outA = f64x2.sub(outA, f64x2.mul(inA, v128.load(b)));
      const oldB = v128.load(stage, 16);
      inB = mulAdd(dB, inB, f64x2.sub(lastB, f64x2.mul(dB, oldB)));
      lastB = oldB;
      v128.store(stage, inB, 16);
      outB = f64x2.sub(outB, f64x2.mul(inB, v128.load(b, 16)));
      const oldC = v128.load(stage, 32);
      inC = mulAdd(dC, inC, f64x2.sub(lastC, f64x2.mul(dC, oldC)));
      lastC = oldC;
      v128.store(stage, inC, 32);
      outC = f64x2.sub(outC, f64x2.mul(inC, v128.load(b, 32)));
    }
    v128.store(voices + OUTPUT, outA);
    v128.store(voices + OUTPUT, outB, 16);
    v128.store(voices + OUTPUT, outC, 32);
    v128.store(at, outA);
    v128.store(at, outB, 16);
    v128.store(at, outC, 32);
  }
}

function restraintAt(power: v128): v128 {
  const most = f64x2.splat(MOST_POWER);
  return f64x2.sqrt(f64x2.div(most, f64x2.pmax(power, most)));
}

/** Turns down a voice whose filter rings louder than `aimGain` could foresee from the harmonics alone. */
function restrain(voices: usize, samples: usize, end: usize, length: usize): void {
  const pace = f64x2.splat(1 / <f64>length);
  let sum = f64x2.splat(0);
  let at = samples;
  do {
    sum = mulAdd(v128.load(at), v128.load(at), sum);
    at += ROW;
  } while (at < end);
  const before = v128.load(voices + POWER);
  const power = mulAdd(f64x2.sub(f64x2.mul(sum, pace), before), f64x2.splat(1 / POWER_STEPS), before);
  v128.store(voices + POWER, power);
  if (!v128.any_true(f64x2.gt(f64x2.pmax(power, before), f64x2.splat(MOST_POWER)))) return;
  let gain = restraintAt(before);
  const slope = f64x2.mul(f64x2.sub(restraintAt(power), gain), pace);
  at = samples;
  do {
    gain = f64x2.add(gain, slope);
    v128.store(at, f64x2.mul(v128.load(at), gain));
    at += ROW;
  } while (at < end);
}

/** Adds the voices to one channel of floats, while their gains at `gains` glide on by `share`. */
function mix(gains: usize, share: v128, out: usize, length: usize): void {
  const pace = f64x2.splat(1 / <f64>length);
  let a = v128.load(gains);
  let b = v128.load(gains, 16);
  let c = v128.load(gains, 32);
  const slopeA = f64x2.mul(f64x2.sub(glide(gains, share), a), pace);
  const slopeB = f64x2.mul(f64x2.sub(glide(gains + 16, share), b), pace);
  const slopeC = f64x2.mul(f64x2.sub(glide(gains + 32, share), c), pace);
  let at = SCRATCH_SAMPLES;
  do {
    a = f64x2.add(a, slopeA);
    b = f64x2.add(b, slopeB);
    c = f64x2.add(c, slopeC);
    const sum = mulAdd(a, v128.load(at), mulAdd(b, v128.load(at, 16), f64x2.mul(c, v128.load(at, 32))));
    store<f32>(out, load<f32>(out) + <f32>(f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1)));
    out += 4;
    at += ROW;
  } while (at < SCRATCH_SAMPLES + length * ROW);
}

/**
 * Glides the first `count` voices to their targets in eight steps of `stepLength` samples, and adds them to both
 * channels. It takes up the glide at step `first`, and stops `total` samples from the glide's start.
 */
export function render(
  voices: usize,
  count: usize,
  poles: usize,
  stepLength: usize,
  first: i32,
  total: usize,
  noisePole: f64,
  left: usize,
  right: usize,
): void {
  // The filter runs all the vectors, whether they are excited or not.
  if (count <= 4) memory.fill(SCRATCH_SAMPLES, 0, stepLength * ROW);
  if (first === 0) {
    toPolynomial(voices + POLES + ROW, poles);
    for (let vector: usize = 0; vector < 8 * count; vector += 16)
      aimGain(voices + vector, SCRATCH_B + vector, poles);
  }
  for (let step = first, done = <usize>first * stepLength; done < total; step++, done += stepLength) {
    const length = min(stepLength, total - done);
    const end = SCRATCH_SAMPLES + length * ROW;
    const share = f64x2.splat(1 / <f64>(STEPS - step));
    let at = voices + POLES;
    do {
      glide(at, share);
      glide(at + 16, share);
      glide(at + 32, share);
      at += POLE;
    } while (at < voices + POLES + poles * POLE);
    toPolynomial(voices + POLES, poles);
    for (let vector: usize = 0; vector < 8 * count; vector += 16) {
      const scale = tune(voices + vector, SCRATCH_B + vector, poles, share);
      excite(voices + vector, SCRATCH_SAMPLES + vector, end, share, scale, f64x2.splat(noisePole));
    }
    filter(voices, poles, end);
    for (let vector: usize = 0; vector < 8 * count; vector += 16)
      restrain(voices + vector, SCRATCH_SAMPLES + vector, end, length);
    const gainShare = f64x2.mul(share, f64x2.splat(<f64>length / <f64>stepLength));
    mix(voices + LEFT, gainShare, left + done * 4, length);
    mix(voices + RIGHT, gainShare, right + done * 4, length);
  }
}
