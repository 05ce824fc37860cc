import { library as builtIn } from '../../nodes/index.ts';
import type { AssetHost, Keyed } from '../engine/assets/asset-resolver.ts';
import { type JobOutcome, type JobProgress, type JobRequest, runJob } from '../engine/assets/jobs.ts';
import type { Library } from '../engine/nodes/node.ts';
import { readAsset } from '../formats/assets.ts';
import { contentHash } from '../patch/content-hash.ts';
import { UserError } from '../patch/user-error.ts';
import type { PatchFile, Platform } from './platform.ts';

export type Warn = (message: string) => void;

/** Where a patch's own files are. */
export interface PatchFiles extends Pick<PatchFile, 'readBeside'> {
  /** What came in its bundle, by reference. */
  readonly bundled?: ReadonlyMap<string, Uint8Array>;
  /** What has been read of them, which may outlive a host. */
  readonly loaded?: Map<string, Promise<Keyed>>;
}

/** An asset that the program or the user set, with the place that it came from, if it was a file. */
export interface Given extends Keyed {
  readonly location?: string | URL;
}

/** Loads a patch's assets and runs its jobs, for the library and the command line. */
export class Host implements AssetHost {
  /** By the references that stand for them in the patch. */
  readonly given = new Map<string, Given>();
  private readonly loaded: Map<string, Promise<Keyed>>;

  constructor(
    readonly platform: Platform,
    readonly library: Library,
    private readonly files: PatchFiles,
    private readonly warn: Warn,
  ) {
    this.loaded = files.loaded ?? new Map();
  }

  async load(reference: string, kind: string): Promise<Keyed> {
    const id = `${kind}:${reference}`;
    const known = this.given.get(reference) ?? this.loaded.get(id);
    if (known) return known;
    const loading = this.fileOf(reference, kind).then((bytes) => this.decode(bytes, kind, reference));
    this.loaded.set(id, loading);
    // A file that failed may be there the next time.
    loading.catch(() => this.loaded.delete(id));
    return loading;
  }

  async run(
    request: JobRequest,
    progress: JobProgress,
    signal = new AbortController().signal,
    key = '',
  ): Promise<JobOutcome> {
    const { jobs } = this.platform;
    // A worker has only the built-in nodes.
    const isBuiltIn = this.library.get(request.type) === builtIn.get(request.type);
    return jobs && isBuiltIn
      ? jobs.run(request, progress, signal, key)
      : runJob(this.library, request, progress);
  }

  async decode(bytes: Uint8Array, kind: string, name: string): Promise<Keyed> {
    return {
      key: contentHash(bytes),
      asset: await readAsset(bytes, kind, name, this.warn, this.platform.decoder),
    };
  }

  /** A name is looked for in the factory, then in the bundle, then beside the patch. */
  async fileOf(reference: string, kind: string): Promise<Uint8Array> {
    const { bundled, readBeside } = this.files;
    const bytes =
      (await this.platform.readFactory(reference, kind)) ??
      bundled?.get(reference) ??
      (await readBeside?.(reference, kind));
    if (bytes) return bytes;
    throw new UserError(
      `There is no factory ${kind} called "${reference}", and this patch has no folder. Give it the file with "set".`,
    );
  }
}
