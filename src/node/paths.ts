import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The package's folder, whether this runs from the source or from the build. */
function findRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) || dirname(folder) === folder
    ? folder
    : findRoot(dirname(folder));
}

export const ROOT = findRoot(import.meta.dirname);
export const APP_FOLDER = join(ROOT, 'dist/app');
export const PATCH_FOLDER = join(ROOT, 'patches');

const sourceFactory = join(ROOT, 'public/factory');
export const FACTORY_FOLDER = existsSync(sourceFactory) ? sourceFactory : join(APP_FOLDER, 'factory');
