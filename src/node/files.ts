import {
  accessSync,
  constants,
  createWriteStream,
  existsSync,
  fstatSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { checkSize, FILE_LIMIT } from '../patch/limits.ts';
import { UserError } from '../patch/user-error.ts';
import { partFileIn, removeAbandonedParts } from './part-files.ts';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be larger than this system allows',
  ELOOP: 'its links go round in a circle',
  ENAMETOOLONG: 'the name is too long',
};

const SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGQUIT: 131, SIGTERM: 143 } as const;

function explain(error: unknown, verb: string, path: string): unknown {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
  return cause ? new UserError(`Cannot ${verb} "${path}": ${cause}.`) : error;
}

export const describeOutputFailure = ({ code = '', message }: NodeJS.ErrnoException): string =>
  `Cannot write to standard output: ${CAUSES[code] ?? message}.`;

export function readBytes(path: string): Uint8Array {
  try {
    checkSize(`"${path}"`, statSync(path).size, FILE_LIMIT);
    return readFileSync(path);
  } catch (error) {
    throw explain(error, 'read', path);
  }
}

/** Refuses, before any slow work, an output that cannot be written or would replace one of the inputs. */
export function checkOutput(path: string, inputs: readonly string[] = []): void {
  try {
    if (!existsSync(path)) accessSync(dirname(path), constants.W_OK);
    else if (statSync(path).isDirectory()) throw new UserError(`Cannot write "${path}": it is a folder.`);
    else if (inputs.some((input) => existsSync(input) && realpathSync(input) === realpathSync(path))) {
      throw new UserError(`"${path}" is also an input, and would be lost. Choose another output.`);
    }
  } catch (error) {
    throw explain(error, 'write', path);
  }
}

/** Writes beside the file and renames, so that Ctrl-C or a failure leaves an earlier file whole. */
export async function writeWhole(path: string, pieces: Iterable<Uint8Array | string>): Promise<void> {
  try {
    if (path === '-') await toStandardOutput(pieces);
    // A pipe or a device must not be replaced by a file.
    else if (existsSync(path) && !statSync(path).isFile()) await pipeline(pieces, createWriteStream(path));
    else await replace(existsSync(path) ? realpathSync(path) : path, pieces);
  } catch (error) {
    throw explain(error, 'write', path);
  }
}

async function toStandardOutput(pieces: Iterable<Uint8Array | string>): Promise<void> {
  const { fd } = process.stdout;
  if (!fstatSync(fd).isFile()) return pipeline(pieces, process.stdout, { end: false });
  // Into a file, `process.stdout` takes no notice of a write that a full disk cuts short.
  await pipeline(pieces, createWriteStream('', { fd, autoClose: false })).catch((error) => {
    throw error.syscall === 'write' ? new UserError(describeOutputFailure(error)) : error;
  });
}

async function replace(path: string, pieces: Iterable<Uint8Array | string>): Promise<void> {
  removeAbandonedParts(dirname(path));
  const unfinished = partFileIn(dirname(path));
  const cleanUp = (): void => rmSync(unfinished, { force: true });
  const leave = (signal: keyof typeof SIGNALS): void => {
    cleanUp();
    process.exit(SIGNALS[signal]);
  };
  // Signals are caught only here: a handler cannot run during a long job, which Ctrl-C must stop at once.
  for (const signal of Object.keys(SIGNALS)) process.on(signal, leave);
  try {
    const mode = statSync(path, { throwIfNoEntry: false })?.mode;
    const file = createWriteStream('', { fd: openSync(unfinished, 'wx', mode), flush: true });
    await pipeline(pieces, file);
    renameSync(unfinished, path);
  } finally {
    for (const signal of Object.keys(SIGNALS)) process.off(signal, leave);
    if (existsSync(unfinished)) cleanUp();
  }
}
