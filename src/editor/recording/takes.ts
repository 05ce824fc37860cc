import { readControl } from '../../engine/compile/controls.ts';
import type { Library } from '../../engine/nodes/node.ts';
import { referencesIn } from '../../engine/nodes/params.ts';
import { type Address, addressOf, nodeOf } from '../../patch/address.ts';
import { editAt, setParam, subpatchAt } from '../../patch/edits.ts';
import { findNode, own, type Patch } from '../../patch/patch.ts';

/** Sets a node's parameter to a new take. One that collects adds it to the lists that it feeds instead. */
function withTake(patch: Patch, address: Address, reference: string, library: Library): Patch {
  const id = nodeOf(address);
  const collects = own(findNode(patch, id)?.params, 'collect') === true;
  const lists = patch.cables.flatMap(({ from, to }) => {
    const fed = collects && nodeOf(from) === id ? readControl(patch, library, to) : undefined;
    return fed?.spec.kind === 'asset' && fed.spec.many ? { to, named: referencesIn(fed.value) } : [];
  });
  if (lists.length === 0) return setParam(patch, address, reference);
  return lists.reduce((edited, { to, named }) => setParam(edited, to, [...named, reference]), patch);
}

/** The same for the node that the engine knows by this id. Undefined if the patch no longer has it. */
export function withTakeAt(
  whole: Patch,
  node: string,
  param: string,
  reference: string,
  library: Library,
): Patch | undefined {
  const path = node.split('/');
  const id = path.pop() as string;
  const holder = subpatchAt(whole, path);
  if (!holder || !findNode(holder, id)) return undefined;
  return editAt(whole, path, (patch) => withTake(patch, addressOf(id, param), reference, library));
}
