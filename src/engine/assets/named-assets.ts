import { addressOf } from '../../patch/address.ts';
import type { Graph } from '../compile/graph.ts';
import type { Library } from '../nodes/node.ts';
import { referencesIn } from '../nodes/params.ts';

export interface NamedAsset {
  readonly node: string;
  readonly reference: string;
  readonly kind: string;
}

/** All that playing a graph will ask a host to load. A cable replaces a name, except in a list. */
export function namedAssets({ nodes, cables }: Graph, library: Library): NamedAsset[] {
  const cabled = new Set(cables.map((cable) => cable.to));
  return nodes.flatMap(({ id, type, params }) =>
    Object.entries(library.get(type)?.params ?? {}).flatMap(([name, spec]) =>
      spec.kind !== 'asset' || (!spec.many && cabled.has(addressOf(id, name)))
        ? []
        : referencesIn(params[name]).map((reference) => ({ node: id, reference, kind: spec.carries })),
    ),
  );
}
