import { energyOf, lowestOf, totalOf } from '../core/statistics.ts';
import type { Envelope } from '../tracks/envelopes.ts';

/** How many candidates the path may move by in a frame. */
const REACH = 6;

export interface Path {
  /** The candidate for each frame. */
  readonly steps: Uint16Array;
  readonly cost: number;
}

/**
 * The run of candidate spectra that best matches some envelopes, by their scalar products. Spectra far apart
 * in index can look alike, and a leap between them would be heard, so this is Viterbi's path, not each frame's best.
 * `stiffness` is the price of moving by one candidate, as a share of a mean frame's energy.
 */
export function bestPath(
  envelopes: readonly Envelope[],
  candidates: readonly Envelope[],
  stiffness: number,
): Path {
  const [frames, count] = [envelopes[0].length, candidates.length];
  const price = (stiffness * totalOf(envelopes.map(energyOf))) / frames;
  const moves = new Int8Array(frames * count);
  const spectrum = new Float64Array(envelopes.length);
  let [costs, next] = [new Float64Array(count), new Float64Array(count)];
  for (let frame = 0; frame < frames; frame++) {
    for (let k = 0; k < spectrum.length; k++) spectrum[k] = envelopes[k][frame];
    const level = Math.sqrt(energyOf(spectrum));
    for (let i = 0; i < count; i++) {
      let least = Number.POSITIVE_INFINITY;
      for (let j = Math.max(0, i - REACH); j <= Math.min(count - 1, i + REACH); j++) {
        const cost = costs[j] + price * (i - j) * (i - j);
        if (cost >= least) continue;
        least = cost;
        moves[frame * count + i] = j - i;
      }
      let product = 0;
      for (let k = 0; k < spectrum.length; k++) product += spectrum[k] * candidates[i][k];
      next[i] = least + 2 * level * (level - product);
    }
    [costs, next] = [next, costs];
  }
  const steps = new Uint16Array(frames);
  for (let frame = frames - 1, i = lowestOf(costs); frame >= 0; i += moves[frame * count + i], frame--)
    steps[frame] = i;
  return { steps, cost: costs[lowestOf(costs)] };
}
