// Fits a waveshaper to each packet (Kronland-Martinet and Guillemain 1993, section IV.2).

import { energyOf, lowestOf } from '../core/statistics.ts';
import { clamp } from '../core/units.ts';
import { centroidOf, envelopeError, levelsOf } from '../tracks/envelopes.ts';
import { rowsOf, valueAt } from '../tracks/tracks.ts';
import { bestPath } from './best-path.ts';
import { type Fit, type Fitted, numbersIn, type PacketLaws } from './fit.ts';
import type { Packets } from './groups.ts';
import {
  HIGHEST_INDEX,
  HOME_INDEX,
  indexesBetween,
  LOWEST_INDEX,
  Shaper,
  type ShaperKind,
  validRange,
} from './shaper.ts';

/** Its nth harmonic sounds at `shift + n · spacing` times the pitch. Its gain is the root of their energy. */
export interface ShaperPacket extends PacketLaws {
  readonly spectrum: readonly number[];
  readonly shift: number;
  readonly spacing: number;
}

export interface WaveshaperFit extends Fit<ShaperPacket> {
  readonly kind: 'waveshapers';
  readonly shaper: ShaperKind;
}

export const INDEX_RULES = ['one-sided', 'match', 'centroid', 'fixed'] as const;
export type IndexRule = (typeof INDEX_RULES)[number];

/** The paper's index stays within the shaping function's domain, which ends at 1. */
const HIGHEST_CHEBYSHEV_INDEX = 1;
const TABLE_SIZE = 192;
const STIFFNESS = 2e-5;

/** The index whose C(I) is each frame's centroid, or comes nearest to it. C must be monotone over the range. */
function byCentroid(
  envelopes: readonly Float32Array[],
  shaper: Shaper,
  low: number,
  high: number,
): Float32Array {
  const indexes = indexesBetween(low, high, TABLE_SIZE);
  const centroids = indexes.map((index) => shaper.centroidAt(index));
  const misses = new Float64Array(TABLE_SIZE);
  return envelopes[0].map((_, frame) => {
    const spectrum = envelopes.map((envelope) => envelope[frame]);
    if (!spectrum.some(Boolean) || centroids[0] === centroids[TABLE_SIZE - 1]) return HOME_INDEX;
    const wanted = centroidOf(spectrum);
    for (let i = 0; i < TABLE_SIZE; i++) misses[i] = Math.abs(centroids[i] - wanted);
    const nearest = clamp(lowestOf(misses), 1, TABLE_SIZE - 2);
    const slope = (centroids[nearest + 1] - centroids[nearest - 1]) / 2;
    return valueAt(indexes, nearest + clamp((wanted - centroids[nearest]) / slope || 0, -1, 1));
  });
}

function indexLaw(rule: IndexRule, envelopes: readonly Float32Array[], shaper: Shaper): Float32Array {
  if (rule === 'fixed') return envelopes[0].map(() => HOME_INDEX);
  if (rule === 'one-sided') return byCentroid(envelopes, shaper, LOWEST_INDEX, HIGHEST_INDEX);
  if (rule === 'centroid') {
    const [, highest] = validRange(shaper);
    return byCentroid(envelopes, shaper, HOME_INDEX, Math.min(HIGHEST_CHEBYSHEV_INDEX, highest));
  }
  const indexes = indexesBetween(LOWEST_INDEX, HIGHEST_CHEBYSHEV_INDEX, TABLE_SIZE);
  const candidates = indexes.map((index) => shaper.shapeAt(index));
  return Float32Array.from(bestPath(envelopes, candidates, STIFFNESS).steps, (step) => indexes[step]);
}

export function fitWaveshapers({ tone, bands }: Packets, rule: IndexRule): Fitted<WaveshaperFit> {
  const kind = rule === 'one-sided' ? 'one-sided' : 'chebyshev';
  const played = rowsOf(tone.amplitudes.length, tone.pitches.length);
  const packets = bands.map(({ first, end, shift, spacing }): ShaperPacket => {
    const envelopes = tone.amplitudes.slice(first, end);
    // At the home index the shaper gives the packet's long-time spectrum.
    const strengths = envelopes.map((envelope) => Math.sqrt(energyOf(envelope)));
    const spectrum = strengths.map((strength) => strength / Math.max(...strengths));
    const shaper = new Shaper().design(kind, spectrum);
    const [indexes, gains] = [indexLaw(rule, envelopes, shaper), levelsOf(envelopes)];
    for (const [frame, index] of indexes.entries())
      for (const [k, share] of shaper.shapeAt(index).entries())
        played[first + k][frame] = share * gains[frame];
    return { spectrum, shift, spacing, indexes, gains };
  });
  const fit = { kind: 'waveshapers', shaper: kind, hop: tone.hop, pitches: tone.pitches, packets } as const;
  return { fit, error: envelopeError(played, tone.amplitudes), stored: numbersIn(fit) };
}
