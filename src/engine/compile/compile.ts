import { addressOf, splitAddress } from '../../patch/address.ts';
import { LimitError, MAX_CABLES } from '../../patch/limits.ts';
import type { Cable, Patch } from '../../patch/patch.ts';
import type { Library, Shape } from '../nodes/node.ts';
import { planCues } from './cue-plans.ts';
import { type Fault, nodeFault } from './fault.ts';
import { Flattened } from './flatten.ts';
import { EMPTY_GRAPH, type Graph, type GraphNode } from './graph.ts';
import { boxIdOf, depthOf, leafOf } from './ids.ts';
import { misfit, type Socket, socketNames, socketOf } from './wiring.ts';

/** Finds every fault, and leaves the faulty parts out of the graph so that the rest can play. */
export function compile(patch: Patch, library: Library): { graph: Graph; faults: Fault[] } {
  try {
    const flat = new Flattened(patch, library);
    const nodes = sortedBy(flat.nodes, ({ id }) => id);
    const cables = cablesAmong(nodes, flat, library);
    const graph = { nodes, cables, ...aliasesIn(flat), ...(patch.align === false && { align: false }) };
    const cues = planCues(patch, graph, library);
    return { graph: cues ? { ...graph, cues } : graph, faults: flat.faults };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return { graph: EMPTY_GRAPH, faults: [{ place: 'the patch', message: error.message }] };
  }
}

/** By name before path, so that folding changes neither the order of a sum nor where a loop is cut. */
function sortedBy<T>(items: readonly T[], idOf: (item: T) => string): T[] {
  return items
    .map((item) => ({ item, key: [leafOf(idOf(item)), depthOf(idOf(item)), idOf(item)].join(' ') }))
    .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
    .map(({ item }) => item);
}

/** Each cable was checked where it lies, but a way through several may still end where it does not fit. */
function cablesAmong(
  nodes: readonly GraphNode[],
  { junctions, faults }: Flattened,
  library: Library,
): Cable[] {
  const shapes = new Map(nodes.map(({ id, type }) => [id, library.get(type) as Shape]));
  const cables: Cable[] = [];
  for (const [id, shape] of shapes) {
    for (const name of socketNames(shape)) {
      const to = addressOf(id, name);
      const sources = sortedBy(junctions.sourcesOf(`in ${to}`), String);
      if (sources.length === 0) continue;
      const socket = socketOf(shape, name) as Socket;
      const problems = sources.map((from, i) => {
        const [source, outlet] = splitAddress(from);
        if (i > 0 && !socket.many)
          return `"${name}" takes one cable, but ${sources.length} reach it through subpatches or sends.`;
        return misfit((shapes.get(source) as Shape).outlets[outlet], socket, library);
      });
      for (const [i, from] of sources.entries()) if (!problems[i]) cables.push({ from, to });
      const problem = problems.find(Boolean);
      if (problem && id === boxIdOf(id)) faults.push(nodeFault(id, problem));
      if (cables.length > MAX_CABLES) throw new LimitError('cables');
    }
  }
  return cables;
}

function aliasesIn({ junctions, passingOutlets }: Flattened): Pick<Graph, 'aliases'> {
  const entries = passingOutlets.sort().map((outlet) => [outlet, junctions.sourcesOf(`out ${outlet}`)]);
  return entries.length > 0 ? { aliases: Object.fromEntries(entries) } : {};
}
