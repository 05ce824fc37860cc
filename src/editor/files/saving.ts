import { download } from '../../browser/storage/download.ts';
import { fileTitles, travellingReference } from '../../browser/storage/file-titles.ts';
import { BUNDLE_EXTENSION, type Parcel, writeBundle } from '../../patch/bundle.ts';
import { encodeText } from '../../patch/encoding.ts';
import type { Patch } from '../../patch/patch.ts';
import { libraryReferencesIn, replaceReferences } from '../../patch/references.ts';
import { PATCH_EXTENSION, printPatch } from '../../patch/text.ts';
import { autosave } from '../autosave/autosave.ts';
import { assets, notices, typing } from '../state/app.ts';
import { listSome } from '../widgets/format.ts';

const MOST_NAMED = 3;

/** Such as `"a.wav", "b.wav" and 3 more`. */
export function nameFiles(references: readonly string[]): string {
  const names = references.map((reference) => `"${fileTitles.fileName(reference)}"`);
  return listSome(names, MOST_NAMED);
}

export function announceKept(references: readonly string[]): void {
  if (references.length === 0) return;
  const verb = references.length === 1 ? 'is' : 'are';
  notices.inform(`${nameFiles(references)} ${verb} in the library.`);
}

/** A patch with the user's files under their present names, and the references of any that this browser lacks. */
export async function pack(patch: Patch): Promise<Parcel & { missing: string[] }> {
  const files = new Map<string, Uint8Array>();
  const missing: string[] = [];
  const renamed = new Map<string, string>();
  for (const reference of libraryReferencesIn(patch)) {
    const [bytes, record] = await Promise.all([
      assets.files.bytesOf(reference),
      assets.files.find(reference),
    ]);
    if (record) renamed.set(reference, travellingReference(record));
    if (bytes) files.set(renamed.get(reference) ?? reference, bytes);
    else missing.push(reference);
  }
  return { patch: replaceReferences(patch, renamed), files, missing };
}

export const saveBundle = (parcel: Parcel, title: string): void =>
  download(title + BUNDLE_EXTENSION, writeBundle(parcel));

/** Saves plain JSON, or a bundle whenever plain JSON would arrive incomplete. */
export async function saveFile(patch: Patch, title: string, form?: 'plain'): Promise<void> {
  const parcel = await pack(patch);
  const isBundle = !form && parcel.files.size > 0;
  if (isBundle) saveBundle(parcel, title);
  else download(title + PATCH_EXTENSION, encodeText(printPatch(patch)));
  const lacking = isBundle ? parcel.missing : libraryReferencesIn(patch);
  if (lacking.length > 0) {
    notices.warn(`The saved patch names ${nameFiles(lacking)}, which it does not hold.`);
  } else if (isBundle) {
    notices.inform(`Saved as a bundle, with ${nameFiles([...parcel.files.keys()])}.`);
  }
}

export const saveOpenPatch = (form?: 'plain'): Promise<void> => saveFile(typing.patch, autosave.title, form);
