// The tags of titles and pictures that programs put around MP3, and sometimes around other formats.
import { viewOf } from '../../patch/inflate.ts';
import { spells } from '../spells.ts';

const APE = 'APETAGEX';
const LYRICS = 'LYRICSBEGIN';
/** In bytes. A footer is as long as its header. */
const [APE_HEADER, ID3V2_HEADER, ID3V1, ID3V1_EXTENSION, LYRICS_FOOTER] = [32, 10, 128, 227, 15];

export const isTagAt = (bytes: Uint8Array, at: number): boolean =>
  ['ID3', 'TAG', APE, LYRICS].some((mark) => spells(bytes, mark, at));

/** Of a whole tag, from its header or footer. */
function id3v2Size(bytes: Uint8Array, at: number): number {
  const size = bytes.subarray(at + 6, at + 10).reduce((sum, byte) => 128 * sum + (byte & 127), 0);
  return size + ID3V2_HEADER * (bytes[at + 5] & 16 ? 2 : 1);
}

/** Of a whole tag, from its header or footer. The top flag says whether it has a header. */
const apeSize = (bytes: Uint8Array, at: number): number =>
  viewOf(bytes).getUint32(at + 12, true) + (bytes[at + 23] & 128 ? APE_HEADER : 0);

function firstTagSize(bytes: Uint8Array): number {
  if (spells(bytes, APE) && bytes.length >= APE_HEADER) return apeSize(bytes, 0);
  return spells(bytes, 'ID3') && bytes[3] < 5 && bytes.length >= ID3V2_HEADER ? id3v2Size(bytes, 0) : 0;
}

function lastTagSize(bytes: Uint8Array): number {
  const end = bytes.length;
  if (spells(bytes, APE, end - APE_HEADER)) return apeSize(bytes, end - APE_HEADER);
  if (spells(bytes, '3DI\x04', end - ID3V2_HEADER)) return id3v2Size(bytes, end - ID3V2_HEADER);
  if (spells(bytes, 'LYRICS200', end - 9))
    return LYRICS_FOOTER + Number(String.fromCharCode(...bytes.subarray(end - LYRICS_FOOTER, end - 9)));
  if (!spells(bytes, 'TAG', end - ID3V1)) return 0;
  return ID3V1 + (spells(bytes, 'TAG+', end - ID3V1 - ID3V1_EXTENSION) ? ID3V1_EXTENSION : 0);
}

/** Whether a WAV or AIFF file ends where its header says. What then looks like a tag at its end is sound, or a chunk. */
const endsAsStated = (bytes: Uint8Array): boolean =>
  bytes.length >= 8 &&
  ['RIFF', 'RIFX', 'FORM'].some((mark) => spells(bytes, mark)) &&
  8 + viewOf(bytes).getUint32(4, spells(bytes, 'RIFF')) === bytes.length;

/** Without the ID3, APE and Lyrics3 tags at either end. */
export function withoutTags(file: Uint8Array): Uint8Array {
  let bytes = file;
  for (let size = firstTagSize(bytes); size > 0; size = firstTagSize(bytes)) {
    // Some programs leave a tag's padding out of its size. An M4A file starts with zeros of its own.
    while (bytes[size] === 0 && !(bytes[size + 4] !== 0 && spells(bytes, 'ftyp', size + 4))) size++;
    bytes = bytes.subarray(size);
  }
  for (let size = lastTagSize(bytes); size > 0 && size < bytes.length; size = lastTagSize(bytes)) {
    if (endsAsStated(bytes)) break;
    bytes = bytes.subarray(0, -size);
  }
  return bytes;
}
