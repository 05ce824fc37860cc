// A timbre's harmonics, four at a time. Arguments are addresses and counts. Power is A-weighted.
import { aWeights } from './shared/a-weighting';
import { exponential } from './shared/exponential';
import { POST } from './shared/post';
import {
  firstLanes,
  four,
  held,
  heldVector,
  mulAdd,
  pairSums,
  settled,
  total,
  within,
} from './shared/vectors';

/** Four integer points, and then four fractions. */
const PLACES = memory.data(32, 16);
const CENTS = memory.data<f32>([-300, 300]);
const DECIBELS = memory.data<f32>([-140, 40]);
const NEPERS_PER_CENT = memory.data<f32>([Mathf.LN2 / 1200]);
const NEPERS_PER_DECIBEL = memory.data<f32>([Mathf.LN10 / 20]);

/** A level and its three slopes, between the two points around a place, each times its factor. */
function bodyAt(points: usize, place: usize, factors: v128): v128 {
  const at = points + 16 * load<usize>(place);
  const before = v128.load(at);
  return settled(f32x4.mul(mulAdd(f32x4.sub(v128.load(at, 16), before), four(place + 16), before), factors));
}

/**
 * Adds a body's curves to `levels`. `intervals` count in points. `POST` holds the pitch in points, and how far each
 * of the three inputs is from its centre.
 */
export function readBody(points: usize, lastPoint: i32, intervals: usize, levels: usize, count: i32): void {
  const pitch = held(<f32>load<f64>(POST));
  const factors = heldVector(
    f32x4(1, <f32>load<f64>(POST, 8), <f32>load<f64>(POST, 16), <f32>load<f64>(POST, 24)),
  );
  const zero = held(0);
  const last = held(<f32>lastPoint - 0.001);
  for (let k = 0; k < count; k += 4) {
    const places = f32x4.pmin(f32x4.pmax(f32x4.add(pitch, v128.load(intervals + 4 * k)), zero), last);
    v128.store(PLACES, i32x4.trunc_sat_f32x4_s(places));
    v128.store(PLACES, f32x4.sub(places, f32x4.floor(places)), 16);
    const low = pairSums(
      inline.always(bodyAt(points, PLACES, factors)),
      inline.always(bodyAt(points, PLACES + 4, factors)),
    );
    const high = pairSums(
      inline.always(bodyAt(points, PLACES + 8, factors)),
      inline.always(bodyAt(points, PLACES + 12, factors)),
    );
    v128.store(levels + 4 * k, f32x4.add(v128.load(levels + 4 * k), pairSums(low, high)));
  }
}

/** Replaces `levels` by amplitudes, and `cents` by frequencies. `POST` holds the pitch, and gets their power. */
export function shape(levels: usize, body: usize, cents: usize, count: i32): void {
  const pitch = held(<f32>load<f64>(POST));
  const step = held(4);
  let numbers = f32x4(1, 2, 3, 4);
  let power = f32x4.splat(0);
  for (let k = 0; k < count; k += 4, numbers = f32x4.add(numbers, step)) {
    const detuning = f32x4.mul(within(v128.load(cents + 4 * k), CENTS), four(NEPERS_PER_CENT));
    const frequencies = f32x4.mul(f32x4.mul(numbers, pitch), inline.always(exponential(detuning)));
    v128.store(cents + 4 * k, frequencies);
    const level = f32x4.mul(
      within(f32x4.add(v128.load(levels + 4 * k), v128.load(body + 4 * k)), DECIBELS),
      four(NEPERS_PER_DECIBEL),
    );
    const amplitudes = inline.always(exponential(level));
    v128.store(levels + 4 * k, amplitudes);
    const heard = f32x4.mul(f32x4.mul(amplitudes, amplitudes), inline.always(aWeights(frequencies)));
    power = f32x4.add(power, firstLanes(heard, count - k));
  }
  store<f64>(POST, total(power));
}
