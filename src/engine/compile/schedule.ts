import { nodeOf } from '../../patch/address.ts';
import type { Cable } from '../../patch/patch.ts';
import type { Graph } from './graph.ts';

/**
 * Orders the nodes so that each runs after those that feed it. The search starts from the sources and
 * follows the cables, so a loop is cut at the cable that leads back against the flow.
 */
export function schedule<T>(nodes: readonly T[], cables: Ends<T>): T[] {
  const onward = new Map<T, T[]>(nodes.map((node) => [node, []]));
  for (const [from, to] of cables) onward.get(from)?.push(to);
  const fed = new Set(cables.map(([, to]) => to));
  const seen = new Set<T>();
  const finished: T[] = [];
  for (const start of [...nodes.filter((node) => !fed.has(node)), ...nodes]) {
    const path = seen.has(start) ? [] : [start];
    while (path.length > 0) {
      const node = path[path.length - 1];
      seen.add(node);
      const next = onward.get(node)?.shift();
      if (next === undefined) finished.push(path.pop() as T);
      else if (!seen.has(next)) path.push(next);
    }
  }
  return finished.reverse();
}

type Ends<T> = readonly (readonly [from: T, to: T])[];

function feedersOf<T>(cables: Ends<T>): Map<T, T[]> {
  const feeders = new Map<T, T[]>();
  for (const [from, to] of cables) feeders.get(to)?.push(from) ?? feeders.set(to, [from]);
  return feeders;
}

/** These nodes, and all that feed them. */
export function upstreamOf<T>(nodes: readonly T[], cables: Ends<T>): Set<T> {
  const feeders = feedersOf(nodes.length > 0 ? cables : []);
  const reached = new Set(nodes);
  for (const node of reached) for (const from of feeders.get(node) ?? []) reached.add(from);
  return reached;
}

/** A node, and all that it feeds. */
export const downstreamOf = (node: string, cables: readonly Cable[]): Set<string> =>
  upstreamOf(
    [node],
    cables.map(({ from, to }) => [nodeOf(to), nodeOf(from)]),
  );

/** The nodes in their order, with those that feed each other together: the strong components, by Kosaraju's method. */
export function loopsOf<T>(nodes: readonly T[], cables: Ends<T>): T[][] {
  const feeders = feedersOf(cables);
  const loops: T[][] = [];
  const loopOf = new Map<T, T[]>();
  for (const node of schedule(nodes, cables)) {
    if (!loopOf.has(node)) {
      const members = new Set([node]);
      for (const member of members)
        for (const from of feeders.get(member) ?? []) if (!loopOf.has(from)) members.add(from);
      loops.push([]);
      for (const member of members) loopOf.set(member, loops[loops.length - 1]);
    }
    loopOf.get(node)?.push(node);
  }
  return loops;
}

/** The cables that close a loop, and so arrive one block late. */
export function feedbackCables({ nodes, cables }: Graph): Cable[] {
  const order = schedule(
    nodes.map((node) => node.id),
    cables.map(({ from, to }) => [nodeOf(from), nodeOf(to)]),
  );
  const turn = new Map(order.map((id, index) => [id, index]));
  return cables.filter(({ from, to }) => (turn.get(nodeOf(from)) ?? 0) >= (turn.get(nodeOf(to)) ?? 0));
}
