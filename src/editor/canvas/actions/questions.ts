// Opens the typing box, and acts on its answer.
import { library } from '../../../../nodes/index.ts';
import { focusBox, focusGround, goToBox, goToPort, middlePlace, pointerPlace } from '../focus.ts';
import { BOX_WIDTH, type Box, FIRST_SOCKET, HEADER_HEIGHT } from '../layout/box.ts';
import type { Point } from '../layout/geometry.ts';
import { insertAndMakeRoom } from '../layout/make-room.ts';
import { placeAfter } from '../layout/placing.ts';
import type { Port } from '../layout/ports.ts';
import { middleOf } from '../layout/routing.ts';
import type { Wire } from '../layout/scene.ts';
import { replaceNode } from '../typing/retyping.ts';
import type { Suggestion } from '../typing/suggestions.ts';
import { type Question, view } from '../view.ts';
import { join } from './cables.ts';
import {
  addAndShow,
  addWired,
  type Blank,
  besidePort,
  clearOfBoxes,
  editVisible,
  newNode,
  onlySelected,
} from './nodes.ts';

function ask(question: Question): void {
  const { anchor, at } = question;
  const end = { x: at.x + (anchor?.side === 'input' ? BOX_WIDTH : 0), y: at.y + HEADER_HEIGHT / 2 };
  const loose = anchor && { anchor, end };
  view.set({ question, loose, pointedPort: undefined, pointedWire: undefined });
}

/** For a node at a point, perhaps on the end of a cable that was dropped there. */
export function askAt({ x, y }: Point, anchor?: Port): void {
  ask({ at: { x: anchor?.side === 'input' ? x - BOX_WIDTH : x, y: y - HEADER_HEIGHT / 2 }, anchor });
}

/** For a node under the pointer, or else after the selected box, or else in the middle. */
export function askForNode(): void {
  const pointer = pointerPlace();
  const box = onlySelected();
  if (pointer && !view.scene.boxAt(pointer)) askAt(pointer);
  else if (box) ask({ at: placeAfter(box) });
  else askAt({ x: middlePlace().x - BOX_WIDTH / 2, y: middlePlace().y - 150 });
}

/** For whatever the port is to be wired to: a port of the patch, or a new node beside it. */
export function askToWire(anchor: Port): void {
  ask({ at: besidePort(anchor), anchor, offersPorts: true });
}

export function askToInsert(wire: Wire): void {
  const { x, y } = middleOf(view.scene.routeOf(wire));
  ask({ at: { x: x - BOX_WIDTH / 2, y: y - FIRST_SOCKET }, cable: wire.cable });
}

export const askToRetype = ({ id, x, y }: Box): void => ask({ at: { x, y }, replaces: id });

const close = (): void => view.set({ question: undefined, loose: undefined });

/** Closes the typing box, and gives the keys back to what it was opened from. */
export function withdraw(): void {
  const box = onlySelected();
  const { anchor, offersPorts } = view.question ?? {};
  close();
  if (anchor && offersPorts) goToPort(anchor);
  else if (box) focusBox(box.id);
  else focusGround();
}

function replace(id: string, blank: Blank): void {
  editVisible((patch) => replaceNode(patch, id, blank, library));
  goToBox(id);
}

export function answer({ at, anchor, cable, replaces }: Question, { blank, port }: Suggestion): void {
  close();
  if (port && anchor) {
    join(anchor, port);
    goToBox(port.node);
  }
  if (!blank) return;
  const node = newNode(blank, at);
  if (replaces) replace(replaces, blank);
  else if (anchor) addWired(blank, at, anchor);
  else if (cable) addAndShow(node, (patch) => insertAndMakeRoom(patch, cable, node.id, library));
  else addAndShow(clearOfBoxes(node));
}
