// The library's public types. Those of the audio context are in mount.ts, so that Node needs no DOM types.
import type { Sound } from '../dsp/core/sound.ts';
import type { NodeDefinition } from '../engine/nodes/node.ts';
import type { ParamValue } from '../patch/patch.ts';

export type { Sound };

/** A shipped patch's name, a path or URL, the bytes of a patch file or bundle, or a patch file's parsed JSON. */
export type PatchSource =
  | string
  | URL
  | Uint8Array
  | { readonly timbrel: number; readonly nodes: readonly object[]; readonly [field: string]: unknown };

export interface LoadOptions {
  /** Nodes of your own. One with the name of a built-in node replaces it. */
  readonly nodes?: readonly NodeDefinition[];
}

/** A patch with no faults, from `loadPatch`. It never changes, and can be rendered and mounted many times. */
export interface LoadedPatch {
  readonly title: string;
  readonly about: string;
  /** The value of each control, by name. */
  readonly controls: Readonly<Record<string, ParamValue>>;
}

/** A factory name, a path or URL, a file's bytes, or the samples of a sound. */
export type AssetSource = string | URL | Uint8Array | Pick<Sound, 'sampleRate' | 'channels'>;

/** Values by the name of a control, or by `nodeId.param`. */
export type Settings = Readonly<
  Record<string, number | boolean | readonly number[] | AssetSource | readonly AssetSource[]>
>;

export interface PlayOptions {
  readonly set?: Settings;
  /** The seed of everything random; 1 by default. */
  readonly seed?: number;
  /** Hears of trouble that does not stop the sound; `console.warn` by default. */
  readonly onWarning?: (message: string) => void;
}

export interface RenderOptions extends PlayOptions {
  /** In seconds. By default that of the longest source, plus any tail. */
  readonly duration?: number;
  /** By default that of the sound in the `input` control, else 48000. */
  readonly sampleRate?: number;
  /** Leaves in the delay that a live player hears. */
  readonly keepLatency?: boolean;
}
