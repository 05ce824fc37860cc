import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { holdsPatch, kindOfFile } from '../formats/assets.ts';
import { type Parcel, readParcel } from '../patch/bundle.ts';
import { PATCH_EXTENSION } from '../patch/text.ts';
import { didYouMean, naming, UserError } from '../patch/user-error.ts';
import { readBytes } from './files.ts';
import { PATCH_FOLDER } from './paths.ts';

export const shippedPatchNames = (): string[] =>
  readdirSync(PATCH_FOLDER, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith(PATCH_EXTENSION))
    .map((file) => file.slice(0, -PATCH_EXTENSION.length).replaceAll('\\', '/'))
    .sort();

export interface OpenedPatch extends Parcel {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** Paths in the patch start from here. */
  readonly folder: string;
}

/** The path of a file, or of a shipped patch by name. */
export function findPatch(name: string): string {
  const shipped = shippedPatchNames();
  if (!existsSync(name) && !shipped.includes(name)) {
    throw new UserError(`There is no file or shipped patch called "${name}".${didYouMean(name, shipped)}`);
  }
  return existsSync(name) ? name : join(PATCH_FOLDER, name + PATCH_EXTENSION);
}

/** Reads a patch file, a bundle, or a shipped patch by name. */
export function openPatch(name: string): OpenedPatch {
  const path = findPatch(name);
  const bytes = readBytes(path);
  const kind = holdsPatch(bytes) ? undefined : kindOfFile(bytes);
  if (kind)
    throw new UserError(
      `"${name}" is a ${kind}, not a patch. Name a patch, and give it the file with --input or --set.`,
    );
  return { ...naming(name, () => readParcel(bytes)), path, bytes, folder: dirname(path) };
}
