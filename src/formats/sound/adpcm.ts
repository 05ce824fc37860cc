// The two kinds of ADPCM in WAV files.
import decodeWav from '@audio/decode-wav';
import type { Sound } from '../../dsp/core/sound.ts';
import { joinBytes, viewOf } from '../../patch/inflate.ts';
import { checkSoundSize } from '../../patch/limits.ts';
import { damaged } from './faults.ts';
import { decodeImaBlocks } from './ima.ts';
import type { Layout } from './pcm.ts';
import { wavHeader } from './wav-writer.ts';

export const MS_ADPCM = 2;
export const IMA_ADPCM = 0x11;

/** The decoder takes a whole file and trusts its header, so it gets one that was checked here. */
function decodeMsBlocks(
  data: Uint8Array,
  channelCount: number,
  blockBytes: number,
  length: number,
): Float32Array[] {
  // Two spare bytes after the usual sixteen say that the format has no further fields.
  const plain = wavHeader(1, channelCount, 0, 16);
  const filling = new Uint8Array(blockBytes);
  const file = joinBytes([plain.subarray(0, 36), new Uint8Array(2), plain.subarray(36), data, filling]);
  const view = viewOf(file);
  view.setUint32(16, 18, true);
  view.setUint16(20, MS_ADPCM, true);
  view.setUint16(32, blockBytes, true);
  return decodeWav(file).channelData.map((samples) => samples.slice(0, length));
}

/** `declared` is the length that the file gives, since its last block is filled up. */
export function readWavAdpcm(
  data: Uint8Array,
  { sampleRate, channelCount }: Layout,
  tag: number,
  blockBytes: number,
  declared: number,
): Sound {
  const samplesIn = (bytes: number): number => {
    const share = bytes / channelCount;
    if (tag === MS_ADPCM) return share < 7 ? 0 : 2 + Math.floor(2 * (share - 7));
    return share < 4 ? 0 : 1 + 8 * Math.floor(share / 4 - 1);
  };
  const perBlock = samplesIn(blockBytes);
  if (perBlock < 2 || (tag === MS_ADPCM && channelCount > 2)) throw damaged('WAV');
  const held = Math.floor(data.length / blockBytes) * perBlock + samplesIn(data.length % blockBytes);
  const length = declared > held - perBlock ? Math.min(declared || held, held) : held;
  checkSoundSize(channelCount, length);
  const decode = tag === MS_ADPCM ? decodeMsBlocks : decodeImaBlocks;
  return { kind: 'sound', sampleRate, channels: decode(data, channelCount, blockBytes, length) };
}
