// Takes the packets out of an Ogg file's pages (RFC 3533).
import { joinBytes, viewOf } from '../../patch/inflate.ts';
import { spells } from '../spells.ts';
import { checksum } from './checksum.ts';

export interface OggStream {
  readonly packets: Uint8Array[];
  /** The granule position of its last whole page: for sound, a count of samples. */
  position: number;
  isWhole: boolean;
  hasHoles: boolean;
  /** Whether it starts after an earlier stream's data, as the next song of a chained file does. */
  readonly isLater: boolean;
}

interface Page {
  readonly flags: number;
  readonly position: number;
  readonly serial: number;
  readonly number: number;
  readonly segments: Uint8Array;
  /** Short, in the last page of a file that is cut off. */
  readonly body: Uint8Array;
  readonly isCut: boolean;
}

const [CONTINUED, FIRST, LAST] = [1, 2, 4];
const HEADER_BYTES = 27;
/** Each costs a checksum of up to 64 kB. */
const MOST_BAD_PAGES = 1000;

const crc32 = checksum(32, 0x04c11db7);

function* pagesIn(bytes: Uint8Array): Generator<Page> {
  const view = viewOf(bytes);
  for (let at = 0, bad = 0; at >= 0 && at + HEADER_BYTES <= bytes.length && bad < MOST_BAD_PAGES; ) {
    if (!spells(bytes, 'OggS', at)) {
      at = bytes.indexOf(0x4f, at + 1);
      continue;
    }
    const start = at + HEADER_BYTES + bytes[at + 26];
    const segments = bytes.subarray(at + HEADER_BYTES, start);
    const end = start + segments.reduce((sum, size) => sum + size, 0);
    const isCut = end > bytes.length;
    // The checksum's own field counts as zeros.
    const opening = crc32(new Uint8Array(4), crc32(bytes.subarray(at, at + 22)));
    if (!isCut && crc32(bytes.subarray(at + 26, end), opening) !== view.getUint32(at + 22, true)) {
      bad++;
      at++;
      continue;
    }
    const [serial, number] = [view.getUint32(at + 14, true), view.getUint32(at + 18, true)];
    const position = Number(view.getBigInt64(at + 6, true));
    const body = bytes.subarray(start, end);
    yield { flags: bytes[at + 5], position, serial, number, segments, body, isCut };
    at = end;
  }
}

interface Progress {
  readonly stream: OggStream;
  nextPage: number;
  /** The parts so far of a packet that runs on, or nothing if its start was lost. */
  parts: Uint8Array[] | undefined;
}

function addPage(progress: Progress, { flags, position, number, segments, body, isCut }: Page): void {
  const { stream } = progress;
  const follows = number === progress.nextPage;
  stream.hasHoles ||= !follows;
  progress.nextPage = number + 1;
  if (!(flags & CONTINUED)) progress.parts = [];
  else if (!follows) progress.parts = undefined;
  let [start, end] = [0, 0];
  for (const size of segments) {
    end += size;
    if (end > body.length) return;
    if (size === 255) continue;
    const last = body.subarray(start, end);
    if (progress.parts)
      stream.packets.push(progress.parts.length ? joinBytes([...progress.parts, last]) : last);
    [progress.parts, start] = [[], end];
  }
  if (start < end) progress.parts?.push(body.subarray(start, end));
  if (position >= 0) stream.position = position;
  stream.isWhole = Boolean(flags & LAST) && !isCut;
}

/** In the order in which they start. */
export function streamsIn(bytes: Uint8Array): OggStream[] {
  const streams: OggStream[] = [];
  const open = new Map<number, Progress>();
  let isLater = false;
  for (const page of pagesIn(bytes)) {
    if (page.flags & FIRST) {
      const stream = { packets: [], position: 0, isWhole: false, hasHoles: false, isLater };
      streams.push(stream);
      open.set(page.serial, { stream, nextPage: page.number, parts: [] });
    } else isLater = true;
    const progress = open.get(page.serial);
    if (progress) addPage(progress, page);
  }
  return streams;
}
