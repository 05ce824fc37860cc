// FLAC is decoded here because no packaged libFLAC reads every depth: @wasm-audio-decoders/flac 0.2.11 gives infinities
// for all but 8, 16, 24 and 32 bits, and libflacjs 5.6 is libFLAC 1.3, which stops at 24.
import type { Sound } from '../../dsp/core/sound.ts';
import { totalOf } from '../../dsp/core/statistics.ts';
import { viewOf } from '../../patch/inflate.ts';
import { checkSoundSize } from '../../patch/limits.ts';
import { BitReader } from './bit-reader.ts';
import { checksum } from './checksum.ts';
import { CUT_OFF, damaged, HOLES, type Warn } from './faults.ts';
import {
  type FrameHeader,
  headersIn,
  readStreamInfo,
  STREAM_INFO_BYTES,
  type StreamInfo,
} from './flac-frames.ts';
import { readSubframes } from './flac-subframes.ts';
import { Pieces } from './pieces.ts';

const INFO_AT = 8;
const LONGEST_FRAME = 65536;
const CHECKSUM_BYTES = 2;
/** After this many damaged frames, each is read past only so many headers, which bounds the work on a ruined file. */
const PATIENCE = 8;

const crc16 = checksum(16, 0x8005);

export function readFlac(bytes: Uint8Array, warn: Warn): Sound {
  if (bytes.length < INFO_AT + STREAM_INFO_BYTES) throw damaged('FLAC');
  const info = readStreamInfo(bytes.subarray(INFO_AT));
  const view = viewOf(bytes);
  let at = 4;
  for (let isLast = false; !isLast && at + 4 <= bytes.length; at += 4 + (view.getUint32(at) & 0xffffff))
    isLast = bytes[at] >= 128;
  return decodeFlac(bytes.subarray(at), info, warn);
}

function scaled(whole: Float64Array, bits: number): Float32Array {
  const samples = new Float32Array(whole.length);
  for (let i = 0, scale = 2 ** (1 - bits); i < samples.length; i++) samples[i] = whole[i] * scale;
  return samples;
}

/** The frame at the start of these bytes, with the bytes that it takes. Undefined if it is damaged. */
function decodeFrame(
  bytes: Uint8Array,
  { headerBytes, length, assignment }: FrameHeader,
  bits: number,
  scratch: readonly Float64Array[],
): { channels: Float32Array[]; size: number } | undefined {
  const reader = new BitReader(bytes.subarray(headerBytes));
  const whole = scratch.map((samples) => samples.subarray(0, length));
  if (!readSubframes(reader, whole, assignment, bits)) return undefined;
  const size = headerBytes + Math.ceil(reader.at / 8) + CHECKSUM_BYTES;
  if (size > bytes.length || crc16(bytes.subarray(0, size)) !== 0) return undefined;
  return { channels: whole.map((samples) => scaled(samples, bits)), size };
}

/** `stream` is the frames. What follows the last of them, such as a tag, is passed over. */
export function decodeFlac(stream: Uint8Array, info: StreamInfo, warn: Warn): Sound {
  const headers = headersIn(stream, info);
  if (headers.length === 0) throw damaged('FLAC');
  checkSoundSize(info.channelCount, totalOf(headers.map(({ length }) => length)));
  const scratch = Array.from({ length: info.channelCount }, () => new Float64Array(LONGEST_FRAME));
  const pieces = new Pieces(info.channelCount);
  // The byte and the sample at which the next frame is due. An excerpt of a stream does not count from 0.
  let [dueAt, dueStart] = [0, headers[0].at > 0 && info.length > 0 ? 0 : headers[0].start];
  let [failures, hasHoles] = [0, false];
  for (const [i, header] of headers.entries()) {
    if (header.at < dueAt) continue;
    const end = failures < PATIENCE ? undefined : headers[i + PATIENCE]?.at;
    const frame = decodeFrame(stream.subarray(header.at, end), header, info.bits, scratch);
    if (!frame) {
      failures++;
      continue;
    }
    if (header.at > dueAt && header.start > dueStart) {
      hasHoles = true;
      if (info.length === 0 || header.start < info.length) pieces.skip(header.start - dueStart);
    }
    pieces.add(frame.channels);
    [dueAt, dueStart] = [header.at + frame.size, header.start + header.length];
  }
  if (pieces.length === 0) throw damaged('FLAC');
  if (hasHoles) warn(HOLES);
  else if (info.length > 0 ? pieces.length < info.length : stream[dueAt] === 0xff) warn(CUT_OFF);
  return pieces.join(info.sampleRate);
}
