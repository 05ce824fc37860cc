import { nodeOf } from '../../patch/address.ts';
import { assetCables, type Graph } from '../compile/graph.ts';
import { upstreamOf } from '../compile/schedule.ts';
import type { Library } from '../nodes/node.ts';

/** A node, and all the nodes whose assets reach it. */
export const sourcesOf = (node: string, graph: Graph, library: Library): Set<string> =>
  upstreamOf(
    [node],
    assetCables(graph, library).map(({ from, to }) => [nodeOf(from), nodeOf(to)]),
  );
