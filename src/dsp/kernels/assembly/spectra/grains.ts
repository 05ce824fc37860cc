// The grains of dsp/synthesis/noise-grains.ts. Arguments are addresses, and the length of a grain in bytes.
import { gapOf, inverse } from '../shared/fft';
import { POST } from '../shared/post';
import { held, mulAdd } from '../shared/vectors';

/** The pairs of floats in `table` that two whole numbers point to. */
function twoPairs(table: usize, places: usize): v128 {
  return i64x2.shuffle(
    v128.load64_zero(table + load<usize>(places)),
    v128.load64_zero(table + load<usize>(places, 4)),
    0,
    2,
  );
}

/**
 * Fills the first `bins` of the plan's spectrum. A bin's magnitude lies a fraction of the way from a point of `colour`
 * to the next, times the gain at `POST`. Its phase is a place in `turns`, which holds pairs of a cosine and a sine.
 */
export function drawGrain(
  plan: usize,
  length: usize,
  bins: usize,
  colour: usize,
  points: usize,
  fractions: usize,
  phases: usize,
  turns: usize,
): void {
  const scale = held(<f32>load<f64>(POST));
  const real = plan + 2 * gapOf(length);
  const imaginary = real + gapOf(length);
  for (let i: usize = 0; i < 4 * bins; i += 16) {
    const low = inline.always(twoPairs(colour, points + i));
    const high = inline.always(twoPairs(colour, points + i + 8));
    const before = f32x4.shuffle(low, high, 0, 2, 4, 6);
    const rise = f32x4.sub(f32x4.shuffle(low, high, 1, 3, 5, 7), before);
    const magnitude = f32x4.mul(mulAdd(rise, v128.load(fractions + i), before), scale);
    const first = inline.always(twoPairs(turns, phases + i));
    const second = inline.always(twoPairs(turns, phases + i + 8));
    v128.store(real + i, f32x4.mul(magnitude, f32x4.shuffle(first, second, 0, 2, 4, 6)));
    v128.store(imaginary + i, f32x4.mul(magnitude, f32x4.shuffle(first, second, 1, 3, 5, 7)));
  }
  store<f32>(real, 0);
  memory.fill(real + 4 * bins, 0, length / 2 + 4 - 4 * bins);
  memory.fill(imaginary + 4 * bins, 0, length / 2 + 4 - 4 * bins);
}

/** Transforms the spectrum, and adds it under `window` to the second half of `overlap`, which becomes the first. */
export function addGrain(plan: usize, length: usize, window: usize, overlap: usize): void {
  const grain = inverse(plan, length);
  const half = length / 2;
  for (let i: usize = 0; i < half; i += 16) {
    v128.store(
      overlap + i,
      mulAdd(v128.load(grain + i), v128.load(window + i), v128.load(overlap + half + i)),
    );
    v128.store(overlap + half + i, f32x4.mul(v128.load(grain + half + i), v128.load(window + half + i)));
  }
}

/** Writes `count` samples under a straight ramp. `POST` holds the gain before the first, and the step. */
export function ramp(samples: usize, count: usize, out: usize): void {
  const start = held(<f32>load<f64>(POST));
  const slope = held(<f32>load<f64>(POST + 8));
  const stride = held(4);
  let steps = f32x4(1, 2, 3, 4);
  for (let i: usize = 0; i < count * 4; i += 16, steps = f32x4.add(steps, stride))
    v128.store(out + i, f32x4.mul(v128.load(samples + i), mulAdd(steps, slope, start)));
}
