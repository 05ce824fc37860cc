import { library as builtIn } from '../../nodes/index.ts';
import type { AssetHost, Keyed } from '../engine/assets/asset-resolver.ts';
import { runJob } from '../engine/assets/jobs.ts';
import { compile } from '../engine/compile/compile.ts';
import { readControl } from '../engine/compile/controls.ts';
import { type Library, libraryOf, type NodeDefinition } from '../engine/nodes/node.ts';
import { refuse } from '../engine/render.ts';
import { readAsset } from '../formats/assets.ts';
import { type Parcel, readParcel } from '../patch/bundle.ts';
import { contentHash } from '../patch/content-hash.ts';
import { encodeText } from '../patch/encoding.ts';
import type { Patch } from '../patch/patch.ts';
import { naming, UserError } from '../patch/user-error.ts';
import type { PatchFile, Platform } from './platform.ts';
import type { LoadedPatch, LoadOptions, PatchSource } from './types.ts';

export type Warn = (message: string) => void;

export const isLocation = (source: unknown): source is string | URL =>
  typeof source === 'string' || source instanceof URL;

export const keyed = async (
  { decoder }: Platform,
  bytes: Uint8Array,
  kind: string,
  name: string,
  warn: Warn,
): Promise<Keyed> => ({
  key: contentHash(bytes),
  asset: await readAsset(bytes, kind, name, warn, decoder),
});

/** A patch with all that playing it takes: its nodes, its files, and the platform that it came through. */
export class Loaded implements LoadedPatch {
  readonly title: string;
  readonly about: string;
  readonly controls: LoadedPatch['controls'];
  readonly library: Library;
  private readonly assets = new Map<string, Keyed>();

  static async from(platform: Platform, source: PatchSource, { nodes = [] }: LoadOptions): Promise<Loaded> {
    nodes.forEach(checkNode);
    const file = isLocation(source) ? await platform.open(source) : { bytes: bytesOf(source) };
    const load = (): Loaded => new Loaded(platform, readParcel(file.bytes), file.readBeside, nodes);
    return isLocation(source) ? naming(String(source), load) : load();
  }

  static of(patch: LoadedPatch): Loaded {
    if (patch instanceof Loaded) return patch;
    throw new UserError('That is not a loaded patch. Pass the result of `await loadPatch(…)`.');
  }

  private constructor(
    readonly platform: Platform,
    private readonly parcel: Parcel,
    private readonly readBeside: PatchFile['readBeside'],
    readonly ownNodes: readonly NodeDefinition[],
  ) {
    const { patch } = parcel;
    this.library = libraryOf([...builtIn.values(), ...ownNodes]);
    refuse(compile(patch, this.library).faults);
    this.title = patch.title ?? '';
    this.about = patch.about ?? '';
    this.controls = Object.fromEntries(
      (patch.controls ?? []).flatMap(({ name }) => {
        const control = readControl(patch, this.library, name);
        return control ? [[name, control.value]] : [];
      }),
    );
  }

  get patch(): Patch {
    return this.parcel.patch;
  }

  /** `given` holds the assets that the program set, by reference. */
  host(given: ReadonlyMap<string, Keyed>, warn: Warn): AssetHost {
    return {
      load: async (reference, kind) => given.get(reference) ?? this.load(reference, kind, warn),
      run: async (request, progress, ...more) => {
        // A worker has only the built-in nodes.
        const isOwn = this.ownNodes.some(({ name }) => name === request.type);
        const { jobs } = this.platform;
        return jobs && !isOwn
          ? jobs.run(request, progress, ...more)
          : runJob(this.library, request, progress);
      },
    };
  }

  private async load(reference: string, kind: string, warn: Warn): Promise<Keyed> {
    const id = `${kind}:${reference}`;
    const asset =
      this.assets.get(id) ??
      (await keyed(this.platform, await this.read(reference, kind), kind, reference, warn));
    this.assets.set(id, asset);
    return asset;
  }

  private async read(reference: string, kind: string): Promise<Uint8Array> {
    const bytes =
      (await this.platform.readFactory(reference, kind)) ??
      this.parcel.files.get(reference) ??
      (await this.readBeside?.(reference));
    if (bytes) return bytes;
    throw new UserError(
      `There is no factory ${kind} called "${reference}", and this patch has no folder. Give it the file with "set".`,
    );
  }
}

function bytesOf(source: Exclude<PatchSource, string | URL>): Uint8Array {
  if (source instanceof Uint8Array) return source;
  if (Object.prototype.toString.call(source) === '[object Object]') return encodeText(JSON.stringify(source));
  throw new UserError("A patch is loaded from a name, a path, a URL, a Uint8Array or a patch file's JSON.");
}

/** For programs without types. */
function checkNode(node: NodeDefinition, index: number): void {
  const lacking = (['name', 'inlets', 'outlets', 'params'] as const).filter((part) => !node?.[part]);
  if (lacking.length > 0)
    throw new UserError(`nodes[${index}] has no ${lacking.join(', ')}. Pass what defineNode returns.`);
}
