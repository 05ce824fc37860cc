import { nodeOf } from '../../patch/address.ts';
import type { Cable } from '../../patch/patch.ts';
import type { Graph } from './graph.ts';

/**
 * Orders the nodes so that each runs after those that feed it. The search starts from the sources and
 * follows the cables, so a loop is cut at the cable that leads back against the flow.
 */
export function schedule<T>(nodes: readonly T[], cables: readonly (readonly [from: T, to: T])[]): T[] {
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

/** The cables that close a loop, and so arrive one block late. */
export function feedbackCables({ nodes, cables }: Graph): Cable[] {
  const order = schedule(
    nodes.map((node) => node.id),
    cables.map(({ from, to }) => [nodeOf(from), nodeOf(to)]),
  );
  const turn = new Map(order.map((id, index) => [id, index]));
  return cables.filter(({ from, to }) => (turn.get(nodeOf(from)) ?? 0) >= (turn.get(nodeOf(to)) ?? 0));
}
