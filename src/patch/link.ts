// What a share link carries: base64url of the gzip of a line of JSON, the patch's files, and the patch file.
import { gzipSync } from 'fflate';
import * as v from 'valibot';
import { type Parcel, parcelOf } from './bundle.ts';
import { type DocumentFormat, parseDocument } from './document.ts';
import { decodeText, encodeText } from './encoding.ts';
import { crc32, inflateUpTo, joinBytes, viewOf } from './inflate.ts';
import { describeSize, LINK_LIMIT, MOST_BUNDLED_FILES } from './limits.ts';
import { decodePatch, printPatch } from './text.ts';
import { UserError } from './user-error.ts';

/** In characters. Browsers take far more, but a link also has to be pasted somewhere. */
export const LONGEST_LINK = 100_000;

const VERSION = 1;
/** In base64. */
const GZIP_START = 'H4sI';
const GZIP_HEADER_BYTES = 10;
const GZIP_TRAILER_BYTES = 8;
/** No real file packs better than this, so a larger one is not tried. */
const BEST_RATIO = 10;

const FORMAT: DocumentFormat<{ files: [reference: string, size: number][] }> = {
  noun: 'link',
  version: VERSION,
  migrations: {},
  schema: v.strictObject({
    timbrel: v.literal(VERSION),
    files: v.pipe(
      v.array(v.strictTuple([v.string(), v.pipe(v.number(), v.integer(), v.minValue(0))])),
      v.maxLength(MOST_BUNDLED_FILES, `the limit is ${MOST_BUNDLED_FILES} files`),
    ),
  }),
};

export interface Link {
  readonly code: string;
  /** The references of the files that did not fit. */
  readonly leftOut: readonly string[];
}

/** Takes in files, the smallest first, for as long as they fit. Undefined if the patch alone does not. */
export function writeLink({ patch, files }: Parcel): Link | undefined {
  const patchFile = encodeText(printPatch(patch));
  const bySize = [...files].sort(([, a], [, b]) => a.length - b.length);
  let code = encode(patchFile, []);
  if (code.length > LONGEST_LINK) return undefined;
  let taken = 0;
  for (; taken < bySize.length && bySize[taken][1].length < BEST_RATIO * LONGEST_LINK; taken++) {
    const fuller = encode(patchFile, bySize.slice(0, taken + 1));
    if (fuller.length > LONGEST_LINK) break;
    code = fuller;
  }
  return { code, leftOut: bySize.slice(taken).map(([reference]) => reference) };
}

function encode(patchFile: Uint8Array, files: readonly [string, Uint8Array][]): string {
  const header = { timbrel: VERSION, files: files.map(([reference, bytes]) => [reference, bytes.length]) };
  const content = [encodeText(`${JSON.stringify(header)}\n`), ...files.map(([, bytes]) => bytes), patchFile];
  const packed = gzipSync(joinBytes(content), { level: 9, mtime: 0 });
  return btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(''))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');
}

const damaged = (): UserError =>
  new UserError('This link is cut short or damaged. Copy the whole of it, or ask for the patch as a file.');

export function readLink(code: string): Parcel {
  const content = unpack(code);
  let at = content.indexOf(0x0a) + 1;
  const files = new Map<string, Uint8Array>();
  for (const [reference, size] of parseDocument(decodeText(content.subarray(0, at)), FORMAT).files) {
    files.set(reference, content.subarray(at, at + size));
    at += size;
  }
  return parcelOf(decodePatch(content.subarray(at)), (reference) => files.get(reference));
}

/** The checksum and size that end a gzip stream, with a character for each byte. */
function trailerOf(content: Uint8Array): string {
  const trailer = new Uint8Array(GZIP_TRAILER_BYTES);
  viewOf(trailer).setUint32(0, crc32(content), true);
  viewOf(trailer).setUint32(4, content.length, true);
  return String.fromCharCode(...trailer);
}

function unpack(code: string): Uint8Array {
  // Mail and chat fold long lines, put in marks of their own, and take in what follows a link. The checksum decides.
  const all = code.replace(/[^\w-]/g, '');
  const letters = all.slice(Math.max(0, all.indexOf(GZIP_START)));
  // A lone letter at the end holds no whole byte.
  const whole = letters.length % 4 === 1 ? letters.slice(0, -1) : letters;
  const binary = atob(whole.replaceAll('-', '+').replaceAll('_', '/'));
  const packed = Uint8Array.from(binary, (letter) => letter.charCodeAt(0));
  if (packed.length <= GZIP_HEADER_BYTES + GZIP_TRAILER_BYTES) throw damaged();
  const content = inflateUpTo(packed.subarray(GZIP_HEADER_BYTES), LINK_LIMIT.bytes);
  if (content === 'too large') {
    throw new UserError(
      `This link is too large. The limit for ${LINK_LIMIT.of} is ${describeSize(LINK_LIMIT.bytes)}.`,
    );
  }
  if (content === 'damaged' || !binary.includes(trailerOf(content))) throw damaged();
  return content;
}
