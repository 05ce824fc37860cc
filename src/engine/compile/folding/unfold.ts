// Moves the nodes of a subpatch out again, keeping the sound and all that was written in it.

import { type Address, addressOf, nodeOf, splitAddress } from '../../../patch/address.ts';
import { distinct, namer, setAtInlet, setControl } from '../../../patch/edits.ts';
import { type Cable, EMPTY_PATCH, findNode, type Patch, type PatchNode } from '../../../patch/patch.ts';
import { cornerOf } from '../../../patch/positions.ts';
import { isPort, resolveClashes } from '../../../patch/subpatches.ts';
import { UserError } from '../../../patch/user-error.ts';
import { type Lifted, liftControls } from './unfold-controls.ts';

/** The height that is left above the nodes for the comment. */
export const CAPTION_ROOM = 80;

function checkUnfoldable({ type, bypass, patch }: PatchNode): void {
  if (type === 'poly')
    throw new UserError(
      'Only a subpatch can be unfolded: a poly would lose all its voices but one. If one is enough, change it into a subpatch first.',
    );
  if (type !== 'subpatch') throw new UserError(`Only a subpatch can be unfolded, and this is a ${type}.`);
  if (bypass) throw new UserError('This subpatch is bypassed. Turn that off before you unfold it.');
  if (patch?.lesson)
    throw new UserError(
      'This subpatch holds a lesson, which unfolding would lose. Copy its nodes out instead.',
    );
}

/** What a subpatch holds, with the settings on its box written into it. */
const contentOf = (box: PatchNode): Patch =>
  Object.entries(box.params ?? {}).reduce(
    (patch, [name, value]) =>
      (findNode(patch, name)?.type === 'inlet' ? setAtInlet : setControl)(patch, name, value),
    box.patch ?? EMPTY_PATCH,
  );

/** The words that a subpatch has besides its nodes: its label, title and About text. */
export const captionOf = ({ label, patch }: PatchNode): string =>
  [...new Set([label, patch?.title, patch?.about])].filter(Boolean).join('\n');

/** Joins the cables outside the box to those inside it. */
function joinCables(outer: Patch, { id, held, renamed }: Lifted): Cable[] {
  // `passed` holds the inlets on the way, since a box may be wired straight through and back to itself.
  const fromOutside = (to: Address, passed: readonly string[]): Address[] => {
    const [node, name] = splitAddress(to);
    if (node !== id) return [to];
    if (findNode(held, name)?.type !== 'inlet')
      return held.controls?.find((control) => control.name === name)?.targets.flatMap(renamed) ?? [];
    if (passed.includes(name)) return [];
    return held.cables
      .filter(({ from }) => from === addressOf(name, 'out'))
      .flatMap((cable) => fromInside(cable.to, [...passed, name]));
  };
  const fromInside = (to: Address, passed: readonly string[]): Address[] =>
    findNode(held, nodeOf(to))?.type === 'outlet'
      ? outer.cables
          .filter(({ from }) => from === addressOf(id, nodeOf(to)))
          .flatMap((cable) => fromOutside(cable.to, passed))
      : renamed(to);
  const cables = [
    ...outer.cables.flatMap(({ from, to }) =>
      nodeOf(from) === id ? [] : fromOutside(to, []).map((end) => ({ from, to: end })),
    ),
    ...held.cables.flatMap((cable) =>
      renamed(cable.from).flatMap((from) => fromInside(cable.to, []).map((to) => ({ from, to }))),
    ),
  ];
  if (distinct(cables).length < cables.length)
    throw new UserError(
      'Unfolding would join the same two ports twice. Pull one of the cables that run side by side.',
    );
  return cables;
}

/**
 * Puts a subpatch's nodes in the place of its box, at the end of the list. Ids that are taken get a number.
 * Its caption, if it has one, becomes a comment, which is the last node.
 */
export function unfold(patch: Patch, id: string): Patch {
  const outer = resolveClashes(patch, id);
  const box = findNode(outer, id);
  if (!box) return patch;
  checkUnfoldable(box);
  const held = contentOf(box);
  const staying = outer.nodes.filter((node) => node !== box);
  const freed = held.nodes.filter((node) => !isPort(node));
  const taken = new Set(staying.map((node) => node.id));
  const claim = namer([...taken, ...freed.map((node) => node.id)]);
  const ids = new Map(freed.map((node) => [node.id, taken.has(node.id) ? claim(node.id) : node.id]));
  const renamed = (address: Address): Address[] => {
    const [node, name] = splitAddress(address);
    return ids.has(node) ? [addressOf(ids.get(node) as string, name)] : [];
  };

  const text = captionOf(box);
  const corner = cornerOf(freed);
  const placed = freed.map((node) => ({
    ...node,
    id: ids.get(node.id) as string,
    x: node.x - corner.x + box.x,
    y: node.y - corner.y + box.y + (text ? CAPTION_ROOM : 0),
  }));
  const lifted = { id, held, renamed };
  const merged = liftControls({ ...outer, nodes: staying }, placed, lifted);
  const caption = text ? [{ id: claim('about'), type: 'comment', x: box.x, y: box.y, params: { text } }] : [];
  return { ...merged, nodes: [...merged.nodes, ...caption], cables: joinCables(outer, lifted) };
}
