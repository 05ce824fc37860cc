// Reads a zip archive into memory, by its central directory. Nothing is written to a disk.
import { crc32, inflateUpTo } from './inflate.ts';
import { BUNDLE_LIMIT, checkSize, MOST_BUNDLED_FILES } from './limits.ts';
import { UserError } from './user-error.ts';
import { readingsOf } from './zip-names.ts';

const END_SIGNATURE = 0x06054b50;
const ZIP64_LOCATOR_SIGNATURE = 0x07064b50;
const ENTRY_SIGNATURE = 0x02014b50;
const END_BYTES = 22;
const ZIP64_LOCATOR_BYTES = 20;
const ENTRY_BYTES = 46;
const LOCAL_HEADER_BYTES = 30;
const [STORED, DEFLATED] = [0, 8];
/** An entry's flags. */
const [ENCRYPTED, UTF8] = [1, 0x800];
/** The ids of its extra fields. */
const [ZIP64_SIZES, UNICODE_NAME] = [1, 0x7075];
/** A size or place whose true value is in the first of those. */
const SEE_ZIP64 = 0xffffffff;

interface Entry {
  /** Each way to read its name, the likeliest first. */
  readonly names: readonly string[];
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packed: Uint8Array;
}

const damaged = (what: string): UserError =>
  new UserError(`This bundle is damaged: ${what}. Ask for another copy.`);

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 6;

export interface Unzipped extends Pick<Entry, 'names'> {
  readonly content: Uint8Array;
}

export function unzip(bytes: Uint8Array): Unzipped[] {
  const entries = entriesOf(bytes).filter(({ names }) => !/[\\/]$/.test(names[0]));
  // Entries may overlap, so the packed sizes are work too.
  const total = entries.reduce((sum, { size, packed }) => sum + Math.max(size, packed.length), 0);
  checkSize('This bundle', total, BUNDLE_LIMIT);
  return entries.map((entry) => ({ names: entry.names, content: contentOf(entry) }));
}

function field(bytes: Uint8Array, at: number, width: 2 | 4 | 8): number {
  if (at < 0 || at + width > bytes.length) throw damaged('it is cut short');
  let value = 0;
  for (let i = width - 1; i >= 0; i--) value = 256 * value + bytes[at + i];
  return value;
}

function directoryOf(bytes: Uint8Array): { count: number; start: number } {
  let end = bytes.length - END_BYTES;
  // Only a comment of up to 64 kB can follow the end record.
  while (field(bytes, end, 4) !== END_SIGNATURE) {
    if (--end < bytes.length - END_BYTES - 0xffff) throw damaged('it is cut short');
  }
  const locator = end - ZIP64_LOCATOR_BYTES;
  if (locator < 0 || field(bytes, locator, 4) !== ZIP64_LOCATOR_SIGNATURE)
    return { count: field(bytes, end + 10, 2), start: field(bytes, end + 16, 4) };
  const longEnd = field(bytes, locator + 8, 8);
  return { count: field(bytes, longEnd + 32, 8), start: field(bytes, longEnd + 48, 8) };
}

/** Empty if there is none with this id. */
function extraField(extras: Uint8Array, id: number): Uint8Array {
  for (let at = 0; at + 4 <= extras.length; at += 4 + field(extras, at + 2, 2))
    if (field(extras, at, 2) === id) return extras.subarray(at + 4, at + 4 + field(extras, at + 2, 2));
  return new Uint8Array();
}

function namesOf(name: Uint8Array, flags: number, extras: Uint8Array): string[] {
  const unicode = extraField(extras, UNICODE_NAME);
  // Its checksum tells whether the file has been renamed by a program that does not know this field.
  const isCurrent = unicode.length > 5 && field(unicode, 1, 4) === crc32(name);
  return isCurrent ? readingsOf(unicode.subarray(5), true) : readingsOf(name, Boolean(flags & UTF8));
}

function entriesOf(bytes: Uint8Array): Entry[] {
  const { count, start: first } = directoryOf(bytes);
  if (count > MOST_BUNDLED_FILES) {
    throw new UserError(`This bundle holds ${count} files. The limit is ${MOST_BUNDLED_FILES}.`);
  }
  let next = first;
  return Array.from({ length: count }, () => {
    const entry = bytes.subarray(next);
    if (field(entry, 0, 4) !== ENTRY_SIGNATURE) throw damaged('its list of files cannot be read');
    const flags = field(entry, 8, 2);
    if (flags & ENCRYPTED) throw new UserError('This bundle has a password. Zip it again without one.');
    const nameEnd = ENTRY_BYTES + field(entry, 28, 2);
    const extras = entry.subarray(nameEnd, nameEnd + field(entry, 30, 2));
    next += nameEnd + extras.length + field(entry, 32, 2);
    let longCount = 0;
    const [size, packedSize, local] = [24, 20, 42]
      .map((at) => field(entry, at, 4))
      .map((value) =>
        value === SEE_ZIP64 ? field(extraField(extras, ZIP64_SIZES), 8 * longCount++, 8) : value,
      );
    const start = local + LOCAL_HEADER_BYTES + field(bytes, local + 26, 2) + field(bytes, local + 28, 2);
    return {
      names: namesOf(entry.subarray(ENTRY_BYTES, nameEnd), flags, extras),
      method: field(entry, 10, 2),
      crc: field(entry, 16, 4),
      size,
      packed: bytes.subarray(start, start + packedSize),
    };
  });
}

function contentOf({ names: [name], method, crc, size, packed }: Entry): Uint8Array {
  if (method !== STORED && method !== DEFLATED) {
    throw new UserError(
      `"${name}" is packed in a way that Timbrel does not read. Zip it again with Deflate.`,
    );
  }
  const content = method === STORED ? packed : inflateUpTo(packed, size);
  if (typeof content === 'string' || crc32(content) !== crc) throw damaged(`"${name}" fails its checksum`);
  return content;
}
