// Copy, paste and duplicate. A fragment is an ordinary patch, so the clipboard holds ordinary patch text.

import { addressOf, nodeOf, splitAddress } from './address.ts';
import { freeId } from './edits.ts';
import type { Patch } from './patch.ts';
import { isPort, namesShownBy, readdress } from './subpatches.ts';

/** The nodes, with the cables between them. */
export const fragmentOf = (patch: Patch, ids: ReadonlySet<string>): Patch => ({
  nodes: patch.nodes.filter((node) => ids.has(node.id)),
  cables: patch.cables.filter(({ from, to }) => ids.has(nodeOf(from)) && ids.has(nodeOf(to))),
});

/** Adds a fragment at the end, with a new id for each node whose own is taken. */
export function paste(patch: Patch, fragment: Patch): Patch {
  const taken = new Set(patch.nodes.map((node) => node.id));
  const renamed = new Map<string, string>();
  const nodes = fragment.nodes.map((node) => {
    // A subpatch's ports and parameters share one set of names.
    const used = isPort(node) ? new Set([...taken, ...namesShownBy(patch)]) : taken;
    const id = used.has(node.id) ? freeId(node.id, used) : node.id;
    taken.add(id);
    renamed.set(node.id, id);
    return { ...node, id };
  });
  const { cables } = readdress(fragment, (address) => {
    const [id, name] = splitAddress(address);
    const newId = renamed.get(id);
    return newId === undefined ? undefined : addressOf(newId, name);
  });
  return { ...patch, nodes: [...patch.nodes, ...nodes], cables: [...patch.cables, ...cables] };
}
