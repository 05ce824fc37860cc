import type { Sound } from '../../dsp/core/sound.ts';
import { clamp, type Hertz } from '../../dsp/core/units.ts';
import type { HostDecoder } from '../../formats/sound/read.ts';
import { writeWav } from '../../formats/sound/wav-writer.ts';
import { MOST_SAMPLES, SOUND_RATES } from '../../patch/limits.ts';
import { UserError } from '../../patch/user-error.ts';

/** Twice a higher rate would add nothing that can be heard. */
const HIGHEST_HALF_RATE: Hertz = 32000;
/** In samples: the stretch on either side of the peak that is compared, and the ends of it that a resampler spoils. */
const [REACH, EDGE] = [8192, 512];
/** Of the peak. Rounding stays below it, and a trip through half the rate does not. */
const TOLERANCE = 1e-5;

/** The browser resamples to this rate, and does not tell from which. */
async function decodeAt(bytes: Uint8Array, sampleRate: Hertz): Promise<Sound> {
  const buffer = await new OfflineAudioContext(1, 1, sampleRate).decodeAudioData(
    new Uint8Array(bytes).buffer,
  );
  const channels = Array.from({ length: buffer.numberOfChannels }, (_, c) => buffer.getChannelData(c));
  return { kind: 'sound', sampleRate, channels };
}

function peakOf({ channels }: Sound): { channel: number; at: number; level: number } {
  let peak = { channel: 0, at: 0, level: 0 };
  for (const [channel, samples] of channels.entries())
    for (let at = 0; at < samples.length; at++)
      if (Math.abs(samples[at]) > peak.level) peak = { channel, at, level: Math.abs(samples[at]) };
  return peak;
}

/** Whether `doubled` is only what this browser makes of `sound` at twice its rate. */
async function isResampled(doubled: Sound, sound: Sound): Promise<boolean> {
  const { channel, at, level } = peakOf(sound);
  const start = Math.max(0, at - REACH);
  const excerpt = writeWav({ ...sound, channels: [sound.channels[channel].subarray(start, at + REACH)] }, 32);
  const [resampled] = (await decodeAt(excerpt, doubled.sampleRate)).channels;
  const other = doubled.channels[channel].subarray(2 * start + EDGE);
  return resampled
    .subarray(EDGE, -EDGE)
    .every((sample, i) => Math.abs(sample - other[i]) <= TOLERANCE * level);
}

/**
 * HE-AAC is plain AAC at half its rate, with the top octave added. Its headers often give only the half, and nothing
 * short of decoding tells the two apart.
 */
async function atFullRate(bytes: Uint8Array, sound: Sound): Promise<Sound> {
  const { sampleRate, channels } = sound;
  if (sampleRate > HIGHEST_HALF_RATE || 2 * channels.length * channels[0].length > MOST_SAMPLES) return sound;
  const doubled = await decodeAt(bytes, 2 * sampleRate);
  return (await isResampled(doubled, sound)) ? sound : doubled;
}

export const decodeInBrowser: HostDecoder = async ({ bytes, container, sampleRate: stored }) => {
  const sampleRate = clamp(Math.round(stored || 48000), SOUND_RATES.min, SOUND_RATES.max);
  if (typeof OfflineAudioContext === 'undefined')
    throw new UserError(
      `A worker cannot decode this ${container} file. Read it in the page, or convert it to WAV or FLAC.`,
    );
  try {
    return await atFullRate(bytes, await decodeAt(bytes, sampleRate));
  } catch {
    throw new UserError(
      `This browser cannot decode the sound in this ${container} file. It may be cut off. If not, convert it to WAV or FLAC.`,
    );
  }
};
