// The size of every box comes from here and is never measured, so layout needs no DOM.

import { shapeOf } from '../../../engine/compile/wiring.ts';
import type { Face, Library, Shape } from '../../../engine/nodes/node.ts';
import { nodeOf } from '../../../patch/address.ts';
import { type Cable, own, type Patch, type PatchNode } from '../../../patch/patch.ts';
import { commentSize } from './comment-size.ts';
import type { Point, Rect } from './geometry.ts';
import { type Port, portsOf, type Side } from './ports.ts';

export const BOX_WIDTH = 220;
export const COLUMN_PITCH = 290;
export const BOX_GAP = 40;
export const HEADER_HEIGHT = 34;
export const ROW_HEIGHT = 22;
export const DISPLAY_HEIGHT = 110;
/** How far below the top of a box its first sockets are. */
export const FIRST_SOCKET = HEADER_HEIGHT + ROW_HEIGHT / 2;
const FOOT_HEIGHT = 6;

/** A pad lies over the display. */
const FACE_HEIGHTS: Record<Face, number> = {
  slider: 36,
  button: 36,
  bars: 76,
  keyboard: 92,
  cues: 92,
  pad: 0,
  comment: 0,
};

export interface Box extends Rect {
  readonly id: string;
  readonly node: PatchNode;
  /** Undefined for a node that the library does not have. */
  readonly shape: Shape | undefined;
  readonly ports: Readonly<Record<Side, readonly Port[]>>;
  readonly display: string | undefined;
  readonly faceHeight: number;
}

export const isComment = (shape: Shape | undefined): boolean => shape?.face === 'comment';

/** An `inlet` or `outlet` node, whose id is the name of a port of its subpatch. */
export const isPortNode = (shape: Shape | undefined): boolean =>
  shape?.structure === 'inlet' || shape?.structure === 'outlet';

export const commentText = (node: PatchNode, shape: Shape | undefined): string =>
  String(own(node.params, 'text') ?? shape?.params.text.default);

function displayOf(node: PatchNode, shape: Shape | undefined): string | undefined {
  const names = Object.keys(shape?.displays ?? {});
  if (node.display === 'none' && shape?.face !== 'pad') return undefined;
  return names.find((name) => name === node.display) ?? names[0];
}

/** Its size is exact, given the patch's cables: a wired parameter or extra port takes a row. */
export function boxOf(node: PatchNode, shape: Shape | undefined, cables: readonly Cable[]): Box {
  const [input, output] = [portsOf(node, shape, 'input', cables), portsOf(node, shape, 'output', cables)];
  const rows = Math.max(...[input, output].map((ports) => ports.filter((port) => !port.folded).length));
  const display = displayOf(node, shape);
  const faceHeight = shape?.face ? FACE_HEIGHTS[shape.face] : 0;
  const height =
    HEADER_HEIGHT + rows * ROW_HEIGHT + faceHeight + (display ? DISPLAY_HEIGHT : 0) + FOOT_HEIGHT;
  const size = isComment(shape) ? commentSize(commentText(node, shape)) : { width: BOX_WIDTH, height };
  const { id, x, y } = node;
  return { id, x, y, ...size, node, shape, ports: { input, output }, display, faceHeight };
}

/** The cables that touch each node. */
export function cablesByNode({ nodes, cables }: Patch): Map<string, Cable[]> {
  const touching = new Map(nodes.map((node): [string, Cable[]] => [node.id, []]));
  for (const cable of cables) {
    for (const id of new Set([nodeOf(cable.from), nodeOf(cable.to)])) touching.get(id)?.push(cable);
  }
  return touching;
}

export function boxesOf(patch: Patch, library: Library): Box[] {
  const touching = cablesByNode(patch);
  return patch.nodes.map((node) => boxOf(node, shapeOf(node, library), touching.get(node.id) ?? []));
}

/** Where a cable meets the port. */
export function socketPoint(box: Box, { side, name }: Pick<Port, 'side' | 'name'>): Point {
  const row = box.ports[side].findIndex((port) => port.name === name);
  return {
    x: side === 'input' ? box.x : box.x + box.width,
    y: box.y + FIRST_SOCKET + row * ROW_HEIGHT,
  };
}

export const titleOf = ({ node }: Box): string => node.label || node.type;
