// The headers of a FLAC stream and of its frames (RFC 9639, sections 8.2 and 9.1).
import type { Hertz, Samples } from '../../dsp/core/units.ts';
import { viewOf } from '../../patch/inflate.ts';
import { checksum } from './checksum.ts';

export interface StreamInfo {
  readonly sampleRate: Hertz;
  readonly channelCount: number;
  readonly bits: number;
  /** 0 if the encoder did not know. */
  readonly length: Samples;
  readonly longestFrame: Samples;
}

export interface FrameHeader {
  /** Where it lies in the stream. It gives no size for its frame, whose end is found by decoding. */
  readonly at: number;
  readonly headerBytes: number;
  /** The number of its first sample. */
  readonly start: Samples;
  readonly length: Samples;
  /** How the channels are stored: apart, or as a pair with a difference. */
  readonly assignment: number;
}

export const STREAM_INFO_BYTES = 34;
const BITS = [0, 8, 12, -1, 16, 20, 24, 32];

const crc8 = checksum(8, 0x07);

export function readStreamInfo(block: Uint8Array): StreamInfo {
  const view = viewOf(block);
  const packed = view.getUint32(10);
  return {
    longestFrame: view.getUint16(2),
    sampleRate: packed >>> 12,
    channelCount: ((packed >> 9) & 7) + 1,
    bits: ((packed >> 4) & 31) + 1,
    length: (packed & 15) * 2 ** 32 + view.getUint32(14),
  };
}

function lengthOf(code: number, stated: Uint8Array): Samples {
  if (code === 6) return stated[0] + 1;
  if (code === 7) return 256 * stated[0] + stated[1] + 1;
  return code === 1 ? 192 : code < 6 ? 144 << code : 1 << code;
}

/** The header that is here, if there is one that suits the stream. */
function headerAt(bytes: Uint8Array, at: number, info: StreamInfo): FrameHeader | undefined {
  if ((bytes[at + 1] & 0xfe) !== 0xf8) return undefined;
  const [size, rate] = [bytes[at + 2] >> 4, bytes[at + 2] & 15];
  const [assignment, depth] = [bytes[at + 3] >> 4, BITS[(bytes[at + 3] >> 1) & 7]];
  if (size === 0 || rate === 15 || assignment > 10 || (depth !== 0 && depth !== info.bits)) return undefined;
  if ((assignment < 8 ? assignment + 1 : 2) !== info.channelCount) return undefined;
  // A number follows, coded as UTF-8 is. It counts samples if frames vary in length, and otherwise frames.
  const ones = Math.clz32(~bytes[at + 4] << 24);
  const sizeAt = at + 4 + Math.max(1, ones);
  const end = sizeAt + (size === 6 ? 1 : size === 7 ? 2 : 0) + (rate === 12 ? 1 : rate > 12 ? 2 : 0) + 1;
  if (end > bytes.length || crc8(bytes.subarray(at, end)) !== 0) return undefined;
  const number = bytes
    .subarray(at + 5, sizeAt)
    .reduce((sum, byte) => 64 * sum + (byte & 63), bytes[at + 4] & (127 >> ones));
  const start = bytes[at + 1] & 1 ? number : number * info.longestFrame;
  return { at, headerBytes: end - at, start, length: lengthOf(size, bytes.subarray(sizeAt)), assignment };
}

/** `stream` is what follows the metadata. A few of the headers may be other bytes that look like one by chance. */
export function headersIn(stream: Uint8Array, info: StreamInfo): FrameHeader[] {
  const headers: FrameHeader[] = [];
  for (let at = stream.indexOf(0xff); at >= 0; at = stream.indexOf(0xff, at + 1)) {
    const header = headerAt(stream, at, info);
    if (header) headers.push(header);
  }
  return headers;
}
