// An edit reaches the audio thread as what it changed. Unpacking a whole graph there takes time and leaves garbage,
// and would undo what a cue has set in the meantime.
import { type Cable, cableId } from '../../patch/patch.ts';
import { type Graph, type GraphNode, same } from './graph.ts';

/** A number stands for the item at that place in the graph before, and a pair for that node with new values. */
export interface GraphChanges extends Omit<Graph, 'nodes' | 'cables'> {
  readonly nodes: readonly (GraphNode | number | [place: number, params: GraphNode['params']])[];
  readonly cables: readonly (Cable | number)[];
}

export function changesBetween(before: Graph, after: Graph): GraphChanges {
  const nodes = new Map(before.nodes.map(({ id }, place) => [id, place]));
  const cables = new Map(before.cables.map((cable, place) => [cableId(cable), place]));
  return {
    ...after,
    nodes: after.nodes.map((node) => {
      const place = nodes.get(node.id);
      if (place === undefined || before.nodes[place].type !== node.type) return node;
      const old = before.nodes[place].params;
      const changed = Object.entries(node.params).filter(([name, value]) => !same(value, old[name]));
      return changed.length > 0 ? [place, Object.fromEntries(changed)] : place;
    }),
    cables: after.cables.map((cable) => cables.get(cableId(cable)) ?? cable),
  };
}

/** A node that has not changed stays the same object, by which the engine knows to leave it alone. */
export const withChanges = ({ nodes, cables }: Graph, changes: GraphChanges): Graph => ({
  ...changes,
  nodes: changes.nodes.map((item) => {
    if (!Array.isArray(item)) return typeof item === 'number' ? nodes[item] : item;
    const [place, params] = item;
    return { ...nodes[place], params: { ...nodes[place].params, ...params } };
  }),
  cables: changes.cables.map((item) => (typeof item === 'number' ? cables[item] : item)),
});

const restOf = ({ aliases, align, cues }: Graph): string =>
  JSON.stringify([aliases, align, [...(cues?.lists ?? [])]]);

export function isUnchanged(before: Graph, after: Graph): boolean {
  const { nodes, cables } = changesBetween(before, after);
  const stays = (items: readonly unknown[], { length }: readonly unknown[]): boolean =>
    items.length === length && items.every((item, place) => item === place);
  return stays(nodes, before.nodes) && stays(cables, before.cables) && restOf(before) === restOf(after);
}
