// The canvas on the page, and the keyboard's place in it.
import type { LitElement } from 'lit';
import { workspace } from '../state/app.ts';
import type { Camera } from './camera.ts';
import { around, centreOf, distance, holds, type Point, type Rect } from './layout/geometry.ts';
import type { Port, Side } from './layout/ports.ts';
import type { Wire } from './layout/scene.ts';
import { selectNodes, selectWire, view } from './view.ts';

interface Mounted {
  readonly element: LitElement;
  readonly camera: Camera;
  /** In the window's pixels, while the pointer is what the user last pointed with. */
  pointer?: Point;
}

/** Empty while another view has the window. */
export const page: { canvas?: Mounted } = {};

/** Where the pointer is in the patch, if it is over the canvas. */
export function pointerPlace(): Point | undefined {
  const { camera, pointer } = page.canvas ?? {};
  const place = pointer && camera?.toPatch(pointer);
  return place && camera && holds(camera.seen, place) ? place : undefined;
}

export const middlePlace = (): Point => (page.canvas ? centreOf(page.canvas.camera.seen) : { x: 0, y: 0 });

export function revealNodes(ids: Iterable<string>): void {
  const boxes = view.scene.boxesWith(ids);
  if (boxes.length > 0) page.canvas?.camera.reveal(around(boxes));
}

/** The view backs off no further than this to keep boxes in view. */
const LEAST_WIRING_ZOOM = 0.5;

/** Reveals a box with as many of the others as will fit, the nearest first. */
export function revealAmong(id: string, others: readonly Rect[]): void {
  const [camera, box] = [page.canvas?.camera, view.scene.boxes.get(id)];
  if (!camera || !box) return;
  const least = Math.min(LEAST_WIRING_ZOOM, camera.pose.k);
  let shown: Rect = box;
  for (const other of others.toSorted((a, b) => distance(a, box) - distance(b, box))) {
    if (camera.zoomToFit(around([shown, other])) >= least) shown = around([shown, other]);
  }
  camera.reveal(shown);
}

/** Below this zoom, ports and plots are too small to work with. */
const LEAST_LEGIBLE_ZOOM = 0.6;
const FRAMED_ZOOM = 0.8;

/** Reveals the boxes, and comes closer if they would be too small. */
export function frameNodes(ids: Iterable<string>): void {
  const boxes = view.scene.boxesWith(ids);
  const camera = page.canvas?.camera;
  if (!camera || boxes.length === 0) return;
  if (camera.pose.k < LEAST_LEGIBLE_ZOOM) camera.fit(around(boxes), FRAMED_ZOOM);
  else camera.reveal(around(boxes));
}

/** Rete draws over several microtasks, so what is not there yet is looked for again before the next frame. */
function focusOn(selector: string): void {
  const root = page.canvas?.element.shadowRoot;
  const find = (): HTMLElement | null | undefined => root?.querySelector<HTMLElement>(selector);
  const found = find();
  // The ground holds the focus meanwhile, so that no key goes astray.
  (found ?? root?.querySelector<HTMLElement>('.ground'))?.focus({ preventScroll: true });
  if (found) return;
  const holder = root?.activeElement;
  requestAnimationFrame(() => {
    if (root?.activeElement === holder) find()?.focus({ preventScroll: true });
  });
}

export const focusGround = (): void => focusOn('.ground');

export const focusBox = (id: string): void => focusOn(`[data-node-id="${CSS.escape(id)}"]`);

export function focusSelection(): void {
  const [id] = workspace.selection;
  if (id) focusBox(id);
  else focusGround();
}

/** Selects a box, brings it into view, and gives it the keys. */
export function goToBox(id: string): void {
  selectNodes([id]);
  revealNodes([id]);
  focusBox(id);
}

export function goToPort({ node, address, side }: Port): void {
  selectNodes([node]);
  revealNodes([node]);
  focusOn(`[data-address="${CSS.escape(address)}"][data-side="${side}"]`);
}

export function goToWire({ id }: Wire): void {
  selectWire(id);
  focusOn(`[data-cable-id="${CSS.escape(id)}"]`);
}

/** What an event in the canvas happened on. */
export function partAt({ target }: Event): { id?: string; port?: Port; wire?: Wire } {
  const dataOf = (selector: string): DOMStringMap =>
    (target as Element).closest<HTMLElement>(selector)?.dataset ?? {};
  const { address, side } = dataOf('.port');
  return {
    id: dataOf('.box').nodeId,
    port: address ? view.scene.portAt(address, side as Side) : undefined,
    wire: view.scene.wires.get(dataOf('.cable').cableId ?? ''),
  };
}

export function fitPatch(): void {
  const camera = page.canvas?.camera;
  const boxes = [...view.scene.boxes.values()];
  if (!camera) return;
  if (boxes.length === 0) camera.moveTo({ x: 60, y: 60, k: 1 });
  else camera.fit(view.scene.bounds);
  camera.fitted = boxes.length > 0 ? camera.pose : undefined;
}
