// What the jobs that warp a whole recording share.

import { durationOf, type Sound } from '../../src/dsp/core/sound.ts';
import { peakOf } from '../../src/dsp/core/statistics.ts';
import { gainToDb, type Samples } from '../../src/dsp/core/units.ts';
import { LONGEST_TRANSFORM } from '../../src/dsp/laguerre/transform.ts';
import { UserError } from '../../src/engine/authoring.ts';

/** `needed` is the longest signal that the job would have to hold. */
export function refuseTooLong(sound: Sound, needed: Samples, cure: string): void {
  if (needed <= LONGEST_TRANSFORM) return;
  const seconds = (samples: Samples): number => Math.floor(samples / sound.sampleRate);
  throw new UserError(
    `Warping would stretch these ${durationOf(sound).toFixed(1)} s of sound to ${seconds(needed)} s, and there is room for ${seconds(LONGEST_TRANSFORM)} s. Use a shorter recording, or ${cure}.`,
  );
}

export function mapChannels(
  sound: Sound,
  change: (samples: Float32Array, channel: number) => Float64Array,
): Sound {
  return {
    ...sound,
    channels: sound.channels.map((samples, channel) => new Float32Array(change(samples, channel))),
  };
}

export const soundPeak = ({ channels }: Sound): number => Math.max(...channels.map(peakOf));

export function overloadWarnings(sound: Sound): string[] {
  const over = gainToDb(soundPeak(sound));
  return over > 0.05
    ? [`The result peaks ${over.toFixed(1)} dB above full scale. Turn the output down by as much.`]
    : [];
}
