import { Cell } from '../core/unboxed.ts';
import { clamp, type Hertz, lerp, type Seconds } from '../core/units.ts';

/**
 * Partials over time, on an even grid of frames that starts at time 0. Every array has one value per frame.
 * A track is silent while its amplitude is 0, and may then be born again as another partial.
 */
export interface Tracks {
  readonly kind: 'tracks';
  /** That of the sound that they came from. */
  readonly name?: string;
  readonly hop: Seconds;
  /** The fundamental, or 0 where there is none. */
  readonly pitches: Float32Array;
  /** Linear peak amplitudes, by track. */
  readonly amplitudes: readonly Float32Array[];
  readonly frequencies: readonly Float32Array[];
}

/** The spacing of measured frames: that of Sandell and Martens 1992. */
export const FRAME_HOP: Seconds = 0.00214;

export const rowsOf = (rows: number, length: number): Float32Array[] =>
  Array.from({ length: rows }, () => new Float32Array(length));

export const lengthOf = ({ hop, pitches }: Pick<Tracks, 'hop' | 'pitches'>): Seconds => hop * pitches.length;

/** An envelope's value between its frames; beyond its ends, the value at that end. */
export function valueAt(envelope: ArrayLike<number>, frame: number): number {
  const place = clamp(frame, 0, envelope.length - 1);
  const before = Math.floor(place);
  return place === before ? envelope[before] : lerp(envelope[before], envelope[before + 1], place - before);
}

/** Turns a frame into the pitch there. It does not glide to or from a frame that has none. */
export function toPitch(pitches: Float32Array, cell: Cell): void {
  const place = Math.max(0, Math.min(cell.value, pitches.length - 1));
  const before = pitches[Math.floor(place)];
  const after = pitches[Math.ceil(place)];
  const share = place - Math.floor(place);
  cell.value = before > 0 && after > 0 ? before + (after - before) * share : pitches[Math.round(place)];
}

export function pitchAt(pitches: Float32Array, frame: number): Hertz {
  const cell = new Cell(frame);
  toPitch(pitches, cell);
  return cell.value;
}
