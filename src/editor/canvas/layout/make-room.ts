import { CAPTION_ROOM, captionOf, unfold } from '../../../engine/compile/folding/unfold.ts';
import type { Library } from '../../../engine/nodes/node.ts';
import { nodeOf } from '../../../patch/address.ts';
import { type Cable, findNode, type Patch } from '../../../patch/patch.ts';
import { moveNodes, shiftNodes } from '../../../patch/positions.ts';
import { insertOnCable } from '../rules.ts';
import { freePlace } from './align.ts';
import { BOX_GAP, BOX_WIDTH, type Box, boxesOf, COLUMN_PITCH, isComment } from './box.ts';
import { around, overlap, rightOf, snap } from './geometry.ts';

const idsOf = (boxes: readonly Box[]): Set<string> => new Set(boxes.map((box) => box.id));

/** Leads a cable through a node. Where there is no room for its box, what lies beyond moves to the right. */
export function insertAndMakeRoom(patch: Patch, cable: Cable, id: string, library: Library): Patch {
  let edited = insertOnCable(patch, cable, id, library);
  const [from, node, to] = [nodeOf(cable.from), id, nodeOf(cable.to)].map((name) => findNode(patch, name));
  if (edited === patch || !from || !node || !to || to.x <= from.x) return edited;
  const isClear = (left: number, right: number): boolean => right - left >= BOX_WIDTH + BOX_GAP;
  const x = isClear(from.x, node.x) ? node.x : from.x + COLUMN_PITCH;
  if (!isClear(x, to.x)) {
    const beyond = boxesOf(patch, library).filter((box) => box.x >= to.x && !isComment(box.shape));
    edited = shiftNodes(edited, idsOf(beyond), { x: x + COLUMN_PITCH - to.x, y: 0 });
  }
  const boxes = boxesOf(edited, library);
  const wanted = { ...(boxes.find((box) => box.id === id) as Box), x, y: node.y };
  const others = boxes.filter((box) => box.id !== id);
  return moveNodes(edited, new Map([[id, freePlace(wanted, others)]]));
}

/** Moves the freed nodes down to suit the true height of the comment above them. */
function fitCaption(patch: Patch, staying: number, library: Library): Patch {
  const freed = boxesOf(patch, library).slice(staying);
  const { height } = freed.pop() as Box;
  return shiftNodes(patch, idsOf(freed), { x: 0, y: snap(height + BOX_GAP / 2) - CAPTION_ROOM });
}

/** Unfolds a subpatch. If its nodes would cover others, those beyond its box move right, and those below it down. */
export function unfoldAndMakeRoom(patch: Patch, id: string, library: Library): Patch {
  const old = boxesOf(patch, library).find((box) => box.id === id);
  const staying = patch.nodes.length - 1;
  const unfolded = unfold(patch, id);
  const edited = old && captionOf(old.node) ? fitCaption(unfolded, staying, library) : unfolded;
  const boxes = boxesOf(edited, library);
  const freed = boxes.splice(staying);
  if (!old || !freed.some((one) => boxes.some((box) => overlap(one, box)))) return edited;
  const { width, height } = around(freed);
  const beyond = boxes.filter((box) => box.x >= rightOf(old));
  const below = boxes.filter((box) => box.x < rightOf(old) && box.y >= old.y);
  const widened = shiftNodes(edited, idsOf(beyond), { x: snap(width - old.width), y: 0 });
  return shiftNodes(widened, idsOf(below), { x: 0, y: Math.max(0, snap(height - old.height)) });
}
