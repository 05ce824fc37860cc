// A bundle is a zip of the patch file, each of its files at the path that the patch names, and a manifest.
import { type Zippable, zipSync } from 'fflate';
import * as v from 'valibot';
import { type DocumentFormat, parseDocument } from './document.ts';
import { decodeText, encodeText } from './encoding.ts';
import { BUNDLE_LIMIT, checkSize, PATCH_LIMIT } from './limits.ts';
import type { Patch } from './patch.ts';
import { pathFinder, pathKey, plainPath } from './paths.ts';
import { textsIn } from './references.ts';
import { decodePatch, PATCH_EXTENSION, printPatch } from './text.ts';
import { isZip, type Unzipped, unzip } from './unzip.ts';
import { UserError } from './user-error.ts';

export const BUNDLE_EXTENSION = '.timbrel.zip';

/** A patch, with the files that travel with it, by reference. */
export interface Parcel {
  readonly patch: Patch;
  readonly files: ReadonlyMap<string, Uint8Array>;
}

const VERSION = 1;
const MANIFEST = 'bundle.json';
const PATCH_FILE = `patch${PATCH_EXTENSION}`;

const FORMAT: DocumentFormat<{ patch: string }> = {
  noun: 'bundle',
  version: VERSION,
  migrations: {},
  schema: v.strictObject({ timbrel: v.literal(VERSION), patch: v.string() }),
};

/** Larger files are recordings, which take long to pack and gain little. */
const LARGEST_PACKED = 1e6;

/** The same parcel always gives the same bytes. */
export function writeBundle({ patch, files }: Parcel): Uint8Array {
  const entries: [string, Uint8Array][] = [
    [MANIFEST, encodeText(`${JSON.stringify({ timbrel: VERSION, patch: PATCH_FILE })}\n`)],
    [PATCH_FILE, encodeText(printPatch(patch))],
    ...[...files].sort(([a], [b]) => (a < b ? -1 : 1)),
  ];
  const size = entries.reduce((sum, [, bytes]) => sum + bytes.length, 0);
  checkSize('This patch with its files', size, BUNDLE_LIMIT);
  const archive: Zippable = {};
  for (const [path, bytes] of entries)
    archive[path] = [bytes, { level: bytes.length > LARGEST_PACKED ? 0 : 6 }];
  // Marked as from Unix, because `unzip` garbles the accents in names from anywhere else.
  return zipSync(archive, { mtime: new Date(2000, 0, 1), os: 3, attrs: 0o100644 * 2 ** 16 });
}

type Find = (reference: string) => Uint8Array | undefined;

function openBundle(bytes: Uint8Array): { patchFile: Uint8Array; find: Find } {
  const entries = unzip(bytes);
  // Unzipped and zipped again, a bundle often gains a folder around it.
  const [manifest] = entries
    .filter(({ names }) => `/${pathKey(names[0])}`.endsWith(`/${MANIFEST}`))
    .sort((a, b) => a.names[0].length - b.names[0].length);
  if (!manifest) throw new UserError(`This zip file is not a Timbrel bundle: it has no ${MANIFEST}.`);
  checkSize(MANIFEST, manifest.content.length, PATCH_LIMIT);
  const find = finderOf(
    entries,
    manifest.names.map((name) => plainPath(name).slice(0, -MANIFEST.length)),
  );

  const { patch: patchPath } = parseDocument(decodeText(manifest.content), FORMAT);
  const patchFile = find(patchPath);
  if (!patchFile) throw new UserError(`This bundle lacks its patch, "${patchPath}".`);
  return { patchFile, find };
}

/** `folders` are the readings of the name of the manifest's folder. A likelier reading of a file's name wins. */
function finderOf(entries: readonly Unzipped[], folders: readonly string[]): Find {
  const readings = entries.flatMap(({ names, content }) =>
    names.map((name, rank) => ({ path: plainPath(name), rank, content })),
  );
  const contents = new Map<string, Uint8Array>();
  for (const { path, content } of readings.sort((a, b) => b.rank - a.rank)) {
    const folder = folders.find((name) => path.startsWith(name));
    if (folder !== undefined) contents.set(path.slice(folder.length), content);
  }
  const findPath = pathFinder(contents.keys());
  return (reference) => contents.get(findPath(reference) as string);
}

export function readBundle(bytes: Uint8Array): Parcel {
  const { patchFile, find } = openBundle(bytes);
  return parcelOf(decodePatch(patchFile), find);
}

/** The patch file in a bundle; or these bytes, if they are one. */
export const patchFileIn = (bytes: Uint8Array): Uint8Array =>
  isZip(bytes) ? openBundle(bytes).patchFile : bytes;

/** The patch with those of the files on offer that it names. */
export function parcelOf(patch: Patch, find: Find): Parcel {
  const files = new Map<string, Uint8Array>();
  for (const text of textsIn(patch)) {
    const file = find(text);
    if (file) files.set(text, file);
  }
  return { patch, files };
}

/** Reads a bundle or a plain patch file, whichever the content is. */
export const readParcel = (bytes: Uint8Array): Parcel =>
  isZip(bytes) ? readBundle(bytes) : { patch: decodePatch(bytes), files: new Map() };
