// Turns a timbre's levels and detunings into partials. Arguments are addresses, and a count.
import { aWeights } from './shared/a-weighting';
import { exponential } from './shared/exponential';
import { POST } from './shared/post';
import { firstLanes, four, held, total, within } from './shared/vectors';

const CENTS = memory.data<f32>([-300, 300]);
const DECIBELS = memory.data<f32>([-140, 40]);
const NEPERS_PER_CENT = memory.data<f32>([Mathf.LN2 / 1200]);
const NEPERS_PER_DECIBEL = memory.data<f32>([Mathf.LN10 / 20]);

/** Replaces dB by amplitudes, and cents by frequencies. It is posted the pitch, and posts the A-weighted power. */
export function shape(levels: usize, cents: usize, count: i32): void {
  const pitch = held(<f32>load<f64>(POST));
  const step = held(4);
  let numbers = f32x4(1, 2, 3, 4);
  let power = f32x4.splat(0);
  for (let k = 0; k < count; k += 4, numbers = f32x4.add(numbers, step)) {
    const detuning = f32x4.mul(within(v128.load(cents + 4 * k), CENTS), four(NEPERS_PER_CENT));
    const frequencies = f32x4.mul(f32x4.mul(numbers, pitch), inline.always(exponential(detuning)));
    v128.store(cents + 4 * k, frequencies);
    const level = f32x4.mul(within(v128.load(levels + 4 * k), DECIBELS), four(NEPERS_PER_DECIBEL));
    const amplitudes = inline.always(exponential(level));
    v128.store(levels + 4 * k, amplitudes);
    const heard = f32x4.mul(f32x4.mul(amplitudes, amplitudes), inline.always(aWeights(frequencies)));
    power = f32x4.add(power, firstLanes(heard, count - k));
  }
  store<f64>(POST, total(power));
}
