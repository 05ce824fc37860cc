import { library } from '../../../../nodes/index.ts';
import { shapeOf } from '../../../engine/compile/wiring.ts';
import { addNode, disconnect, freeId, removeNodes, reservedNames } from '../../../patch/edits.ts';
import type { Cable, Patch, PatchNode } from '../../../patch/patch.ts';
import { moveNodes, shiftNodes } from '../../../patch/positions.ts';
import { editWithin, namesShownBy } from '../../../patch/subpatches.ts';
import { workspace } from '../../state/app.ts';
import { focusGround, goToBox, middlePlace, page, revealAmong } from '../focus.ts';
import { freePlace } from '../layout/align.ts';
import {
  BOX_WIDTH,
  type Box,
  boxOf,
  COLUMN_PITCH,
  FIRST_SOCKET,
  HEADER_HEIGHT,
  isPortNode,
  socketPoint,
} from '../layout/box.ts';
import { cheapest, distance, overlap, type Point, snap } from '../layout/geometry.ts';
import { insertAndMakeRoom } from '../layout/make-room.ts';
import { leaderOf, nextPlace } from '../layout/placing.ts';
import { cableBetween, type Port } from '../layout/ports.ts';
import type { Wire } from '../layout/scene.ts';
import { detour, plug, portsFitting } from '../rules.ts';
import { announce, view } from '../view.ts';

const CABLE_REACH = 28;

/** A node before it has an id and a place. */
export type Blank = Omit<PatchNode, 'id' | 'x' | 'y'>;

export const selectedBoxes = (): Box[] => view.scene.boxesWith(workspace.selection);

export const onlySelected = (): Box | undefined =>
  workspace.selection.size === 1 ? selectedBoxes()[0] : undefined;

/** The names that a new port or control of the visible patch cannot have. */
export function takenNames(): string[] {
  const { path, visible } = workspace;
  const box = workspace.nodeAt(path.join('/'));
  return [...namesShownBy(visible), ...reservedNames(box?.type ?? '')];
}

/** The node with a free id, at the place on the grid nearest to `at`. */
export function newNode(blank: Blank, at: Point, stem = blank.label ?? blank.type): PatchNode {
  const definition = library.get(blank.type);
  // A subpatch's ports and parameters share one set of names.
  const names = isPortNode(definition) ? takenNames() : [];
  const id = freeId(stem, [...workspace.visible.nodes.map((node) => node.id), ...names]);
  const patch = blank.patch ?? definition?.starter;
  return { id, ...blank, x: snap(at.x), y: snap(at.y), ...(patch && { patch }) };
}

/** Moves a new node down until it covers no box. */
export function clearOfBoxes(node: PatchNode, cables: readonly Cable[] = []): PatchNode {
  const box = boxOf(node, shapeOf(node, library), cables);
  return { ...node, ...freePlace(box, [...view.scene.boxes.values()]) };
}

/** The nearest cable within `reach` of a point that could be led through the node. */
export function wireFor(node: PatchNode, point: Point, reach = CABLE_REACH): Wire | undefined {
  const { scene } = view;
  const isNear = ({ start, end }: Wire): boolean =>
    point.x > Math.min(start.x, end.x) - reach && point.x < Math.max(start.x, end.x) + reach;
  return cheapest([...scene.wires.values()].filter(isNear), (wire) => {
    if (Math.abs(point.y - wire.reach.y - wire.reach.height / 2) > wire.reach.height / 2) return Infinity;
    const gap = Math.min(...scene.routeOf(wire).points.map((on) => distance(on, point)));
    return gap <= reach && detour(scene.patch, wire.cable, node, library) ? gap : Infinity;
  });
}

export function addAndShow(node: PatchNode, wireUp: (patch: Patch) => Patch = (patch) => patch): void {
  workspace.edit((patch) => wireUp(addNode(patch, node)));
  goToBox(node.id);
  announce(`Added ${node.type}.`);
}

/** Where a box would sit with its first port level with this one. */
export function besidePort(port: Port): Point {
  const box = view.scene.boxes.get(port.node) as Box;
  const x = box.x + (port.side === 'output' ? COLUMN_PITCH : -COLUMN_PITCH);
  return { x, y: socketPoint(box, port).y - FIRST_SOCKET };
}

/** Adds a node that fits a port, and wires them. */
export function addWired(blank: Blank, at: Point, anchor: Port): void {
  const node = newNode(blank, at, isPortNode(library.get(blank.type)) ? anchor.name : undefined);
  const [port] = portsFitting(workspace.visible, node, anchor, library);
  const cable = cableBetween(anchor, port);
  addAndShow(clearOfBoxes(node, [cable]), (patch) => plug(patch, cable, library));
}

/** Adds a node beside the selected box, and keeps the boxes before it in view to be wired. */
function addNext(blank: Blank): string {
  const seen = page.canvas?.camera.seen ?? { ...middlePlace(), width: 0, height: 0 };
  const boxes = [...view.scene.boxes.values()];
  const leader = leaderOf(boxes, onlySelected(), seen);
  const node = newNode(blank, { x: 0, y: 0 });
  const place = nextPlace(boxOf(node, shapeOf(node, library), []), leader, boxes, seen);
  addAndShow({ ...node, ...place });
  const inView = boxes.filter((box) => overlap(seen, box));
  revealAmong(node.id, inView);
  return node.id;
}

/**
 * Adds a node under a point of the window, or else after the selected box, and gives its id.
 * Dropped on a cable that it fits, it is put into that cable.
 */
export function placeNode(type: string | Blank, at?: Point, params?: PatchNode['params']): string {
  const blank = { ...(typeof type === 'string' ? { type } : type), ...(params && { params }) };
  const dropped = at && page.canvas?.camera.toPatch(at);
  if (!dropped) return addNext(blank);
  const node = newNode(blank, { x: dropped.x - BOX_WIDTH / 2, y: dropped.y - HEADER_HEIGHT / 2 });
  const wire = wireFor(node, dropped);
  if (wire) addAndShow(node, (patch) => insertAndMakeRoom(patch, wire.cable, node.id, library));
  else addAndShow(clearOfBoxes(node));
  return node.id;
}

/** For an edit that may take a port or a parameter from the open subpatch. */
export const editVisible = (change: (patch: Patch) => Patch): void =>
  workspace.editWhole((patch) => editWithin(patch, workspace.path, change));

export function removeSelection(): void {
  const wire = view.selectedWire;
  const { selection } = workspace;
  focusGround();
  editVisible((patch) => (wire ? disconnect(patch, wire.cable) : removeNodes(patch, selection)));
  announce(wire ? 'Removed the cable.' : `Removed ${[...selection].join(', ')}.`);
}

/** Bypasses the selection, or if all of it is bypassed, brings it back. */
export function toggleBypass(): void {
  const bypass = selectedBoxes().some((box) => !box.node.bypass);
  const toggled = ({ bypass: _old, ...node }: PatchNode): PatchNode => (bypass ? { ...node, bypass } : node);
  workspace.edit((patch) => ({
    ...patch,
    nodes: patch.nodes.map((node) => (workspace.selection.has(node.id) ? toggled(node) : node)),
  }));
  announce(bypass ? 'Bypassed.' : 'No longer bypassed.');
}

export function toggleUnfolded(ids: Iterable<string>): void {
  const unfolded = new Set(view.unfolded);
  for (const id of ids) if (!unfolded.delete(id)) unfolded.add(id);
  view.set({ unfolded });
}

export const moveTo = (places: ReadonlyMap<string, Point>): void =>
  workspace.edit((patch) => moveNodes(patch, places));

/** Nudges in a row are one step of undo. */
export function nudge(by: Point): void {
  const { selection } = workspace;
  workspace.edit((patch) => shiftNodes(patch, selection, by), { gesture: `nudge ${[...selection]}` });
}

/** Draws the eye to these boxes until it is called again. */
export const highlightNodes = (ids: Iterable<string>): void => view.set({ highlighted: new Set(ids) });
