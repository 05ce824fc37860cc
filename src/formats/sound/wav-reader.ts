import type { Sound } from '../../dsp/core/sound.ts';
import { viewOf } from '../../patch/inflate.ts';
import { spells } from '../spells.ts';
import { IMA_ADPCM, MS_ADPCM, readWavAdpcm } from './adpcm.ts';
import { type Chunk, chunksIn, isPlaceholder, lettersAt } from './chunks.ts';
import { CUT_OFF, damaged, ForeignCodec, type Warn } from './faults.ts';
import { type PcmLayout, readPcm } from './pcm.ts';
import { isTagAt } from './tags.ts';

const EXTENSIBLE = 0xfffe;
/** By format tag. */
const CODINGS: Readonly<Record<number, PcmLayout['coding']>> = {
  1: 'signed',
  3: 'float',
  6: 'alaw',
  7: 'ulaw',
};
/** More than a stray end of a file could be. */
const FORGOTTEN_BYTES = 4096;

/** Reads WAV, with its big-endian (RIFX) and 64-bit (RF64, BW64) forms. */
export function readWav(bytes: Uint8Array, warn: Warn): Sound {
  const littleEndian = !spells(bytes, 'RIFX');
  const sizeAt = (view: DataView, at: number): number => view.getUint32(at, littleEndian);
  const chunks = chunksIn(bytes, { first: 12, headBytes: 8, padded: true, sizeAt });
  const [formatChunk, dataChunk, fact] = ['fmt ', 'data', 'fact'].map((name) => chunks.get(name));
  if (!formatChunk || formatChunk.content.length < 16 || !dataChunk) throw damaged('WAV');

  const format = viewOf(formatChunk.content);
  const field = (at: number): number => format.getUint16(at, littleEndian);
  // The tag starts a GUID, whose first 32 bits a big-endian file may turn as one number or as two.
  const tag = field(0) === EXTENSIBLE && format.byteLength >= 28 ? field(24) || field(26) : field(0);
  const [channelCount, blockBytes, bits] = [field(2), field(12), field(14)];
  if (channelCount === 0) throw damaged('WAV');
  const layout = { channelCount, sampleRate: sizeAt(format, 4) };
  const isAdpcm = tag === MS_ADPCM || (tag === IMA_ADPCM && bits === 4);
  if (isAdpcm ? !littleEndian : !CODINGS[tag]) throw new ForeignCodec();

  const data = samplesOf(bytes, dataChunk, chunks.get('ds64'), warn);
  if (isAdpcm) {
    const declared = fact && fact.content.length >= 4 ? sizeAt(viewOf(fact.content), 0) : 0;
    return readWavAdpcm(data, layout, tag, blockBytes, declared);
  }
  const width = Math.ceil(bits / 8);
  const coding = tag === 1 && width === 1 ? 'unsigned' : CODINGS[tag];
  // ALSA keeps 24 bits in the low end of four bytes.
  const isPadded = tag === 1 && width === 3 && blockBytes === 4 * channelCount && littleEndian;
  const packed = isPadded ? data.filter((_, i) => i % 4 < 3) : data;
  return readPcm(packed, { ...layout, coding, width, littleEndian });
}

function samplesOf(bytes: Uint8Array, data: Chunk, sizes: Chunk | undefined, warn: Warn): Uint8Array {
  const rest = bytes.subarray(data.start);
  const isLong = sizes && sizes.content.length >= 16 && data.size === 0xffffffff;
  const size = isLong ? Number(viewOf(sizes.content).getBigUint64(8, true)) : data.size;
  const after = rest.subarray(size + (size % 2));
  const endsWell = isTagAt(after, 0) || /^[\w ]{4}/.test(lettersAt(after, 0));
  if (isPlaceholder(size))
    return size === 0 && endsWell && after.length < FORGOTTEN_BYTES ? data.content : rest;
  if (size > rest.length) warn(CUT_OFF);
  // A recorder that lost power leaves the size that it last wrote down.
  const fileSize = 8 + viewOf(bytes).getUint32(4, !spells(bytes, 'RIFX'));
  const isUncounted = fileSize <= data.start + size + 1 && after.length > FORGOTTEN_BYTES;
  if (!endsWell && isUncounted && after.some(Boolean)) {
    warn('It holds more sound than its header says, and plays to its end.');
    return rest;
  }
  return rest.subarray(0, size);
}
