// The little that is read of M4A, WebM and AAC files before the host's decoder gets them.
import type { Hertz } from '../../dsp/core/units.ts';
import { viewOf } from '../../patch/inflate.ts';
import { spells } from '../spells.ts';
import { lettersAt } from './chunks.ts';
import type { Container } from './containers.ts';

export interface Survey {
  /** A browser converts to whatever rate it is asked for, so it must be asked for the file's own. */
  readonly sampleRate?: Hertz;
  readonly isCut?: boolean;
}

interface Box {
  readonly name: string;
  readonly content: Uint8Array;
  readonly isCut: boolean;
}

const MOST_BOXES = 100_000;

/** ISO/IEC 14496-12, section 4.2. A size of 1 is followed by a long one, and 0 runs to the end. */
function boxesIn(bytes: Uint8Array): Box[] {
  const view = viewOf(bytes);
  const boxes: Box[] = [];
  for (let at = 0; at + 16 <= bytes.length && boxes.length < MOST_BOXES; ) {
    const short = view.getUint32(at);
    const size = short === 1 ? Number(view.getBigUint64(at + 8)) : short || bytes.length - at;
    if (size < 8 || spells(bytes, 'ID3', at)) break;
    const content = bytes.subarray(at + (short === 1 ? 16 : 8), at + size);
    boxes.push({ name: lettersAt(bytes, at + 4), content, isCut: at + size > bytes.length });
    at += size;
  }
  return boxes;
}

const inside = (bytes: Uint8Array, [name, ...deeper]: readonly string[]): Uint8Array[] =>
  name ? boxesIn(bytes).flatMap((box) => (box.name === name ? inside(box.content, deeper) : [])) : [bytes];

function surveyM4a(bytes: Uint8Array): Survey {
  const isCut = boxesIn(bytes).some((box) => box.isCut);
  const media = inside(bytes, ['moov', 'trak', 'mdia']).find((track) =>
    inside(track, ['hdlr']).some((handler) => spells(handler, 'soun', 8)),
  );
  const [header] = media ? inside(media, ['mdhd']) : [];
  // A sound track counts its time in samples.
  const sampleRate = header?.length >= 24 ? viewOf(header).getUint32(header[0] === 1 ? 20 : 12) : undefined;
  return { sampleRate, isCut };
}

const WEBM_HEADER_BYTES = 8192;

/** Looks for two elements by their ids: the Segment, with its size, and a track's SamplingFrequency. */
function surveyWebm(bytes: Uint8Array): Survey {
  const header = String.fromCharCode(...bytes.subarray(0, WEBM_HEADER_BYTES));
  const view = viewOf(bytes);
  const sizeAt = header.indexOf('\x18\x53\x80\x67') + 4;
  const width = Math.clz32(bytes[sizeAt]) - 23;
  const size = bytes
    .subarray(sizeAt, sizeAt + width)
    .reduce((sum, byte, i) => 256 * sum + (i ? byte : byte & (255 >> width)), 0);
  // A live recording gives all ones.
  const isCut = sizeAt >= 4 && size < 2 ** (7 * width) - 1 && sizeAt + width + size > bytes.length;
  if (header.includes('A_OPUS')) return { sampleRate: 48000, isCut };
  const found = /\xb5(\x84.{4}|\x88.{8})/s.exec(header.slice(Math.max(0, header.indexOf('A_'))));
  if (!found) return { isCut };
  const at = header.indexOf(found[0]) + 2;
  return { sampleRate: found[1].length === 5 ? view.getFloat32(at) : view.getFloat64(at), isCut };
}

const AAC_RATES = [96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000];

export function survey(bytes: Uint8Array, container: Container): Survey {
  if (container === 'M4A') return surveyM4a(bytes);
  if (container === 'WebM') return surveyWebm(bytes);
  return container === 'AAC' ? { sampleRate: AAC_RATES[(bytes[2] >> 2) & 15] } : {};
}
