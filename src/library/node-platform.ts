import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findFactoryEntry } from '../formats/factory.ts';
import { factoryIndex } from '../node/factory.ts';
import { decodeWithFfmpeg } from '../node/ffmpeg.ts';
import { readBytes } from '../node/files.ts';
import { findPatch } from '../node/patch-files.ts';
import { FACTORY_FOLDER } from '../node/paths.ts';
import { OutOfReach, pathInReach } from '../node/reach.ts';
import { UserError } from '../patch/user-error.ts';
import { outOfReach, type Platform } from './platform.ts';

function pathOf(source: string | URL): string {
  if (typeof source === 'string') return source;
  if (source.protocol === 'file:') return fileURLToPath(source);
  throw new UserError(`"${source}" is not on this computer. Fetch it, and pass its bytes.`);
}

export const nodePlatform: Platform = {
  async open(source) {
    const path = resolve(findPatch(pathOf(source)));
    const folder = dirname(path);
    return {
      bytes: readBytes(path),
      async readBeside(reference) {
        try {
          return readBytes(pathInReach(reference, folder, []));
        } catch (error) {
          throw error instanceof OutOfReach ? outOfReach(reference) : error;
        }
      },
    };
  },
  read: async (source) => readBytes(pathOf(source)),
  decoder: decodeWithFfmpeg,
  hasFactory: async (name, kind) => Boolean(findFactoryEntry(factoryIndex(), name, kind)),
  async readFactory(name, kind) {
    const entry = findFactoryEntry(factoryIndex(), name, kind);
    return entry && readBytes(join(FACTORY_FOLDER, entry.file));
  },
};
