import { type Decibels, type Hertz, powerToDb, SILENCE, TAU } from '../core/units.ts';
import { newPolynomial, toPolynomial } from '../lpc/reflections.ts';
import { DE_EMPHASIS_CORNER } from '../lpc/shaping.ts';
import { powerResponse, unwarpCosine, Warp } from '../lpc/warp.ts';
import type { LpcFrame } from './lpc.ts';
import { NOISE_AXIS_TOP, type NoiseEnvelope, noiseLevelAt, toNoiseAxis } from './noise.ts';
import { FrequencyOrder } from './partial-index.ts';
import type { Partials } from './partials.ts';

/** A level is that of the sine with as much power as the sound has in a band this wide. */
export const LEVEL_BANDWIDTH: Hertz = 100;

/** From a noise envelope's own scale to that one. Twice, since a full-scale sine has a power of ½. */
export const NOISE_TO_LEVEL: Decibels = powerToDb((2 * LEVEL_BANDWIDTH) / NOISE_AXIS_TOP);

/**
 * Writes a frame's level at each of the first `count` frequencies, which may come in any order. The unit is dB per
 * 100 Hz, where a full-scale sine is 0 dB and silence is −140 dB. It takes arrays so that no float is boxed.
 */
export function levelsAt(
  frame: Readonly<Partials | NoiseEnvelope | LpcFrame>,
  frequencies: Float32Array,
  levels: Float32Array,
  count = frequencies.length,
): Float32Array {
  if ('amplitudes' in frame) partialLevels(frame, frequencies, levels, count);
  else if ('coefficients' in frame) noiseLevels(frame, frequencies, levels, count);
  else lpcLevels(frame, frequencies, levels, count);
  return levels;
}

type Reader<Frame> = (frame: Readonly<Frame>, at: Float32Array, levels: Float32Array, count: number) => void;

const order = new FrequencyOrder();

/**
 * Each partial's power is spread in a triangle that reaches to its neighbours, and at least 100 Hz. That keeps the
 * total, leaves no holes between partials, and gives a lone sine its own level.
 */
const partialLevels: Reader<Partials> = (frame, at, levels, count) => {
  order.sort(frame);
  const { frequencies, amplitudes } = frame;
  const { indices } = order;
  const last = order.count - 1;
  for (let i = 0; i < count; i++) {
    const frequency = at[i];
    // The last partial that is too low to count, unless as a neighbour.
    let first = 0;
    for (let step = 1 << (31 - Math.clz32(last + 1)); step > 0; step >>= 1)
      if (first + step <= last && frequencies[indices[first + step]] <= frequency - LEVEL_BANDWIDTH)
        first += step;
    let power = 0;
    for (let n = first; n <= last; n++) {
      const own = frequencies[indices[n]];
      const before = own - frequencies[indices[Math.max(n - 1, 0)]];
      const after = frequencies[indices[Math.min(n + 1, last)]] - own;
      const below = Math.max(LEVEL_BANDWIDTH, n > 0 ? before : Math.min(after, own));
      const above = Math.max(LEVEL_BANDWIDTH, n < last ? after : before);
      const height = 1 - (frequency < own ? (own - frequency) / below : (frequency - own) / above);
      const amplitude = amplitudes[indices[n]];
      power += (Math.max(0, height) * amplitude * amplitude * 2 * LEVEL_BANDWIDTH) / (below + above);
      if (own >= frequency + LEVEL_BANDWIDTH) break;
    }
    levels[i] = powerToDb(power);
  }
};

const noiseLevels: Reader<NoiseEnvelope> = (frame, at, levels, count) => {
  for (let i = 0; i < count; i++) {
    const level = noiseLevelAt(frame, toNoiseAxis(Math.max(0, at[i]))) + NOISE_TO_LEVEL;
    levels[i] = Math.max(SILENCE, at[i] > NOISE_AXIS_TOP ? Number.NEGATIVE_INFINITY : level);
  }
};

const polynomial = newPolynomial();
const warp = new Warp();

/** The filter's response to its residual, with pre-emphasis undone, softened and warped as the frame asks. */
const lpcLevels: Reader<LpcFrame> = (frame, at, levels, count) => {
  const { rate, poles, softness } = frame;
  toPolynomial(frame.reflections, poles, polynomial);
  warp.interval = frame.shift;
  warp.update();
  const tilt = frame.emphasised ? Math.exp((-TAU * DE_EMPHASIS_CORNER) / rate) : 0;
  const soft = softness > 0 ? Math.exp(-TAU / (softness * rate)) : 0;
  const source = frame.residual * frame.level * (1 - soft);
  const density = (4 * LEVEL_BANDWIDTH * source * source) / rate;
  for (let i = 0; i < count; i++) {
    const cosine = unwarpCosine(Math.cos((TAU * at[i]) / rate), warp.d);
    const slopes = (1 + tilt * (tilt - 2 * cosine)) * (1 + soft * (soft - 2 * cosine));
    const power = (density * powerResponse(polynomial, poles, cosine)) / slopes;
    levels[i] = powerToDb(at[i] > rate / 2 ? 0 : power);
  }
};
