// The engine knows a node by its path: `outer/inner`. In the second voice of a poly it is `outer/inner#2`.
import type { GraphNode } from './graph.ts';

/** An id or address without the subpatches that it lies in. */
export const leafOf = (id: string): string => id.slice(id.lastIndexOf('/') + 1);

/** The box that stands for the node: that of the first voice. */
export const boxIdOf = (id: string): string => id.replace(/#\d+$/, '');

export const depthOf = (id: string): number => id.split('/').length - 1;

/** The nodes that were folded into a subpatch or out of one, as their old ids by their new ones. */
export function movesBetween(before: readonly GraphNode[], after: readonly GraphNode[]): Map<string, string> {
  const missingFrom = (others: readonly GraphNode[], nodes: readonly GraphNode[]): GraphNode[] => {
    const ids = new Set(others.map(({ id }) => id));
    return nodes.filter(({ id }) => !ids.has(id));
  };
  const moves = new Map<string, string>();
  const arrived = missingFrom(before, after);
  const gone = new Set(arrived.length > 0 ? missingFrom(after, before) : []);
  if (gone.size === 0) return moves;
  // Unfolding renames a node whose id is taken, so the second round goes by its settings alone.
  for (const nameOf of [leafOf, () => '']) {
    const keyOf = ({ id, type, params }: GraphNode, deeper: number): string =>
      JSON.stringify([nameOf(id), depthOf(id) + deeper, type, params]);
    const waiting = new Map<string, GraphNode[]>();
    for (const node of gone) {
      const key = keyOf(node, 0);
      waiting.set(key, [...(waiting.get(key) ?? []), node]);
    }
    for (const node of arrived) {
      if (moves.has(node.id)) continue;
      const old = waiting.get(keyOf(node, -1))?.shift() ?? waiting.get(keyOf(node, 1))?.shift();
      if (old && gone.delete(old)) moves.set(node.id, old.id);
    }
  }
  return moves;
}

/** The names that seed the nodes' chance. Folding keeps them, and two copies of a subpatch have different ones. */
export function seedNames(nodes: readonly GraphNode[]): string[] {
  const counts = new Map<string, number>();
  return nodes.map(({ id }) => {
    const leaf = leafOf(id);
    const earlier = counts.get(leaf) ?? 0;
    counts.set(leaf, earlier + 1);
    return earlier === 0 ? leaf : `${leaf} ${earlier}`;
  });
}
