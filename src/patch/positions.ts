import type { Patch, PatchNode } from './patch.ts';

type Place = Pick<PatchNode, 'x' | 'y'>;

export const cornerOf = (nodes: readonly Place[]): Place => ({
  x: Math.min(...nodes.map(({ x }) => x)),
  y: Math.min(...nodes.map(({ y }) => y)),
});

/** Gives the same patch back if nothing moves, so that it makes no step of undo. */
export function moveNodes(patch: Patch, places: ReadonlyMap<string, Place>): Patch {
  const nodes = patch.nodes.map((node) => {
    const { x, y } = places.get(node.id) ?? node;
    return x === node.x && y === node.y ? node : { ...node, x, y };
  });
  return nodes.some((node, i) => node !== patch.nodes[i]) ? { ...patch, nodes } : patch;
}

export function shiftNodes(patch: Patch, ids: ReadonlySet<string>, by: Place): Patch {
  const shifted = patch.nodes.filter((node) => ids.has(node.id));
  return moveNodes(patch, new Map(shifted.map(({ id, x, y }) => [id, { x: x + by.x, y: y + by.y }])));
}
