import type { Address } from './address.ts';
import type { Lesson } from './lesson.ts';

export const PATCH_VERSION = 2;

/** An asset is stored as a reference: a factory name, a path, or an entry of the browser's library. */
export type ParamValue = number | boolean | string | readonly number[] | readonly string[];

export interface PatchNode {
  readonly id: string;
  readonly type: string;
  /** Where the box sits. It never changes the sound. */
  readonly x: number;
  readonly y: number;
  readonly label?: string;
  /** Only those that were set; the rest take their defaults. */
  readonly params?: Readonly<Record<string, ParamValue>>;
  /** Which of the node's displays its box shows, or `none`. The first is the default. */
  readonly display?: string;
  /** Whether the perform view shows that display too. */
  readonly perform?: boolean;
  readonly bypass?: boolean;
  /** What a subpatch holds. */
  readonly patch?: Patch;
}

export interface Cable {
  readonly from: Address;
  readonly to: Address;
}

/** A parameter that the patch shows to a player or a script. It may set several nodes at once. */
export interface Control {
  readonly name: string;
  readonly label?: string;
  readonly targets: readonly Address[];
  /** The MIDI controller that moves it. */
  readonly midi?: { readonly channel: number; readonly controller: number };
}

/** Values for some of the patch's controls, by control name. */
export interface Preset {
  readonly name: string;
  readonly values: Readonly<Record<string, ParamValue>>;
}

export interface Patch {
  readonly title?: string;
  /** One line on what to listen for. */
  readonly about?: string;
  /** False leaves paths of different latency as they come. Only that of the outermost patch counts. */
  readonly align?: boolean;
  readonly nodes: readonly PatchNode[];
  readonly cables: readonly Cable[];
  readonly controls?: readonly Control[];
  readonly presets?: readonly Preset[];
  /** Only that of the outermost patch is shown. */
  readonly lesson?: Lesson;
}

export const EMPTY_PATCH: Patch = { nodes: [], cables: [] };

export const findNode = (patch: Patch, id: string): PatchNode | undefined =>
  patch.nodes.find((node) => node.id === id);

export const cableId = ({ from, to }: Cable): string => `${from} → ${to}`;

/** A lookup by a name from a file, which must not find `constructor` and its like. */
export const own = <T>(record: Readonly<Record<string, T>> | undefined, name: string): T | undefined =>
  record && Object.hasOwn(record, name) ? record[name] : undefined;
