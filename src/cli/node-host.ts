import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { AssetHost, Keyed } from '../engine/assets/asset-resolver.ts';
import { type JobOutcome, type JobProgress, type JobRequest, runJob } from '../engine/assets/jobs.ts';
import type { Library } from '../engine/nodes/node.ts';
import { readAsset } from '../formats/assets.ts';
import { FACTORY_INDEX, type FactoryEntry, findFactoryEntry } from '../formats/factory.ts';
import { decodeWithFfmpeg } from '../node/ffmpeg.ts';
import { readBytes } from '../node/files.ts';
import { FACTORY_FOLDER } from '../node/paths.ts';
import { pathInReach, type Reach } from '../node/reach.ts';
import { contentHash } from '../patch/content-hash.ts';
import { contentIdOf, lastPartOf } from '../patch/references.ts';
import { UserError } from '../patch/user-error.ts';
import { progressLine, warn } from './progress.ts';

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

/** Loads assets from the factory and the disk, and runs jobs on this thread. */
export class NodeHost implements AssetHost {
  readonly pathsRead: string[] = [];
  private readonly loaded = new Map<string, Promise<Keyed>>();

  /** Relative paths start from `folder`. With no `reach`, any file may be read. */
  constructor(
    private readonly library: Library,
    private readonly folder: string,
    private readonly reach?: Reach,
  ) {}

  load(reference: string, kind: string): Promise<Keyed> {
    const id = `${kind}:${reference}`;
    const keyed = this.loaded.get(id) ?? this.read(reference, kind);
    this.loaded.set(id, keyed);
    return keyed;
  }

  async run(request: JobRequest, progress: JobProgress): Promise<JobOutcome> {
    const show = progressLine(request.type);
    const outcome = runJob(this.library, request, (share, plots) => {
      show(share);
      progress(share, plots);
    });
    show(1);
    return outcome;
  }

  /** A name is looked for in the factory, then in the bundle, then on the disk. */
  fileOf(reference: string, kind: string): { bytes: Uint8Array; entry?: FactoryEntry } {
    const entry = findFactoryEntry(factoryIndex(), reference, kind);
    if (entry) return { bytes: readBytes(join(FACTORY_FOLDER, entry.file)), entry };
    const bundled = this.reach?.bundled.get(reference);
    if (bundled) return { bytes: bundled };
    const path = this.reach
      ? pathInReach(reference, this.folder, this.reach.allowed)
      : resolve(this.folder, reference);
    if (!existsSync(path)) throw noSuchAsset(reference, kind);
    this.pathsRead.push(path);
    return { bytes: readBytes(path) };
  }

  private async read(reference: string, kind: string): Promise<Keyed> {
    const { bytes, entry } = this.fileOf(reference, kind);
    return {
      key: entry?.hash ?? contentHash(bytes),
      asset: await readAsset(bytes, kind, reference, warn, decodeWithFfmpeg),
    };
  }
}
