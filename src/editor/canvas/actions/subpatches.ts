import { library } from '../../../../nodes/index.ts';
import { fold } from '../../../engine/compile/folding/fold.ts';
import { holdsPatch } from '../../../engine/compile/shapes.ts';
import { nodeOf } from '../../../patch/address.ts';
import { type Cable, cableId, own, type Patch, type PatchNode } from '../../../patch/patch.ts';
import { addControl, controlAt } from '../../perform/controls.ts';
import { notices, workspace } from '../../state/app.ts';
import { focusBox, focusGround, focusSelection, goToBox, revealNodes } from '../focus.ts';
import type { Box } from '../layout/box.ts';
import { unfoldAndMakeRoom } from '../layout/make-room.ts';
import type { Port } from '../layout/ports.ts';
import { announce, selectNodes, view } from '../view.ts';
import { addWired, besidePort, editVisible, selectedBoxes } from './nodes.ts';

export function enter({ id }: Box): void {
  focusGround();
  workspace.goTo([...workspace.path, id]);
  announce(`Inside ${id}. Escape leaves it.`);
}

/** Steps out to the patch that lies this many subpatches deep, and selects the way back in. */
export function leaveTo(depth: number): void {
  const { path } = workspace;
  workspace.goTo(path.slice(0, depth));
  goToBox(path[depth]);
}

/** Goes back from a help patch to the user's own, with the keys where they were. */
export function leaveHelp(): void {
  workspace.comeBack();
  focusSelection();
}

export function foldSelection(): void {
  const before = workspace.visible;
  workspace.edit((patch) => fold(patch, workspace.selection, library));
  const [box] = workspace.visible.nodes.slice(-1);
  if (workspace.visible === before) return;
  goToBox(box.id);
  announce(`Folded into ${box.id}.`);
}

/** The cables of a box that led to nothing inside it, and so have no successor. */
function deadEnds(before: Patch, after: Patch, id: string): Cable[] {
  const old = new Set(before.cables.map(cableId));
  const joined = after.cables.filter((cable) => !old.has(cableId(cable)));
  return before.cables.filter(
    ({ from, to }) =>
      (nodeOf(from) === id) !== (nodeOf(to) === id) &&
      !joined.some((cable) => cable.from === from || cable.to === to),
  );
}

/** Where the things went that the canvas does not show moving. */
function aftermath(before: Patch, after: Patch, box: PatchNode): string[] {
  const presets = (after.presets ?? []).slice(before.presets?.length).map(({ name }) => `"${name}"`);
  const dead = deadEnds(before, after, box.id).map(cableId);
  return [
    box.patch?.about ? `The About text of ${box.id} is now a comment.` : '',
    presets.length > 0 ? `This patch now has the presets of ${box.id}: ${presets.join(', ')}.` : '',
    dead.length > 0 ? `Removed what was wired to nothing inside: ${dead.join(', ')}.` : '',
  ].filter(Boolean);
}

export const selectedHolders = (): PatchNode[] =>
  selectedBoxes().flatMap(({ node, shape }) => (shape && holdsPatch(shape) ? node : []));

/** Unfolds every selected subpatch, or none if one of them cannot be. */
export function unfoldSelection(): void {
  const boxes = selectedHolders();
  const staying = workspace.visible.nodes.length - boxes.length;
  const news: string[] = [];
  editVisible((patch) =>
    boxes.reduce((before, box) => {
      const after = unfoldAndMakeRoom(before, box.id, library);
      news.push(...aftermath(before, after, box));
      return after;
    }, patch),
  );
  const ids = workspace.visible.nodes.slice(staying).map((node) => node.id);
  selectNodes(ids);
  revealNodes(ids);
  focusBox(ids[0] ?? '');
  announce(`Unfolded ${boxes.map(({ id }) => id).join(', ')}.`);
  if (news.length > 0) notices.inform(news.join(' '));
}

/** Shows a port, or a parameter, on the box of the open subpatch. */
export function expose(port: Port): void {
  const { side, name, address, type } = port;
  if (side === 'output' || !own(view.scene.boxes.get(port.node)?.shape?.params, name)) {
    const blank = { type: side === 'input' ? 'inlet' : 'outlet', params: { carries: type } };
    addWired(blank, besidePort(port), port);
    return;
  }
  if (!controlAt(workspace.visible, address)) editVisible((patch) => addControl(patch, address));
  const control = controlAt(workspace.visible, address);
  notices.inform(`The subpatch has a parameter "${control?.name}" that sets ${address}.`);
}
