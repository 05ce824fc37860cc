import type { Sound } from '../../dsp/core/sound.ts';
import { clamp, type Hertz, type Samples } from '../../dsp/core/units.ts';
import { joinBytes } from '../../patch/inflate.ts';
import { UserError } from '../../patch/user-error.ts';

/** 32 means floating point. */
export type WavBits = 16 | 24 | 32;

const PCM_HEADER = 'RIFF----WAVEfmt --------------------data----';
/** Any format but PCM must give the size of its further fields, here 0, and its length in a `fact` chunk. */
const FLOAT_HEADER = 'RIFF----WAVEfmt --------------------\0\0fact\x04\0\0\0----data----';

/** The start of a file whose samples follow from `wavSamples`. */
export function wavHeader(
  sampleRate: Hertz,
  channelCount: number,
  length: Samples,
  bits: WavBits,
): Uint8Array {
  const frameBytes = (channelCount * bits) / 8;
  const isFloat = bits === 32;
  const header = Uint8Array.from(isFloat ? FLOAT_HEADER : PCM_HEADER, (letter) => letter.charCodeAt(0));
  if (length * frameBytes > 2 ** 32 - header.length) {
    throw new UserError(
      'The sound is too long for a WAV file, which holds 4 GB. Shorten it, or lower the rate.',
    );
  }
  const view = new DataView(header.buffer);
  view.setUint32(4, header.length - 8 + length * frameBytes, true);
  view.setUint32(16, isFloat ? 18 : 16, true);
  view.setUint16(20, isFloat ? 3 : 1, true);
  view.setUint16(22, channelCount, true);
  view.setUint32(24, sampleRate, true);
  view.setUint32(28, sampleRate * frameBytes, true);
  view.setUint16(32, frameBytes, true);
  view.setUint16(34, bits, true);
  if (isFloat) view.setUint32(46, length, true);
  view.setUint32(header.length - 4, length * frameBytes, true);
  return header;
}

export function wavSamples(channels: readonly Float32Array[], bits: WavBits): Uint8Array {
  const bytes = new Uint8Array((channels.length * channels[0].length * bits) / 8);
  const view = new DataView(bytes.buffer);
  const scale = 2 ** (bits - 1);
  let at = 0;
  for (let i = 0; i < channels[0].length; i++) {
    for (const channel of channels) {
      if (bits === 32) {
        view.setFloat32(at, channel[i], true);
        at += 4;
        continue;
      }
      const whole = clamp(Math.round(channel[i] * scale), -scale, scale - 1);
      for (let shift = 0; shift < bits; shift += 8) bytes[at++] = whole >> shift;
    }
  }
  return bytes;
}

export function writeWav({ sampleRate, channels }: Sound, bits: WavBits): Uint8Array {
  const header = wavHeader(sampleRate, channels.length, channels[0].length, bits);
  return joinBytes([header, wavSamples(channels, bits)]);
}
