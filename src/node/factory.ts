import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FACTORY_INDEX, type FactoryEntry } from '../formats/factory.ts';
import { contentIdOf, lastPartOf } from '../patch/references.ts';
import { UserError } from '../patch/user-error.ts';
import { readBytes } from './files.ts';
import { FACTORY_FOLDER } from './paths.ts';

export const factoryIndex = (): FactoryEntry[] =>
  JSON.parse(readFileSync(join(FACTORY_FOLDER, FACTORY_INDEX), 'utf8'));

export function noSuchAsset(reference: string, kind: string): UserError {
  if (contentIdOf(reference)) {
    return new UserError(
      `The ${kind} "${lastPartOf(reference)}" is in the library of the browser that made this patch. Save it there as a bundle.`,
    );
  }
  const names = factoryIndex().flatMap((entry) => (entry.kind === kind ? entry.name : []));
  const factory = names.length > 0 ? ` The factory ${kind}s are ${names.join(', ')}.` : '';
  return new UserError(`There is no ${kind} called "${reference}", and no such file.${factory}`);
}

/** The file that a reference stands for, which is not in the factory. */
export function readNamed(path: string, reference: string, kind: string): Uint8Array {
  if (!existsSync(path)) throw noSuchAsset(reference, kind);
  return readBytes(path);
}
