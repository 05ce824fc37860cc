import { nodeOf, splitAddress } from '../../patch/address.ts';
import type { Graph } from '../compile/graph.ts';
import type { Library } from '../nodes/node.ts';

/** A node, and all the nodes whose assets reach it. */
export function sourcesOf(node: string, { nodes, cables }: Graph, library: Library): Set<string> {
  const types = new Map(nodes.map(({ id, type }) => [id, type]));
  const reached = new Set([node]);
  for (const id of reached) {
    for (const { from } of cables.filter(({ to }) => nodeOf(to) === id)) {
      const [source, outlet] = splitAddress(from);
      if (library.get(types.get(source) ?? '')?.outlets[outlet].family === 'asset') reached.add(source);
    }
  }
  return reached;
}
