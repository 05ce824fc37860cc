import type { Sound } from './sound.ts';
import { type Dataset, joinDatasets } from './table.ts';
import type { Hertz, Seconds } from './units.ts';

/** What a node can record. */
export type Recorded = Sound | Dataset;

const FADE: Seconds = 0.005;

/** Fades both ends of a take in place, so that it plays and loops without a click. */
export function fadeEnds(samples: Float32Array, sampleRate: Hertz): Float32Array {
  const fade = Math.min(Math.round(FADE * sampleRate), samples.length >> 1);
  for (let i = 0; i < fade; i++) {
    samples[i] *= i / fade;
    samples[samples.length - 1 - i] *= i / fade;
  }
  return samples;
}

function joinSounds(parts: readonly Sound[]): Sound {
  const [{ sampleRate, channels }] = parts;
  const length = parts.reduce((sum, part) => sum + part.channels[0].length, 0);
  const join = (_: unknown, channel: number): Float32Array => {
    const samples = new Float32Array(length);
    let at = 0;
    for (const part of parts) {
      samples.set(part.channels[channel], at);
      at += part.channels[channel].length;
    }
    return fadeEnds(samples, sampleRate);
  };
  return { kind: 'sound', sampleRate, channels: channels.map(join) };
}

/** The take that was cut short after these parts. */
export const joinParts = (parts: readonly Recorded[]): Recorded =>
  parts[0].kind === 'sound' ? joinSounds(parts as Sound[]) : joinDatasets(parts as Dataset[]);
