import { clamp, hzToKey, keyToHz, type Seconds, SILENCE } from '../core/units.ts';
import type { Features } from '../frames/features.ts';
import { toOctaves } from './inputs.ts';

/** The features of some playing, packed small: all that a model needs to play it again (Jehan 2001, section 3.5). */
export interface Performance {
  readonly kind: 'performance';
  readonly hop: Seconds;
  /** `FRAME_BYTES` for each frame, starting at time 0. */
  readonly frames: Uint8Array;
}

/**
 * Pitch and loudness take two bytes each, brightness one, and noisiness shares one with the onset. The thesis
 * spends the same kilobyte a second on three floats, at half the frame rate.
 */
export const FRAME_BYTES = 6;
const STEPS_PER_KEY = 400;
const STEPS_PER_DECIBEL = 400;
const STEPS_PER_OCTAVE = 28;
const LOWEST_OCTAVE = 5.3;

export const frameCountOf = ({ frames }: Performance): number => frames.length / FRAME_BYTES;

export function packFrame(features: Readonly<Features>): number[] {
  const step = (value: number, least: number, most: number): number => clamp(Math.round(value), least, most);
  const pitch = features.pitch > 0 ? step(hzToKey(features.pitch) * STEPS_PER_KEY, 1, 65535) : 0;
  const loudness = step((features.loudness - SILENCE) * STEPS_PER_DECIBEL, 0, 65535);
  const brightness = step((toOctaves(features.brightness) - LOWEST_OCTAVE) * STEPS_PER_OCTAVE, 0, 255);
  const noisiness = step(features.noisiness * 127, 0, 127);
  return [
    pitch & 255,
    pitch >> 8,
    loudness & 255,
    loudness >> 8,
    brightness,
    noisiness | (Number(features.onset) << 7),
  ];
}

export function unpackFrame({ frames }: Performance, index: number, features: Features): void {
  const at = index * FRAME_BYTES;
  const pitch = frames[at] | (frames[at + 1] << 8);
  features.pitch = pitch > 0 ? keyToHz(pitch / STEPS_PER_KEY) : 0;
  features.loudness = SILENCE + (frames[at + 2] | (frames[at + 3] << 8)) / STEPS_PER_DECIBEL;
  features.brightness = 2 ** (LOWEST_OCTAVE + frames[at + 4] / STEPS_PER_OCTAVE);
  features.noisiness = (frames[at + 5] & 127) / 127;
  features.onset = frames[at + 5] > 127;
  features.gain = 0;
}
