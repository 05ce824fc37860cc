import { energyOf, totalOf } from '../core/statistics.ts';
import type { Decibels } from '../core/units.ts';
import { envelopeError, mixAt } from '../tracks/envelopes.ts';
import type { Tone } from '../tracks/tone.ts';
import { type Band, bandsOf } from './bands.ts';
import { diagonalMasters, distanceMatrix, greedyMasters, leastSquares } from './masters.ts';

/** A note's partials, shared out among non-linear oscillators. */
export interface Packets {
  readonly kind: 'packets';
  readonly tone: Tone;
  readonly bands: readonly Band[];
}

export interface GroupOptions {
  readonly masters: 'greedy' | 'diagonal';
  readonly bands: 'alike' | 'even';
  /** Left out, it is found. */
  readonly count?: number;
}

export interface Grouping {
  /** Among the partials that stand clear of the noise. */
  readonly distances: number[][];
  /** The partials whose envelopes are the masters. */
  readonly masters: number[];
  /** By partial, and then by master. */
  readonly coefficients: number[][];
  /** The note as additive packets give it back. */
  readonly rebuilt: Tone;
  readonly error: Decibels;
  /** All that `rebuilt` is made from: masters, coefficients, the pitch envelope and the partials' ratios. */
  readonly stored: number;
  readonly packets: Packets;
}

/** As a share of the energy: −50 dB. */
const AUDIBLE = 1e-5;

/** Partials that are lost in noise all look alike, and would be taken for masters. */
function audiblePart(distances: number[][], amplitudes: Tone['amplitudes'], least = 1): number[][] {
  const energies = amplitudes.map(energyOf);
  const floor = AUDIBLE * totalOf(energies);
  const size = Math.max(least, energies.findLastIndex((energy) => energy > floor) + 1);
  return distances.slice(0, size).map((row) => row.slice(0, size));
}

/** Additive packet synthesis (Kronland-Martinet and Guillemain 1993, section III). */
export function groupPackets(tone: Tone, options: GroupOptions): Grouping {
  const { hop, pitches, ratios, amplitudes } = tone;
  const distances = distanceMatrix(amplitudes, hop);
  const audible = audiblePart(distances, amplitudes, options.count);
  const masters =
    options.masters === 'greedy'
      ? greedyMasters(amplitudes, options.count)
      : diagonalMasters(audible, options.count);
  const envelopes = masters.map((k) => amplitudes[k]);
  const coefficients = leastSquares(amplitudes, envelopes);
  // Some coefficients are negative, so a sum can be too.
  const mixes = coefficients.map((row) =>
    pitches.map((_, frame) => Math.max(0, mixAt(envelopes, row, frame))),
  );
  const alike = options.bands === 'alike' ? distances : undefined;
  const bands = bandsOf(tone, options.count ?? masters.length, alike);
  return {
    distances: audible,
    masters,
    coefficients,
    rebuilt: { hop, pitches, ratios, amplitudes: mixes },
    error: envelopeError(mixes, amplitudes),
    stored: (masters.length + 1) * (pitches.length + ratios.length),
    packets: { kind: 'packets', tone: { hop, pitches, ratios, amplitudes }, bands },
  };
}
