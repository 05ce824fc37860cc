import type { Seconds } from '../core/units.ts';

/** Something that a player does. */
export interface Note {
  /** `bend` and `pressure` act on `key`, or on the whole channel when it is −1. `allOff` ends every note. */
  action: 'on' | 'off' | 'bend' | 'pressure' | 'allOff';
  /** A MIDI note number, which may lie between two notes. */
  key: number;
  /** Velocity or pressure from 0 to 1, or a bend in semitones. */
  value: number;
  /** From 1; a score's parts are its channels. */
  channel: number;
}

export const CHANNELS = 16;

export interface ScoreNote {
  readonly start: Seconds;
  /** As it sounds: a sustain pedal is already in it. */
  readonly duration: Seconds;
  readonly key: number;
  /** From 0 to 1. */
  readonly velocity: number;
  readonly channel: number;
}

export interface Gesture extends Readonly<Note> {
  readonly action: 'bend' | 'pressure';
  readonly time: Seconds;
}

export interface Score {
  readonly kind: 'score';
  /** In order of their start. */
  readonly notes: readonly ScoreNote[];
  /** In order of time. */
  readonly gestures?: readonly Gesture[];
  /** No note ends later. */
  readonly duration: Seconds;
}

/** A score of notes and gestures in any order. It lasts until its last note ends, or `atLeast`. */
export function scoreOf(
  notes: readonly ScoreNote[],
  gestures: readonly Gesture[] = [],
  atLeast: Seconds = 0,
): Score {
  return {
    kind: 'score',
    notes: [...notes].sort((a, b) => a.start - b.start),
    gestures: [...gestures].sort((a, b) => a.time - b.time),
    duration: notes.reduce((end, note) => Math.max(end, note.start + note.duration), atLeast),
  };
}
