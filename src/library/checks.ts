// What types cannot promise about a caller's arguments.
import type { Sound } from '../dsp/core/sound.ts';
import { accepts, describeParam, number } from '../engine/nodes/params.ts';
import { LONGEST_RENDER } from '../patch/limits.ts';
import { UserError } from '../patch/user-error.ts';

const range = (min: number, max: number, integer: boolean) =>
  number({ min, max, integer, default: min, about: '' });

const RANGES = {
  sampleRate: range(8000, 192000, true),
  duration: range(0.001, LONGEST_RENDER, false),
  seed: range(0, 2 ** 32 - 1, true),
};

type Numbers = { readonly [Name in keyof typeof RANGES]?: number };

/** Those that are left out pass. */
export function checkNumbers(numbers: Numbers): void {
  for (const [name, spec] of Object.entries(RANGES)) {
    const value = numbers[name as keyof Numbers];
    if (value !== undefined && !accepts(spec, value))
      throw new UserError(`"${name}" takes ${describeParam(spec)}, not ${value}.`);
  }
}

/** `subject` starts the sentence of a refusal. */
export function checkSound(sound: Pick<Sound, 'sampleRate' | 'channels'>, subject: string): Sound {
  const { sampleRate, channels } = sound ?? {};
  const fits = (channel: unknown): boolean =>
    channel instanceof Float32Array && channel.length === channels[0].length;
  if (!sampleRate || !Array.isArray(channels) || !channels[0]?.length || !channels.every(fits)) {
    throw new UserError(
      `${subject} needs a sampleRate, and channels: a list of Float32Arrays of one length, not empty.`,
    );
  }
  checkNumbers({ sampleRate });
  return { kind: 'sound', sampleRate, channels };
}
