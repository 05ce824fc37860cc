import { type Address, addressOf } from '../../patch/address.ts';
import type { GraphNode } from '../compile/graph.ts';
import type { NodeDefinition } from '../nodes/node.ts';
import type { Asset } from '../nodes/ports.ts';

/** The assets that are ready, by the address of their parameter. */
export type AssetBindings = ReadonlyMap<Address, readonly Asset[]>;

/** Parameter values, with assets in place of their references. */
export type Settings = Readonly<Record<string, unknown>>;

/** The assets of the `variant` come before the node's own. */
export function settingsOf(
  node: GraphNode,
  definition: NodeDefinition,
  assets: AssetBindings,
  variant = node.id,
): Settings {
  const settings: Record<string, unknown> = { ...node.params };
  for (const [name, spec] of Object.entries(definition.params)) {
    if (spec.kind !== 'asset') continue;
    const bound = assets.get(addressOf(variant, name)) ?? assets.get(addressOf(node.id, name)) ?? [];
    settings[name] = spec.many ? bound : bound[0];
  }
  return settings;
}

/** Whether every asset that the node cannot do without is there. */
export const hasItsAssets = ({ params }: NodeDefinition, settings: Settings): boolean =>
  Object.entries(params).every(
    ([name, spec]) => spec.kind !== 'asset' || spec.optional || [settings[name] ?? []].flat().length > 0,
  );
