// The library's host, with what a terminal adds: progress, warnings, and folders that the user allows.
import { library } from '../../nodes/index.ts';
import { runJob } from '../engine/assets/jobs.ts';
import { Host } from '../library/host.ts';
import { nodePlatform } from '../library/node-platform.ts';
import type { Platform } from '../library/platform.ts';
import { readNamed } from '../node/factory.ts';
import type { OpenedPatch } from '../node/patch-files.ts';
import { pathInReach } from '../node/reach.ts';
import { progressLine, warn } from './progress.ts';

const platform: Platform = {
  ...nodePlatform,
  jobs: {
    async run(request) {
      const show = progressLine(request.type);
      const outcome = runJob(library, request, show);
      show(1);
      return outcome;
    },
  },
};

/** For files that the user names, which may be anywhere. */
export const userHost = (): Host =>
  new Host(platform, library, { readBeside: async (path, kind) => readNamed(path, path, kind) }, warn);

/** `pathsRead` gets each file that the patch itself has read. */
export function patchHost(
  { folder, files }: OpenedPatch,
  allowed: readonly string[] = [],
  pathsRead: string[] = [],
): Host {
  async function readBeside(reference: string, kind: string): Promise<Uint8Array> {
    const path = pathInReach(reference, folder, allowed);
    pathsRead.push(path);
    return readNamed(path, reference, kind);
  }
  return new Host(platform, library, { bundled: files, readBeside }, warn);
}
