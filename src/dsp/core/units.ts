export type Hertz = number;
export type Decibels = number;
export type Seconds = number;
export type Samples = number;
export type Semitones = number;

/** Samples per block, in every host. */
export const BLOCK = 128;

export const TAU = 2 * Math.PI;

/** The level that stands for silence, so that no logarithm is ever infinite. */
export const SILENCE: Decibels = -140;

export const NEPERS_PER_DECIBEL = Math.LN10 / 20;

// Without `Math.`, these conversions are short enough that V8 always inlines them.
const { exp, log, log2, log10, max, min } = Math;

export const clamp = (value: number, low: number, high: number): number => max(low, min(value, high));

export const lerp = (from: number, to: number, share: number): number => from + (to - from) * share;

/** Adding 0 turns −0, which JSON cannot hold, into 0. */
export const roundTo = (value: number, places: number): number => Number(value.toFixed(places)) + 0;

export const dbToGain = (level: Decibels): number => exp(level * NEPERS_PER_DECIBEL);

export const gainToDb = (gain: number): Decibels => max(SILENCE, log(gain) / NEPERS_PER_DECIBEL);

export const powerToDb = (power: number): Decibels => max(SILENCE, log10(power) * 10);

export const semitonesToRatio = (interval: Semitones): number => 2 ** (interval / 12);

/** Keys are MIDI note numbers, and may lie between two notes. */
export const keyToHz = (key: number): Hertz => 2 ** ((key - 69) / 12) * 440;

export const hzToKey = (frequency: Hertz): number => log2(frequency / 440) * 12 + 69;

export const nextPowerOfTwo = (size: number): number => 2 ** Math.ceil(log2(max(1, size)));

/** Decaying state must become 0 below this: denormal numbers are many times slower to compute with. */
export const TINY = 1e-20;
