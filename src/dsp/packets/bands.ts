// The paper's packets overlap and have signs, so two non-linear oscillators could cancel each other.
// Each oscillator gets a band of neighbouring partials to itself instead.

import { dot, energyOf, totalOf } from '../core/statistics.ts';
import type { Tone } from '../tracks/tone.ts';

/** The partials from `first` up to `end`. The nth of them, from 1, is played at `shift + n · spacing` times the pitch. */
export interface Band {
  readonly first: number;
  readonly end: number;
  readonly shift: number;
  readonly spacing: number;
}

/** A wider Chebyshev shaper changes too violently with its index. */
export const WIDEST_BAND = 8;
const USUAL_BAND = 4;
const NARROWEST_BAND = 2;
/** The bands widen while they leave out more than this share of the energy: −45 dB. */
const NEGLIGIBLE = 10 ** -4.5;

function partialsToCover(energies: readonly number[], count: number): number {
  const most = Math.min(energies.length, count * WIDEST_BAND);
  let covered = Math.min(most, count * USUAL_BAND);
  while (covered < most && totalOf(energies.slice(covered)) > NEGLIGIBLE * totalOf(energies)) covered++;
  return covered;
}

/** The even spacing that lies nearest to the partials, the strong ones counting most. */
function bandOf({ ratios }: Tone, energies: readonly number[], first: number, end: number): Band {
  const own = ratios.slice(first, end);
  const step = own.length > 1 ? own[1] - own[0] : 1;
  if (own.every((ratio, i) => ratio === own[0] + i * step) && step > 0)
    return { first, end, shift: own[0] - step, spacing: step };
  const weights = energies.slice(first, end).map(Math.sqrt);
  const mean = (values: number[]): number => dot(weights, values) / totalOf(weights);
  const [middle, centre] = [mean(own.map((_, i) => i + 1)), mean(own)];
  const slope =
    mean(own.map((ratio, i) => (i + 1 - middle) * (ratio - centre))) /
    mean(own.map((_, i) => (i + 1 - middle) ** 2));
  const spacing = slope > 0 ? slope : 1;
  return { first, end, shift: centre - spacing * middle, spacing };
}

/** The ends of `count` bands over `covered` partials that cost least in all. */
function cheapestEnds(
  covered: number,
  count: number,
  cost: (first: number, end: number) => number,
): number[] {
  const narrowest = Math.min(NARROWEST_BAND, Math.floor(covered / count));
  let best = new Map([[0, { total: 0, ends: [] as number[] }]]);
  for (let band = 0; band < count; band++) {
    const next: typeof best = new Map();
    for (const [first, { total, ends }] of best) {
      for (let end = first + narrowest; end <= Math.min(covered, first + WIDEST_BAND); end++) {
        const option = { total: total + cost(first, end), ends: [...ends, end] };
        if (option.total < (next.get(end)?.total ?? Number.POSITIVE_INFINITY)) next.set(end, option);
      }
    }
    best = next;
  }
  return best.get(covered)?.ends ?? [];
}

/** With `distances`, the bands follow the blocks of like envelopes down that matrix; without, they are even. */
export function bandsOf(tone: Tone, wanted: number, distances?: readonly number[][]): Band[] {
  const energies = tone.amplitudes.map(energyOf);
  const count = Math.min(wanted, energies.length);
  const covered = partialsToCover(energies, count);
  const ends = cheapestEnds(covered, count, (first, end) => {
    if (!distances) return (end - first) ** 2;
    let cost = 0;
    for (let i = first; i < end; i++)
      for (let j = first; j < i; j++) cost += distances[i][j] * (energies[i] * energies[j]) ** 0.125;
    return cost;
  });
  return ends.map((end, i) => bandOf(tone, energies, ends[i - 1] ?? 0, end));
}
