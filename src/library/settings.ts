import { findControl } from '../engine/compile/controls.ts';
import { type AssetParam, accepts, describeParam } from '../engine/nodes/params.ts';
import { setControl } from '../patch/edits.ts';
import type { ParamValue, Patch } from '../patch/patch.ts';
import { textsIn } from '../patch/references.ts';
import { UserError } from '../patch/user-error.ts';
import { checkSound } from './checks.ts';
import type { Given, Host } from './host.ts';
import { isLocation } from './loaded.ts';
import type { AssetSource, Settings } from './types.ts';

/** Makes each sound that came as samples distinct, more cheaply than a hash would. */
let soundsGiven = 0;

interface Change {
  readonly name: string;
  readonly value: ParamValue;
  readonly assets: readonly Named[];
}

/** A reference, and its asset unless the host finds that by itself. */
type Named = readonly [reference: string, asset?: Given];

const given = (asset: Given): Named => [`given/${asset.key}`, asset];

/** Checks settings and reads their files. */
export class SettingsReader {
  /** Files are read in turn, so that the last one asked for wins. Numbers do not wait for them. */
  private reading: Promise<unknown> = Promise.resolve();

  constructor(private readonly host: Host) {}

  /** The edit that makes all of the changes. The patch may have moved on by then, so it is given again. */
  async editFor(start: Patch, settings: Settings): Promise<(patch: Patch) => Patch> {
    const changes = await Promise.all(
      Object.entries(settings).map(([name, value]) => this.changeFor(start, name, value)),
    );
    const assets = changes.flatMap((change) => change.assets);
    return (patch) => {
      const edited = changes.reduce((sofar, { name, value }) => setControl(sofar, name, value), patch);
      if (assets.length === 0) return edited;
      for (const [reference, asset] of assets) if (asset) this.host.given.set(reference, asset);
      const used = new Set(textsIn(edited));
      for (const reference of this.host.given.keys())
        if (!used.has(reference)) this.host.given.delete(reference);
      return edited;
    };
  }

  private async changeFor(patch: Patch, name: string, value: Settings[string]): Promise<Change> {
    const { spec } = findControl(patch, this.host.library, name);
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
    const references = assets.map(([reference]) => reference);
    return { name, value: spec.many ? references : (references[0] ?? ''), assets };
  }

  private async read(source: AssetSource, name: string, spec: AssetParam): Promise<Named> {
    const { host } = this;
    const kind = spec.carries;
    if (source instanceof Uint8Array) return given(await host.decode(source, kind, name));
    if (isLocation(source)) {
      if (await host.platform.hasFactory(String(source), kind)) return [String(source)];
      const bytes = await host.platform.read(source);
      return given({ ...(await host.decode(bytes, kind, String(source))), location: source });
    }
    if (kind !== 'sound' || !source?.channels)
      throw new UserError(`"${name}" takes ${describeParam(spec)}, or a file's bytes in a Uint8Array.`);
    const sound = { ...checkSound(source, `"${name}"`), name };
    return given({ key: `samples-${++soundsGiven}`, asset: sound });
  }
}
