// Fits one FM oscillator to each packet (Kronland-Martinet and Guillemain 1993, section IV.3).

import { energyOf, lowestOf } from '../core/statistics.ts';
import { centroidOf, envelopeError, levelsOf, mixAt } from '../tracks/envelopes.ts';
import { rowsOf } from '../tracks/tracks.ts';
import type { Band } from './bands.ts';
import { besselJ } from './bessel.ts';
import { bestPath } from './best-path.ts';
import { type Fit, type Fitted, numbersIn, type PacketLaws } from './fit.ts';
import type { Packets } from './groups.ts';

/** gain · cos(carrier · θ + index · sin(modulator · θ)), where θ turns at the pitch. */
export interface FmPacket extends PacketLaws {
  readonly carrier: number;
  readonly modulator: number;
}

export interface FmFit extends Fit<FmPacket> {
  readonly kind: 'modulators';
}

export interface FmOptions {
  /** The partial that matches best or, as in the paper, the one nearest to the packet's centroid. */
  readonly carrier: 'best' | 'centroid';
  /** Whether the packets then allow for each other's spill. The paper's do not. */
  readonly refine: boolean;
}

const INDEXES = Array.from({ length: 101 }, (_, i) => 0.05 * i);
/** On either side of the carrier. Further ones are below −90 dB at every index above. */
const SIDEBANDS = 13;
const ROUNDS = 3;
/** FM fits loosely, so without a stiff path its index would chase every ripple. */
const STIFFNESS = 2e-3;

/** The signed amplitudes from the lowest sideband up. Those below 0 Hz fold back, and 0 Hz is not played. */
export function fmSpectrum(carrierOverModulator: number, index: number): Float64Array {
  const mirror = 2 * carrierOverModulator;
  return Float64Array.from({ length: 2 * SIDEBANDS + 1 }, (_, i) => {
    const n = i - SIDEBANDS;
    if (!Number.isInteger(mirror)) return besselJ(n, index);
    return n > -carrierOverModulator ? besselJ(n, index) + besselJ(-n - mirror, index) : 0;
  });
}

/** A packet while it is being fitted. */
interface Draft {
  readonly carrier: number;
  readonly modulator: number;
  /** The partial that its lowest sideband lands on, which may not exist. */
  readonly lowest: number;
  /** By index, its signed spectrum with an energy of 1, and what it was divided by. */
  readonly spectra: readonly Float64Array[];
  readonly norms: readonly number[];
  steps: Uint16Array;
  levels: Float32Array;
}

/**
 * Envelopes have no signs, so the paper's scalar product is taken with magnitudes. Each candidate has an
 * energy of 1 with its spill, so that spilling out of the band counts against it.
 */
function draft(envelopes: readonly Float32Array[], band: Band, place: number): Draft & { cost: number } {
  const carrier = band.shift + (place + 1) * band.spacing;
  const raw = INDEXES.map((index) => fmSpectrum(carrier / band.spacing, index));
  const norms = raw.map((spectrum) => Math.sqrt(energyOf(spectrum)));
  const spectra = raw.map((spectrum, i) => spectrum.map((x) => x / norms[i]));
  const candidates = spectra.map((spectrum) =>
    Float64Array.from(envelopes, (_, k) => Math.abs(spectrum[SIDEBANDS + k - place])),
  );
  const lowest = band.first + place - SIDEBANDS;
  const levels = levelsOf(envelopes);
  const { steps, cost } = bestPath(envelopes, candidates, STIFFNESS);
  return { carrier, modulator: band.spacing, lowest, spectra, norms, levels, steps, cost };
}

/** Adds a packet's signed sidebands to the partials that they land on, or takes them away again. */
function mix(played: readonly Float32Array[], { lowest, spectra, steps, levels }: Draft, sign: 1 | -1): void {
  for (let i = 0; i <= 2 * SIDEBANDS; i++) {
    const envelope = played[lowest + i];
    for (let frame = 0; envelope && frame < envelope.length; frame++)
      envelope[frame] += sign * levels[frame] * spectra[steps[frame]][i];
  }
}

/** Fits a packet again, to what the others leave of the note, with the signs that the partials have now. */
function refit(packet: Draft, played: readonly Float32Array[], wanted: readonly Float32Array[]): void {
  const { lowest, spectra, steps, levels } = packet;
  const targets = Array.from(spectra[0], (_, i) =>
    levels.map((level, frame) => {
      const sum = played[lowest + i]?.[frame] ?? 0;
      const goal = Math.sign(sum) * (wanted[lowest + i]?.[frame] ?? 0);
      return goal - sum + level * spectra[steps[frame]][i];
    }),
  );
  mix(played, packet, -1);
  packet.steps = bestPath(targets, spectra, STIFFNESS).steps;
  packet.levels = levels.map((_, frame) => Math.max(0, mixAt(targets, spectra[packet.steps[frame]], frame)));
  mix(played, packet, 1);
}

export function fitFm({ tone, bands }: Packets, { carrier, refine }: FmOptions): Fitted<FmFit> {
  const { hop, pitches, amplitudes } = tone;
  const drafts = bands.map((band) => {
    const envelopes = amplitudes.slice(band.first, band.end);
    const centroid = centroidOf(envelopes.map((envelope) => Math.sqrt(energyOf(envelope))));
    const places = carrier === 'best' ? [...envelopes.keys()] : [Math.round(centroid) - 1];
    const tried = places.map((place) => draft(envelopes, band, place));
    return tried[lowestOf(tried.map(({ cost }) => cost))];
  });
  const played = rowsOf(amplitudes.length + SIDEBANDS, pitches.length);
  for (const packet of drafts) mix(played, packet, 1);
  for (let round = 0; refine && round < ROUNDS; round++)
    for (const packet of drafts) refit(packet, played, amplitudes);

  const packets = drafts.map(({ carrier, modulator, norms, steps, levels }) => ({
    carrier,
    modulator,
    indexes: Float32Array.from(steps, (step) => INDEXES[step]),
    gains: levels.map((level, frame) => level / norms[steps[frame]]),
  }));
  const fit = { kind: 'modulators', hop, pitches, packets } as const;
  const magnitudes = played.map((envelope) => envelope.map(Math.abs));
  return { fit, error: envelopeError(magnitudes, amplitudes), stored: numbersIn(fit) };
}
