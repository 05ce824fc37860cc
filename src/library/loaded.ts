import { library as builtIn } from '../../nodes/index.ts';
import type { Keyed } from '../engine/assets/asset-resolver.ts';
import { compile } from '../engine/compile/compile.ts';
import { readControl } from '../engine/compile/controls.ts';
import { type Library, libraryOf, type NodeDefinition } from '../engine/nodes/node.ts';
import { refuse } from '../engine/render.ts';
import { type Parcel, readParcel } from '../patch/bundle.ts';
import { encodeText } from '../patch/encoding.ts';
import type { Patch } from '../patch/patch.ts';
import { naming, UserError } from '../patch/user-error.ts';
import { Host, type Warn } from './host.ts';
import type { PatchFile, Platform } from './platform.ts';
import type { LoadedPatch, LoadOptions, PatchSource } from './types.ts';

export const isLocation = (source: unknown): source is string | URL =>
  typeof source === 'string' || source instanceof URL;

/** A patch with all that playing it takes: its nodes, its files, and the platform that it came through. */
export class Loaded implements LoadedPatch {
  readonly title: string;
  readonly about: string;
  readonly controls: LoadedPatch['controls'];
  readonly library: Library;
  private readonly assets = new Map<string, Promise<Keyed>>();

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

  host(warn: Warn): Host {
    const files = { bundled: this.parcel.files, readBeside: this.readBeside, loaded: this.assets };
    return new Host(this.platform, this.library, files, warn);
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
