import { OggVorbisDecoder } from '@wasm-audio-decoders/ogg-vorbis';
import type { Sound } from '../../dsp/core/sound.ts';
import { viewOf } from '../../patch/inflate.ts';
import { damaged } from './faults.ts';
import type { OggStream } from './ogg-packets.ts';
import { inBatches, Pieces } from './pieces.ts';

type Pages = Parameters<OggVorbisDecoder['decodeOggPages']>[0];

const IDENTIFICATION_BYTES = 30;
/** For the decoder's buffer. */
const isTooLarge = (packet: Uint8Array): boolean => packet.length > 2 ** 17;

export async function decodeVorbis({ packets, position, isWhole }: OggStream): Promise<Sound> {
  const [identification, , vorbisSetup, ...audio] = packets;
  const isShort = identification.length < IDENTIFICATION_BYTES || audio.length === 0;
  if (isShort || [identification, vorbisSetup, ...audio].some(isTooLarge)) throw damaged('Ogg Vorbis');
  const pieces = new Pieces(identification[11]);
  const decoder = new OggVorbisDecoder();
  await decoder.ready;
  // The decoder takes pages, and reads only these fields of them.
  await decoder.decodeOggPages([{ data: identification, codecFrames: [] }] as unknown as Pages);
  for (const batch of inBatches(audio)) {
    const codecFrames = batch.map((data) => ({ data, header: { vorbisSetup } }));
    const decoded = await decoder.decodeOggPages([{ data: [], codecFrames }] as unknown as Pages);
    pieces.add(decoded.channelData);
  }
  decoder.free();
  return pieces.join(viewOf(identification).getUint32(12, true), isWhole ? position : undefined);
}
