import { energyOf, quantile } from '../core/statistics.ts';
import { pick } from '../core/table.ts';
import type { Hertz, Seconds } from '../core/units.ts';
import { type Envelope, heldThroughGaps, levelAt } from './envelopes.ts';
import type { Tracks } from './tracks.ts';

/** Tracks seen as one note: partials in rising order, each at its own multiple of a common pitch. */
export interface Tone {
  readonly hop: Seconds;
  /** Never 0. */
  readonly pitches: Float32Array;
  /** Whole numbers, if the note is harmonic. */
  readonly ratios: readonly number[];
  readonly amplitudes: readonly Float32Array[];
}

/** Enough to judge a note by, and few enough for the audio thread. */
const PROBES = 256;
/** Partials that are all this close to harmonics are taken for them: 4 cents. */
const HARMONIC_TOLERANCE = 0.0023;
const JUDGED_PARTIALS = 12;

/** Frames spread evenly over a note. */
export const probesOf = (frames: number): number[] => {
  const count = Math.min(frames, PROBES);
  return Array.from({ length: count }, (_, i) => Math.floor((i * frames) / count));
};

/** The median pitch of the loud frames, or 0 if they have none. */
export function usualPitch(pitches: Envelope, amplitudes: readonly Envelope[]): Hertz {
  const probes = probesOf(pitches.length);
  const levels = probes.map((frame) => levelAt(amplitudes, frame));
  const loud = Math.max(0, ...levels) / 4;
  const heard = probes.filter((frame, i) => levels[i] >= loud && pitches[frame] > 0);
  return quantile(pick(pitches, heard), 0.5, 'lower') || 0;
}

/** The pitch of the tracks or, if they name none, the frequency of their lowest strong partial. */
export function pitchOfTracks({ pitches, amplitudes, frequencies }: Tracks): Hertz {
  const named = usualPitch(pitches, amplitudes);
  if (named > 0) return named;
  const probes = probesOf(pitches.length);
  const levels = probes.map((frame) => levelAt(amplitudes, frame));
  const loudest = Math.max(0, ...levels);
  const frame = probes[levels.indexOf(loudest)];
  const strong = frequencies
    .map((envelope) => envelope[frame])
    .filter((frequency, k) => frequency > 0 && amplitudes[k][frame] >= loudest / 30);
  return quantile(strong, 0) || 0;
}

/** With the frequency envelopes in the same order. Undefined if nothing sounds. */
export function toneOf(tracks: Tracks): (Tone & Pick<Tracks, 'frequencies'>) | undefined {
  const pitch = pitchOfTracks(tracks);
  const pitches = heldThroughGaps(tracks.pitches).map((known) => known || pitch);
  const lines = tracks.amplitudes
    .map((amplitudes, k) => {
      const [frequencies, energy] = [tracks.frequencies[k], energyOf(amplitudes)];
      const sum = amplitudes.reduce(
        (all, a, frame) => all + (a * a * frequencies[frame]) / pitches[frame],
        0,
      );
      return { amplitudes, frequencies, energy, ratio: sum / energy };
    })
    .filter(({ ratio }) => pitch > 0 && ratio > 0)
    .sort((a, b) => a.ratio - b.ratio);
  if (lines.length === 0) return undefined;
  const strongest = lines.toSorted((a, b) => b.energy - a.energy).slice(0, JUDGED_PARTIALS);
  const misses = strongest.map(({ ratio }) => Math.abs(1 - Math.round(ratio) / ratio));
  const isHarmonic = quantile(misses, 0.6, 'lower') < HARMONIC_TOLERANCE && lines[0].ratio >= 0.5;
  return {
    hop: tracks.hop,
    pitches,
    ratios: lines.map(({ ratio }) => (isHarmonic ? Math.round(ratio) : ratio)),
    amplitudes: lines.map(({ amplitudes }) => amplitudes),
    frequencies: lines.map(({ frequencies }) => frequencies),
  };
}

export function tracksOf({ hop, pitches, ratios, amplitudes }: Tone): Tracks {
  const frequencies = ratios.map((ratio) => pitches.map((pitch) => ratio * pitch));
  return { kind: 'tracks', hop, pitches, amplitudes, frequencies };
}
