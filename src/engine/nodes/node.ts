import type { Linear } from '../../dsp/core/blocks.ts';
import type { Random } from '../../dsp/core/random.ts';
import type { Hertz, Samples, Seconds } from '../../dsp/core/units.ts';
import type { Patch } from '../../patch/patch.ts';
import type { NumberParam, Param, ParamSpec } from './params.ts';
import type { Display, Plot } from './plot.ts';
import type { Asset, AssetPort, Inlet, InletSpec, Outlet, OutletSpec } from './ports.ts';
import type { Take } from './take.ts';

export { BLOCK } from '../../dsp/core/units.ts';

type Inlets = Readonly<Record<string, InletSpec>>;
type Outlets = Readonly<Record<string, OutletSpec>>;
type Params = Readonly<Record<string, ParamSpec>>;

export type ParamValues<P extends Params> = { readonly [K in keyof P]: Param<P[K]> };

/** Something outside the patch that a node needs. The host opens it only when the user asks. */
export type Device = 'speakers' | 'microphone' | 'midi' | 'osc';

/** A number is a cue's, from 1. */
export type CueStep = 'next' | 'back' | number;

export type Metre = readonly [beats: number, unit: number];

/** Where the piece stands. Unlike the clock's `now`, it can loop and seek. Offsets count from this block's start. */
export interface Transport {
  /** That of this block's first sample. */
  readonly position: Samples;
  /** In beats a minute. */
  readonly tempo: number;
  readonly metre: Metre;
  readonly loop: readonly [start: Samples, end: Samples] | undefined;
  /** Whether a seek came just before this block. */
  readonly hasJumped: boolean;
  /** The offset at which the loop starts again, or `BLOCK` if it does not in this block. */
  readonly wrap: Samples;
  positionAt(offset: Samples): Samples;
  /** Counted from 0. */
  beatAt(offset: Samples): number;
}

/** What all the nodes of one engine share. */
export interface Surroundings {
  readonly sampleRate: Hertz;
  /**
   * `now` is the time of the current block's first sample. At `end` a render's longest source is over and
   * only tails ring on, so nothing loops or ticks after it. It is infinite in live play.
   */
  readonly clock: { readonly now: Samples; readonly end: Samples; readonly transport: Transport };
  /** Whether the user has played a note, which a demonstration steps aside for. */
  readonly hands: { played: boolean };
  /** This block of live input; there are no channels while it is closed. */
  readonly microphone: { readonly channels: readonly Float32Array[] };
  /** This block of output, left and right, to add to. */
  readonly speakers: readonly [Float32Array, Float32Array];
}

export interface NodeContext<
  I extends Inlets = Inlets,
  O extends Outlets = Outlets,
  P extends Params = Params,
> extends Surroundings {
  readonly inlets: { readonly [K in keyof I]: Inlet<I[K]> };
  readonly outlets: { readonly [K in keyof O]: Outlet<O[K]> };
  /** The values for the current block. */
  readonly params: ParamValues<P>;
  /** A block of values for each `perSample` parameter. */
  readonly curves: { readonly [K in keyof P as P[K] extends NumberParam ? K : never]: Float32Array };
  /** Whether a curve holds the parameter's own value all through this block, which allows a faster way. */
  readonly steady: { readonly [K in keyof P as P[K] extends NumberParam ? K : never]: boolean };
  /** The only source of chance, so that a seed repeats a render. */
  readonly random: Random;
  /** Hands over an asset made while playing. The host stores it and sets this parameter to it. */
  keep(param: keyof P & string, asset: Asset): void;
  /** The same for a recording that takes a while, which the host then stores as it grows. */
  startTake(param: keyof P & string): Take;
  /** For a node with the `cues` face: takes a step at a time in this block, or at once. */
  stepCues(step: CueStep, time?: Samples): void;
  /** Sends plain data out to the node's device. */
  send(message: unknown): void;
}

/** A running node. All of it is called on the audio thread. */
export interface Processor {
  /** Computes one block, and writes every sample of every signal outlet. It allocates nothing. */
  process(): void;
  /** The picture for one of the node's displays. It is asked for only while someone is looking. */
  view?(display: string): Plot | undefined;
  /** Takes plain data from the node's device or its face, just before a block. */
  receive?(message: unknown): void;
  /** Any take must end now: live play stops, the node is removed or replaced, or the user has asked. */
  finish?(): void;
  /** If `process` does no more than this while the parameters stand still, the engine may do it instead, faster. */
  linear?(): Linear | undefined;
  /** How late an outlet is, in whole samples. Where paths meet, the engine delays the earlier to match. */
  latency?(outlet: string): Samples;
  /** How long a source has something to play; a render lasts as long as its longest source. */
  duration?(): Seconds;
  /** How long it rings on after its input ends. */
  tail?(): Seconds;
}

export interface JobContext<P extends Params = Params> {
  readonly params: ParamValues<P>;
  readonly random: Random;
  /** Reports the share done, and pictures of the work so far by display name. */
  progress(share: number, plots?: Readonly<Record<string, Plot>>): void;
}

export interface JobResult<O extends Outlets = Outlets> {
  /** Nodes that are wired to an outlet that is left out wait for it. */
  readonly outlets: {
    readonly [K in keyof O as O[K] extends AssetPort ? K : never]?: O[K] extends AssetPort<infer T>
      ? T
      : never;
  };
  readonly plots?: Readonly<Record<string, Plot>>;
  /** What the user should know about a result that is still usable. */
  readonly warnings?: readonly string[];
}

/**
 * A control that the editor draws on the box:
 * `slider` moves `value` between `min` and `max`; `comment` shows `text`; `pad` moves `x` and `y` over the
 * node's display; `bars` draws the first list parameter; `button` sends the node "press"; `keyboard` sends
 * it notes; `cues` steps through the patch's presets.
 */
export type Face = 'slider' | 'comment' | 'pad' | 'bars' | 'button' | 'keyboard' | 'cues';

/** While a node gives a view by this name, its caption stands on the node's button. */
export const BUTTON_VIEW = 'button';

/** The part of a node that a patch can be checked against and a box can be drawn from. */
export interface Shape<I extends Inlets = Inlets, O extends Outlets = Outlets, P extends Params = Params> {
  readonly name: string;
  readonly summary: string;
  readonly inlets: I;
  readonly outlets: O;
  /** In the order in which typed arguments fill them. */
  readonly params: P;
  readonly displays?: Readonly<Record<string, Display>>;
  readonly face?: Face;
  readonly device?: Device;
  /** It takes about a megabyte, or a millisecond to make, so it counts as several towards the limit on nodes. */
  readonly heavy?: boolean;
  /** Such a node never runs: `compile` turns it into plain nodes and cables. */
  readonly structure?: 'subpatch' | 'poly' | 'inlet' | 'outlet' | 'send' | 'receive';
}

/** Inlets that must each have a cable. Of a list within the list, any one will do. */
export type Needs<I extends Inlets = Inlets> = readonly (
  | (keyof I & string)
  | readonly (keyof I & string)[]
)[];

export interface NodeDefinition<
  I extends Inlets = Inlets,
  O extends Outlets = Outlets,
  P extends Params = Params,
> extends Shape<I, O, P> {
  /** A paragraph or two for the reference: how to use it, its limits, and its paper. */
  readonly details?: string;
  /** The types of cable that it is the usual way between, so that a refused cable can name it. */
  readonly converts?: readonly (readonly [from: string, to: string])[];
  /** The inlets without which it is silent, so that the user can be told. They may be given outlet by outlet. */
  readonly needs?: Needs<NoInfer<I>> | { readonly [K in keyof NoInfer<O>]?: Needs<NoInfer<I>> };
  /** What a new box of a subpatch holds. */
  readonly starter?: Patch;
  create?(context: NodeContext<I, O, P>): Processor;
  /** Slow work that turns assets into assets, away from the audio thread. It may throw a `UserError`. */
  job?(context: JobContext<P>): JobResult<O>;
}

/** Checks a node against its own declarations, and then forgets their exact types. */
export function defineNode<I extends Inlets, O extends Outlets, P extends Params>(
  definition: NodeDefinition<I, O, P>,
): NodeDefinition {
  return definition as unknown as NodeDefinition;
}

/** A section of the palette. */
export interface Family {
  readonly title: string;
  readonly nodes: readonly NodeDefinition[];
}

export type Library = ReadonlyMap<string, NodeDefinition>;

export const libraryOf = (nodes: readonly NodeDefinition[]): Library =>
  new Map(nodes.map((node) => [node.name, node]));
