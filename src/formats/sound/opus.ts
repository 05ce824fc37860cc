import { createOpusDecoder } from '@audio/decode-opus/core';
import type { Sound } from '../../dsp/core/sound.ts';
import { viewOf } from '../../patch/inflate.ts';
import { UserError } from '../../patch/user-error.ts';
import { damaged } from './faults.ts';
import type { OggStream } from './ogg-packets.ts';
import { inBatches, Pieces } from './pieces.ts';

/** Whatever the rate of the recording that was encoded. */
const OPUS_RATE = 48000;
const HEAD_BYTES = 19;

/** The first packet is the identification header of RFC 7845, section 5.1. */
export async function decodeOpus({ packets, position, isWhole }: OggStream): Promise<Sound> {
  const [head, , ...audio] = packets;
  if (head.length < HEAD_BYTES) throw damaged('Opus');
  const [channels, preSkip] = [head[9], viewOf(head).getUint16(10, true)];
  const pieces = new Pieces(channels);
  const decoder = await createOpusDecoder();
  try {
    decoder.configure({
      channels,
      preSkip,
      outputGain: viewOf(head).getInt16(16, true),
      ...(head[18] > 0 && {
        streamCount: head[19],
        coupledStreamCount: head[20],
        channelMappingTable: head.subarray(21, 21 + channels),
      }),
    });
    for (const batch of inBatches(audio)) pieces.add(decoder.decodeFrames(batch).channelData);
  } catch (error) {
    throw error instanceof UserError ? error : damaged('Opus');
  } finally {
    decoder.free();
  }
  return pieces.join(OPUS_RATE, isWhole ? position - preSkip : undefined);
}
