// The messages between the page and the worklet.
import type { Samples } from '../../dsp/core/units.ts';
import type { Fault } from '../../engine/compile/fault.ts';
import type { Device } from '../../engine/nodes/node.ts';
import type { Plot } from '../../engine/nodes/plot.ts';
import type { Asset } from '../../engine/nodes/ports.ts';
import type { TakeNews } from '../../engine/nodes/take.ts';
import type { Report } from '../../engine/runtime/instance.ts';
import type { Load, Order, Start } from '../../engine/runtime/orders.ts';
import type { Address } from '../../patch/address.ts';

export const PROCESSOR_NAME = 'timbrel';

export interface ViewRequest {
  readonly node: string;
  readonly display: string;
}

/** An order whose assets go by their keys, and whole only if the worklet does not hold them yet. */
export type Packed<T extends Load | Start> = Omit<T, 'bindings'> & {
  readonly keys: ReadonlyMap<Address, readonly string[]>;
  readonly newAssets: ReadonlyMap<string, Asset>;
};

/** It starts another patch, which shares nothing with the last. Its reports carry the number `opened`. */
export type Opening = Packed<Start> & { readonly opened: number };

export type ToWorklet =
  | Opening
  | Packed<Load>
  | Exclude<Order, Load>
  | { readonly type: 'snapshot'; readonly views: readonly ViewRequest[] }
  | { readonly type: 'probe' | 'solo'; readonly outlet: Address | undefined }
  | { readonly type: 'deliver'; readonly node: string; readonly message: unknown }
  | { readonly type: 'broadcast'; readonly device: Device; readonly message: unknown }
  | { readonly type: 'finish' }
  | { readonly type: 'close' };

/** The answer to `snapshot`. */
export interface Snapshot {
  readonly type: 'snapshot';
  /** In the order of the requests. */
  readonly plots: readonly (Plot | undefined)[];
  readonly probe: Plot | undefined;
  readonly faults: readonly Fault[];
  readonly latency: Samples;
  readonly cabledJobParams: Readonly<Record<Address, number>>;
  /** The share of real time spent computing. */
  readonly load: number;
}

/** It carries the number of the patch that it comes from, which may no longer be the open one. */
export type Told = (Report | TakeNews) & { readonly opened: number };

export type FromWorklet = Snapshot | Told;

/** The worklet's last message. A port that is left open keeps all that its listener can reach, at either end. */
export const CLOSED = 'closed';

export interface WorkletOptions {
  readonly seed: number;
  /** The names of nodes from outside the package, whose modules are in the worklet already. */
  readonly ownNodes?: readonly string[];
  /** Whether to warm its code up first, during which it answers nothing. */
  readonly warmsUp?: boolean;
  /** The first graph comes with the node, so that its first block already plays it. */
  readonly first: Opening;
}
