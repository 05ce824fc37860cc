// The notes of a timbre space stand in a ring, in their order, with the prototype in the middle.
import { TAU } from '../core/units.ts';

/** Along a `straight` path all axes change together. By `axes`, the first changes, then the second, then the rest. */
export type PathKind = 'straight' | 'axes';

export const STAGES = 3;
/** The pad runs from −1 to 1; this leaves room for the names. */
const EDGE = 0.75;

export interface PadPoint {
  readonly x: number;
  readonly y: number;
  readonly path: PathKind;
}

export class Pad {
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** By stage, each note's weight. What they lack of 1 is the prototype's. */
  readonly weights: Float64Array[];
  /** The same, as the mean of the stages. */
  readonly shares: Float64Array;
  private readonly start: number;

  constructor(private readonly count: number) {
    this.start = TAU / 4 + TAU / (2 * count);
    const angles = Float64Array.from({ length: count }, (_, g) => this.start - (TAU * g) / count);
    const [xs, ys] = [angles.map(Math.cos), angles.map(Math.sin)];
    const scale = EDGE / Math.max(...xs.map(Math.abs), ...ys.map(Math.abs));
    this.xs = xs.map((x) => x * scale);
    this.ys = ys.map((y) => y * scale);
    this.weights = Array.from({ length: STAGES }, () => new Float64Array(count));
    this.shares = new Float64Array(count);
  }

  /** A point is a mix of the prototype and the two notes that it lies between. Outside the ring it is on the ring. */
  moveTo({ x, y, path }: PadPoint): void {
    const { count, xs, ys, weights, shares } = this;
    const turns = (this.start - Math.atan2(y, x)) / TAU + 1;
    const first = count === 2 ? 0 : Math.floor(turns * count) % count;
    const second = (first + 1) % count;
    const area = xs[first] * ys[second] - xs[second] * ys[first];
    // Two notes lie on one line, so only x counts.
    const a = Math.max(0, count === 2 ? x / xs[0] : (x * ys[second] - xs[second] * y) / area);
    const b = Math.max(0, count === 2 ? x / xs[1] : (xs[first] * y - x * ys[first]) / area);
    const outward = Math.min(1, a + b);
    const along = b > 0 ? b / (a + b) : 0;
    shares.fill(0);
    for (let stage = 0; stage < STAGES; stage++) {
      const reach = path === 'axes' ? Math.max(0, Math.min(STAGES * outward - stage, 1)) : outward;
      const share = path === 'axes' ? Math.max(0, Math.min(STAGES * along - stage, 1)) : along;
      weights[stage].fill(0);
      weights[stage][first] = reach * (1 - share);
      weights[stage][second] = reach * share;
      shares[first] += weights[stage][first] / STAGES;
      shares[second] += weights[stage][second] / STAGES;
    }
  }
}
