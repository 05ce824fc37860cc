import type { Sound } from '../../dsp/core/sound.ts';
import { joinBytes } from '../../patch/inflate.ts';
import { spells } from '../spells.ts';
import { CUT_OFF, damaged, ForeignCodec, HOLES, type Warn } from './faults.ts';
import { readStreamInfo, STREAM_INFO_BYTES } from './flac-frames.ts';
import { type OggStream, streamsIn } from './ogg-packets.ts';
import { Pieces } from './pieces.ts';

type Decoder = (stream: OggStream) => Promise<Sound>;

const FLAC_INFO_AT = 17;

async function decodeOggFlac({ packets: [first, ...rest] }: OggStream): Promise<Sound> {
  if (first.length < FLAC_INFO_AT + STREAM_INFO_BYTES) throw damaged('Ogg');
  const info = readStreamInfo(first.subarray(FLAC_INFO_AT));
  const { decodeFlac } = await import('./flac.ts');
  // Packets of metadata come before those of sound.
  return decodeFlac(joinBytes(rest.filter((packet) => packet[0] === 0xff)), info, () => {});
}

/** By the start of a stream's first packet. */
const DECODERS: readonly (readonly [string, Decoder])[] = [
  ['\x01vorbis', async (stream) => inWavOrder(await (await import('./vorbis.ts')).decodeVorbis(stream))],
  ['OpusHead', async (stream) => inWavOrder(await (await import('./opus.ts')).decodeOpus(stream))],
  ['\x7fFLAC', decodeOggFlac],
];

/** Surround sound in Vorbis and Opus has the centre second, and the bass channel last. By channel count. */
const WAV_ORDER: Readonly<Record<number, readonly number[]>> = {
  3: [0, 2, 1],
  5: [0, 2, 1, 3, 4],
  6: [0, 2, 1, 5, 3, 4],
  7: [0, 2, 1, 6, 5, 3, 4],
  8: [0, 2, 1, 7, 5, 6, 3, 4],
};

const inWavOrder = ({ channels, ...sound }: Sound): Sound => ({
  ...sound,
  channels: WAV_ORDER[channels.length]?.map((c) => channels[c]) ?? channels,
});

/** Each takes a decoder of its own. */
const MOST_CHAINED = 100;

/** Reads Vorbis, Opus or FLAC. Of streams that play together it takes the first; those of a chain are joined. */
export async function readOgg(bytes: Uint8Array, warn: Warn): Promise<Sound> {
  const streams = streamsIn(bytes).filter(({ packets }) => packets.length > 1);
  const known = streams.flatMap((stream) => {
    const decode = DECODERS.find(([start]) => spells(stream.packets[0], start))?.[1];
    return decode ? { stream, decode } : [];
  });
  if (known.length === 0) throw streams.length > 0 ? new ForeignCodec() : damaged('Ogg');
  const chain = known.filter(({ stream }, i) => i === 0 || stream.isLater);
  if (chain.some(({ stream }) => stream.hasHoles)) warn(HOLES);
  else if (!chain[chain.length - 1].stream.isWhole) warn(CUT_OFF);

  const first = await chain[0].decode(chain[0].stream);
  if (chain.length === 1) return first;
  const pieces = new Pieces(first.channels.length);
  pieces.add(first.channels);
  for (const [i, { stream, decode }] of chain.slice(1).entries()) {
    const next = i + 1 < MOST_CHAINED ? await decode(stream) : undefined;
    if (next?.sampleRate !== first.sampleRate || next.channels.length !== first.channels.length) {
      warn(`It is a chain of ${chain.length} recordings, of which ${i + 1} could be joined.`);
      break;
    }
    pieces.add(next.channels);
  }
  return pieces.join(first.sampleRate);
}
