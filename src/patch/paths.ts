// A patch made on one system must find its files on another.
import { UserError } from './user-error.ts';

/** With forward slashes, no idle `./`, and one spelling of each accent, which a Mac may take apart. */
export const plainPath = (path: string): string =>
  path
    .normalize()
    .replace(/[\\/]+/g, '/')
    .replace(/(?<=^|\/)(\.\/)+/g, '');

/** The same for all the ways to spell a path. */
export const pathKey = (path: string): string => plainPath(path).toLowerCase();

/** Finds the one of these paths that is meant. As on Windows and macOS, case matters only if it has to. */
export function pathFinder(paths: Iterable<string>): (wanted: string) => string | undefined {
  const byKey = new Map<string, string[]>();
  for (const path of paths) byKey.get(pathKey(path))?.push(path) ?? byKey.set(pathKey(path), [path]);
  return (wanted) => {
    const alike = byKey.get(pathKey(wanted)) ?? [];
    const exact = alike.find((path) => plainPath(path) === plainPath(wanted));
    if (exact !== undefined || alike.length < 2) return exact ?? alike[0];
    throw new UserError(
      `"${wanted}" could be "${alike[0]}" or "${alike[1]}". Spell it as one of them in the patch.`,
    );
  };
}
