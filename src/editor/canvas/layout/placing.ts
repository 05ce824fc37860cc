// Where a new box goes when the user has not said.
import { freePlace } from './align.ts';
import { BOX_GAP, BOX_WIDTH, type Box, COLUMN_PITCH, isComment } from './box.ts';
import { centreOf, cheapest, grown, overlap, type Point, type Rect, rightOf } from './geometry.ts';

/** The place in the column after a box. */
export const placeAfter = (box: Rect): Point => ({ x: rightOf(box) + COLUMN_PITCH - BOX_WIDTH, y: box.y });

/** The box in view that a new one follows: the selected one, or else the last in the flow. */
export function leaderOf(boxes: readonly Box[], selected: Box | undefined, seen: Rect): Box | undefined {
  if (selected && overlap(seen, selected)) return selected;
  return cheapest(boxes, (box) => (overlap(seen, box) && !isComment(box.shape) ? -box.x : Infinity));
}

/** Sound flows left to right, so a box goes after its leader, unless it can only feed it and there is room before. */
export function nextPlace(box: Box, leader: Box | undefined, boxes: readonly Box[], seen: Rect): Point {
  if (!leader) return freePlace({ ...box, x: seen.x + BOX_GAP, y: centreOf(seen).y - box.height }, boxes);
  const before = { ...box, x: leader.x - COLUMN_PITCH, y: leader.y };
  const feeds =
    leader.ports.output.length === 0 && leader.ports.input.length > 0 && box.ports.output.length > 0;
  const hasRoom = !boxes.some((other) => overlap(grown(before, BOX_GAP), other));
  return freePlace(feeds && hasRoom ? before : { ...box, ...placeAfter(leader) }, boxes);
}
