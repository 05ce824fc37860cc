import type { Keyed } from '../engine/assets/asset-resolver.ts';
import { findControl } from '../engine/compile/controls.ts';
import { type AssetParam, accepts, describeParam } from '../engine/nodes/params.ts';
import { setControl } from '../patch/edits.ts';
import type { ParamValue, Patch } from '../patch/patch.ts';
import { textsIn } from '../patch/references.ts';
import { UserError } from '../patch/user-error.ts';
import { checkSound } from './checks.ts';
import { isLocation, keyed, type Loaded, type Warn } from './loaded.ts';
import type { AssetSource, Settings } from './types.ts';

/** Makes each sound that came as samples distinct, more cheaply than a hash would. */
let soundsGiven = 0;

interface Change {
  readonly name: string;
  readonly value: ParamValue;
  readonly assets: readonly Keyed[];
}

const referenceTo = ({ key }: Keyed): string => `given/${key}`;

/** A loaded patch as the program has set it. */
export class SetPatch {
  patch: Patch;
  /** The assets that were set, by the references that stand for them in the patch. */
  readonly given = new Map<string, Keyed>();
  /** Files are read in turn, so that the last one asked for wins. Numbers do not wait for them. */
  private reading: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly loaded: Loaded,
    private readonly warn: Warn,
  ) {
    this.patch = loaded.patch;
  }

  /** Makes all of the changes, or none. */
  async set(settings: Settings): Promise<void> {
    const changes = await Promise.all(
      Object.entries(settings).map(([name, value]) => this.changeFor(name, value)),
    );
    for (const { name, value, assets } of changes) {
      this.patch = setControl(this.patch, name, value);
      for (const asset of assets) this.given.set(referenceTo(asset), asset);
    }
    if (changes.every(({ assets }) => assets.length === 0)) return;
    const used = new Set(textsIn(this.patch));
    for (const reference of this.given.keys()) if (!used.has(reference)) this.given.delete(reference);
  }

  private async changeFor(name: string, value: Settings[string]): Promise<Change> {
    const { spec } = findControl(this.patch, this.loaded.library, name);
    if (spec.kind !== 'asset') {
      if (accepts(spec, value)) return { name, value: structuredClone(value) as ParamValue, assets: [] };
      const shown = typeof value === 'string' ? `"${value}"` : String(value).slice(0, 60);
      throw new UserError(`"${name}" takes ${describeParam(spec)}, not ${shown}.`);
    }
    const sources = [value].flat().filter((source) => source !== '') as AssetSource[];
    if (sources.length > 1 && !spec.many)
      throw new UserError(`"${name}" takes one ${spec.carries}, not a list.`);
    const read = this.reading.then(() => Promise.all(sources.map((source) => this.read(source, name, spec))));
    this.reading = read.catch(() => {});
    const assets = await read;
    const references = assets.map(referenceTo);
    return { name, value: spec.many ? references : (references[0] ?? ''), assets };
  }

  private async read(source: AssetSource, name: string, spec: AssetParam): Promise<Keyed> {
    const { platform } = this.loaded;
    const kind = spec.carries;
    if (source instanceof Uint8Array) return keyed(platform, source, kind, name, this.warn);
    if (isLocation(source)) {
      const bytes = (await platform.readFactory(String(source), kind)) ?? (await platform.read(source));
      return keyed(platform, bytes, kind, String(source), this.warn);
    }
    if (kind !== 'sound' || !source?.channels)
      throw new UserError(`"${name}" takes ${describeParam(spec)}, or a file's bytes in a Uint8Array.`);
    const sound = { ...checkSound(source, `"${name}"`), name };
    return { key: `samples-${++soundsGiven}`, asset: sound };
  }
}
