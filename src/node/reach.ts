// Which files a patch may read. A patch can come from anyone, so it gets its own folder and no more.
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative, resolve, sep } from 'node:path';
import { pathFinder, plainPath } from '../patch/paths.ts';
import { UserError } from '../patch/user-error.ts';

export class OutOfReach extends UserError {}

function isWithin(root: string, path: string): boolean {
  const way = relative(root, path);
  return !isAbsolute(way) && way.split(sep)[0] !== '..';
}

/** The path is judged as it is written, before the disk is touched, and again with its links followed. */
function checkReach(reference: string, folder: string, allowed: readonly string[]): void {
  const path = resolve(folder, reference);
  const named = [folder, ...allowed].map((root) => resolve(root));
  const real = named.map((root) => (existsSync(root) ? realpathSync(root) : root));
  // What the user typed may be a pipe.
  if (named.slice(1).includes(path)) return;
  const isInside = [...named, ...real].some((root) => isWithin(root, path));
  if (!isInside || (existsSync(path) && !real.some((root) => isWithin(root, realpathSync(path))))) {
    throw new OutOfReach(
      `"${reference}" is outside the patch's folder. If you trust the patch, add --allow-read with the file's folder.`,
    );
  }
  if (existsSync(path) && !statSync(path).isFile())
    throw new OutOfReach(`"${reference}" is not a plain file.`);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The path of a file that a patch may read, as the disk spells it. The file may not be there. */
export function pathInReach(reference: string, folder: string, allowed: readonly string[]): string {
  checkReach(reference, folder, allowed);
  if (existsSync(resolve(folder, reference))) return resolve(folder, reference);
  const plain = plainPath(reference);
  checkReach(plain, folder, allowed);
  const way = relative(folder, resolve(folder, plain)).split(sep);
  const path = way.reduce(
    (parent, name) => join(parent, pathFinder(namesIn(parent))(name) ?? name),
    resolve(folder),
  );
  checkReach(relative(folder, path), folder, allowed);
  return path;
}
