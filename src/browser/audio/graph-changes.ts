// An edit reaches the audio thread as what it changed. Unpacking a whole graph there takes time and leaves garbage.
import type { Graph, GraphNode } from '../../engine/compile/graph.ts';
import type { Cable } from '../../patch/patch.ts';

/** A number stands for the item at that place in the graph before. */
export interface GraphChanges extends Pick<Graph, 'aliases'> {
  readonly nodes: readonly (GraphNode | number)[];
  readonly cables: readonly (Cable | number)[];
}

function abridge<T>(before: readonly T[], after: readonly T[]): (T | number)[] {
  const places = new Map(before.map((item, place) => [JSON.stringify(item), place]));
  return after.map((item) => places.get(JSON.stringify(item)) ?? item);
}

const restore = <T extends object>(before: readonly T[], items: readonly (T | number)[]): T[] =>
  items.map((item) => (typeof item === 'number' ? before[item] : item));

export const changesBetween = (before: Graph, after: Graph): GraphChanges => ({
  ...after,
  nodes: abridge(before.nodes, after.nodes),
  cables: abridge(before.cables, after.cables),
});

/** A node that has not changed stays the same object, by which the engine knows to leave it alone. */
export const withChanges = (before: Graph, changes: GraphChanges): Graph => ({
  ...changes,
  nodes: restore(before.nodes, changes.nodes),
  cables: restore(before.cables, changes.cables),
});
