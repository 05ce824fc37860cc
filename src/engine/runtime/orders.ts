// What a session tells its engine. Orders are plain data, so the engine may be on another thread.
import type { Seconds } from '../../dsp/core/units.ts';
import type { Address } from '../../patch/address.ts';
import type { Keyed } from '../assets/asset-resolver.ts';
import type { ParamChange } from '../compile/graph.ts';
import { type GraphChanges, withChanges } from '../compile/graph-changes.ts';
import type { CueStep } from '../nodes/node.ts';
import type { Engine } from './engine.ts';
import type { TransportChange } from './transport.ts';

export interface Load {
  readonly type: 'load';
  readonly changes: GraphChanges;
  readonly bindings: ReadonlyMap<Address, readonly Keyed[]>;
  readonly glide?: Seconds;
}

/** An engine's first order. */
export interface Start extends Omit<Load, 'type'> {
  readonly type: 'start';
  /** Where each cue list stands. */
  readonly places: ReadonlyMap<string, number>;
  readonly transport: TransportChange;
}

export type Order =
  | Load
  | { readonly type: 'set'; readonly changes: readonly ParamChange[]; readonly glide?: Seconds }
  | { readonly type: 'cue'; readonly node: string; readonly step: CueStep }
  | { readonly type: 'transport'; readonly change: TransportChange };

export function obey(engine: Engine, order: Start | Order): void {
  if (order.type === 'set') engine.set(order.changes, { ramp: order.glide });
  else if (order.type === 'cue') engine.stepCues(order.node, order.step);
  else if (order.type === 'transport') engine.transport.change(order.change);
  else load(engine, order);
}

function load(engine: Engine, order: Start | Load): void {
  if (order.type === 'start') {
    engine.cues.places = new Map(order.places);
    engine.transport.change(order.transport);
  }
  const assets = [...order.bindings].map(
    ([address, bound]) => [address, bound.map(({ asset }) => asset)] as const,
  );
  engine.load(withChanges(engine.currentGraph(), order.changes), new Map(assets), order.glide);
}
