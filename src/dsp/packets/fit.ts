import type { Decibels, Seconds } from '../core/units.ts';

/** What moves in a non-linear packet, frame by frame: the paper's index law and gain law. */
export interface PacketLaws {
  readonly indexes: Float32Array;
  readonly gains: Float32Array;
}

/** A note as a few non-linear oscillators. */
export interface Fit<Packet extends PacketLaws = PacketLaws> {
  readonly hop: Seconds;
  readonly pitches: Float32Array;
  readonly packets: readonly Packet[];
}

export interface Fitted<T extends Fit> {
  readonly fit: T;
  /** Over the amplitudes of all the note's partials, those in no packet too. */
  readonly error: Decibels;
  readonly stored: number;
}

/** Every number that a fit holds. */
export const numbersIn = ({ pitches, packets }: Fit): number =>
  packets
    .flatMap((packet) => Object.values(packet))
    .reduce((sum: number, part) => sum + (typeof part === 'number' ? 1 : part.length), pitches.length);
