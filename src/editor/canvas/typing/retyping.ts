// What a box keeps when another node is typed in its place.
import type { Library } from '../../../engine/nodes/node.ts';
import { updateNode, withField } from '../../../patch/edits.ts';
import { findNode, type Patch, type PatchNode } from '../../../patch/patch.ts';
import { namesShownBy, resolveClashes } from '../../../patch/subpatches.ts';
import type { Blank } from '../actions/nodes.ts';
import { retype } from '../rules.ts';

/** A subpatch that becomes a poly, or the reverse, keeps what it holds and what its box sets inside. */
function rehouse(patch: Patch, id: string, blank: Blank, library: Library): Patch {
  const renamed = resolveClashes(patch, id, blank.type);
  const { params = {}, ...old } = findNode(renamed, id) as PatchNode;
  const shown = namesShownBy(old.patch as Patch);
  const kept = Object.fromEntries(Object.entries(params).filter(([name]) => shown.includes(name)));
  const settings = Object.keys(kept).length > 0 ? { ...kept, ...blank.params } : blank.params;
  const node = withField<PatchNode, 'params'>({ ...old, type: blank.type }, 'params', settings);
  return retype(renamed, node, library);
}

/** A node of the same kind keeps the settings that were not typed. Any other keeps its place and its label. */
export function replaceNode(patch: Patch, id: string, blank: Blank, library: Library): Patch {
  const old = findNode(patch, id);
  const { starter, structure } = library.get(blank.type) ?? {};
  if (!old) return patch;
  if (old.type === blank.type) {
    if (!blank.params) return patch;
    const node = { ...old, params: { ...old.params, ...blank.params } };
    return structure ? retype(patch, node, library) : updateNode(patch, id, () => node);
  }
  if (old.patch && starter) return rehouse(patch, id, blank, library);
  const { x, y, label } = old;
  const node = { id, ...blank, x, y, ...(label && { label }), ...(starter && { patch: starter }) };
  return retype(patch, node, library);
}
