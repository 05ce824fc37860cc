// A cue may change a sound, a model or a job's setting. So that it can do so on time, the assets of every cue are
// made ready beforehand, for variants of the nodes that only the resolver sees.
import { type Address, addressOf, nodeOf, splitAddress } from '../../patch/address.ts';
import { type Cable, cableId } from '../../patch/patch.ts';
import { assetCables, type Graph, type GraphNode, withParams } from '../compile/graph.ts';
import type { Library } from '../nodes/node.ts';

/** Each may hold recordings and run jobs. The assets of later cues follow when the cue has come. */
const MOST_VARIANTS = 32;
const MARK = '|';

export const isVariant = (id: string): boolean => id.includes(MARK);
export const originalOf = (id: string): string => id.split(MARK)[0];

/** The id of the variant that has a node's assets while the graph's parameters stand as they do. */
export function variantOf(id: string, { nodes, cues }: Graph): string {
  const read = (address: Address): unknown =>
    nodes.find((node) => node.id === nodeOf(address))?.params[splitAddress(address)[1]];
  const inputs = cues?.assetInputs.get(id);
  return inputs ? id + MARK + JSON.stringify(inputs.map(read)) : id;
}

/** The graph with variants for the present, and for each cue of these lists. */
export function withVariants(
  graph: Graph,
  library: Library,
  lists = [...(graph.cues?.lists.keys() ?? [])],
): Graph {
  const { cues } = graph;
  if (!cues || cues.assetInputs.size === 0 || lists.length === 0) return graph;
  const present = { ...graph, nodes: graph.nodes.filter(({ id }) => cues.assetInputs.has(id)) };
  const keyOf = (state: Graph): string => state.nodes.map(({ id }) => variantOf(id, state)).join();
  const states = new Map<string, Graph>([[keyOf(present), present]]);
  for (const plan of lists.flatMap((id) => cues.lists.get(id) ?? [])) {
    let state: Graph = present;
    for (const { preset } of plan.cues) {
      state = withParams(state, plan.presets[preset]);
      if (states.size < MOST_VARIANTS) states.set(keyOf(state), state);
    }
  }
  const feeds = assetCables(graph, library).filter(({ to }) => cues.assetInputs.has(nodeOf(to)));
  const nodes = new Map<string, GraphNode>();
  const cables = new Map<string, Cable>();
  for (const state of states.values()) {
    const renamed = (end: Address): Address => addressOf(variantOf(nodeOf(end), state), splitAddress(end)[1]);
    for (const node of state.nodes) {
      const id = variantOf(node.id, state);
      nodes.set(id, { ...node, id });
    }
    for (const cable of feeds.map(({ from, to }) => ({ from: renamed(from), to: renamed(to) })))
      cables.set(cableId(cable), cable);
  }
  return { nodes: [...graph.nodes, ...nodes.values()], cables: [...graph.cables, ...cables.values()] };
}
