// What a player of tracks can say about its partials: their layout, and which is which.
import type { Cell } from '../core/unboxed.ts';
import type { Layout, Partials } from '../frames/partials.ts';
import { probesOf } from './tone.ts';
import type { Tracks } from './tracks.ts';

/** Harmonic if, by its power, each track k lies nearer to harmonic k + 1 than to any other. */
export function layoutOf({ pitches, amplitudes, frequencies }: Tracks): Layout {
  const pitched = probesOf(pitches.length).filter((frame) => pitches[frame] > 0);
  const isHarmonic = (envelope: Float32Array, k: number): boolean => {
    let [power, miss] = [0, 0];
    for (const frame of pitched) {
      power += envelope[frame] ** 2;
      miss += envelope[frame] ** 2 * Math.abs(frequencies[k][frame] / pitches[frame] - (k + 1));
    }
    return miss <= power / 2;
  };
  return pitched.length > 0 && amplitudes.every(isHarmonic) ? 'harmonic' : 'free';
}

/** In frames: a longer step is a leap, over which a player blends the tracks of both places. */
const LONGEST_STEP = 64;

/** A track that falls silent may come back as another partial, and a fast player can step over the silence. */
export class TrackIds {
  /** By voice and track. Each is its index plus a multiple of their number, so no two are the same. */
  private readonly ids: Int32Array;
  private readonly places: Int32Array;

  constructor(
    private readonly tracks: Tracks,
    voices: number,
  ) {
    this.ids = new Int32Array(voices * tracks.amplitudes.length).map((_, k) => k);
    this.places = new Int32Array(voices);
  }

  /** Writes the ids of the voice whose partials start at `first`, and which has moved to `place`. */
  write(place: Readonly<Cell>, frame: Partials, first: number): void {
    const { ids, places } = this;
    const { amplitudes } = this.tracks;
    const voice = (first / amplitudes.length) | 0;
    const now = place.value | 0;
    const from = Math.min(now, places[voice]) + 1;
    const to = Math.max(now, places[voice]);
    places[voice] = now;
    for (let k = 0; k < amplitudes.length; k++) {
      const track = amplitudes[k];
      let wasSilent = false;
      for (let i = from; i <= to && i < track.length && to - from < LONGEST_STEP; i++)
        wasSilent ||= track[i] === 0;
      if (wasSilent) ids[first + k] = (ids[first + k] + ids.length) % (1024 * ids.length);
      frame.ids[first + k] = ids[first + k];
    }
  }
}
