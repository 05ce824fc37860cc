import type { JobRunner } from '../engine/assets/job-cache.ts';
import type { HostDecoder } from '../formats/sound/read.ts';
import { UserError } from '../patch/user-error.ts';

export interface PatchFile {
  readonly bytes: Uint8Array;
  /** Reads a file that the patch names. It may come from anyone, so it gets its own folder and no more. */
  readBeside?(reference: string, kind: string): Promise<Uint8Array>;
}

/** What the library needs from Node or from a browser. A file that cannot be read is a `UserError`. */
export interface Platform {
  /** A shipped patch by name, or a file. */
  open(source: string | URL): Promise<PatchFile>;
  /** Any file that the program itself names. */
  read(source: string | URL): Promise<Uint8Array>;
  hasFactory(name: string, kind: string): Promise<boolean>;
  readFactory(name: string, kind: string): Promise<Uint8Array | undefined>;
  /** For M4A, WebM and whatever else Timbrel has no decoder of its own for. */
  readonly decoder: HostDecoder;
  /** Runs the jobs of built-in nodes away from this thread. */
  readonly jobs?: JobRunner;
}

export const outOfReach = (reference: string): UserError =>
  new UserError(
    `"${reference}" is not a file in the patch's folder. If you trust the patch, give it the file with "set".`,
  );
