// Where a loose cable would land. It needs no DOM.
import type { Library } from '../../../engine/nodes/node.ts';
import { disconnect } from '../../../patch/edits.ts';
import { type Box, isComment, ROW_HEIGHT, socketPoint, titleOf } from '../layout/box.ts';
import { cheapest, distance, gapTo, overlap, type Point, type Rect } from '../layout/geometry.ts';
import { type Port, type Side, samePort, sideName } from '../layout/ports.ts';
import type { Scene } from '../layout/scene.ts';
import { opposite, portsFit, portsFitting, refusal } from '../rules.ts';
import type { LooseCable } from '../view.ts';

/** How near a box a cable makes it unfold, and how near a socket it snaps. */
const [UNFOLD_REACH, SNAP_REACH] = [30, 26];
/** How far in from its edge a box counts as the port of that row. */
const LABEL_REACH = 80;
const SOCKET_REACH = ROW_HEIGHT / 2;

export interface Surroundings {
  readonly scene: Scene;
  readonly library: Library;
  /** The boxes that the user has unfolded. */
  readonly unfolded: ReadonlySet<string>;
  /** Whether the pointer has come to rest. */
  readonly isResting?: boolean;
}

/** A box as it is drawn. One that has grown lies over the others. */
interface Drawn extends Rect {
  readonly box: Box;
  readonly ports: Readonly<Record<Side, readonly Port[]>>;
}

function drawn(box: Box, { anchor }: LooseCable, isOpen: boolean, { unfolded }: Surroundings): Drawn {
  const shut = (side: Side): Port[] => box.ports[side].filter((port) => !port.folded);
  const shown = (side: Side): readonly Port[] =>
    unfolded.has(box.id) || (isOpen && side !== anchor.side) ? box.ports[side] : shut(side);
  const ports = { input: shown('input'), output: shown('output') };
  const added =
    Math.max(ports.input.length, ports.output.length) - Math.max(shut('input').length, shut('output').length);
  return { x: box.x, y: box.y, width: box.width, height: box.height + added * ROW_HEIGHT, box, ports };
}

/** The box that the end lies on, or else the nearest. A socket counts as its box, though it juts out. */
function boxNear(loose: LooseCable, around: Surroundings): Drawn | undefined {
  const { end, anchor, near } = loose;
  const boxes = [...around.scene.boxes.values()]
    .filter((box) => !isComment(box.shape) && Math.abs(end.x - box.x - box.width / 2) < box.width)
    .map((box) => drawn(box, loose, box.id === near, around));
  return cheapest(boxes.reverse(), (shown) => {
    const { box, ports, height } = shown;
    const gap = gapTo(shown, end);
    const isOnSocket = ports[opposite(anchor.side)].some(
      (port) => distance(socketPoint(box, port), end) <= SOCKET_REACH,
    );
    const isOnTop = height > box.height && (gap === 0 || isOnSocket);
    if (isOnTop) return box.id === near ? -3 : -2;
    return isOnSocket ? -1 : gap < UNFOLD_REACH ? gap : Infinity;
  });
}

/**
 * A cable that is only passing must not hide where it is going. So the box that it comes from, and any box that
 * would cover another, unfold only when it rests on them.
 */
function opens({ box }: Drawn, loose: LooseCable, around: Surroundings): boolean {
  const { anchor, end, near } = loose;
  if (box.id === anchor.node) {
    const isOnFarSide = end.x < box.x + box.width / 2 === (anchor.side === 'output');
    return isOnFarSide && (near === box.id || Boolean(around.isResting));
  }
  if (near === box.id || around.isResting) return true;
  const open = drawn(box, loose, true, around);
  const grows = { ...open, y: box.y + box.height, height: open.height - box.height };
  return (
    grows.height === 0 ||
    ![...around.scene.boxes.values()].some(
      (other) => other !== box && !isComment(other.shape) && overlap(grows, other),
    )
  );
}

/** The port under the end of the cable, or the nearest that fits. */
function portAt(
  { box, ports }: Drawn,
  { anchor, end }: LooseCable,
  { scene, library }: Surroundings,
): Port | undefined {
  const reachable = ports[opposite(anchor.side)];
  const isOn = (port: Port, inward: number): boolean => {
    const socket = socketPoint(box, port);
    const depth = (end.x - socket.x) * (port.side === 'input' ? 1 : -1);
    return depth > -SNAP_REACH && depth < inward && Math.abs(end.y - socket.y) <= SOCKET_REACH;
  };
  const fits = (port: Port): boolean => portsFit(scene.patch, anchor, port, library);
  // A label that has just unfolded under the pointer, and does not fit, was not aimed at.
  const reachOf = (port: Port): number => (port.folded && !fits(port) ? SNAP_REACH / 2 : LABEL_REACH);
  return (
    reachable.find((port) => isOn(port, reachOf(port))) ??
    ports[anchor.side].find((port) => !samePort(anchor, port) && isOn(port, SNAP_REACH / 2)) ??
    cheapest(reachable, (port) => {
      const gap = distance(socketPoint(box, port), end);
      return gap < SNAP_REACH && fits(port) ? gap : Infinity;
    })
  );
}

/** The loose cable with its end at a point: the box that it unfolds, the port that it would take, or why not. */
export function aim(before: LooseCable, end: Point, around: Surroundings): LooseCable {
  const { anchor, lifted } = before;
  const { scene, library } = around;
  const loose = { anchor, lifted, end, near: before.near };
  const found = boxNear(loose, around);
  if (!found) return { anchor, lifted, end };
  const { box } = found;
  const isOpen = opens(found, loose, around);
  const shown = drawn(box, loose, isOpen, around);
  const isOnBox = gapTo(shown, end) === 0;
  const isOnOther = isOnBox && box.id !== anchor.node;
  const side = opposite(anchor.side);
  const patch = lifted ? disconnect(scene.patch, lifted.cable) : scene.patch;
  const target =
    portAt(shown, loose, around) ??
    (isOnOther ? (portsFitting(patch, box.node, anchor, library)[0] ?? box.ports[side][0]) : undefined);
  const lack = isOnOther ? `${titleOf(box)} has no ${sideName(side)}s.` : undefined;
  const why = target ? refusal(patch, anchor, target, library) : lack;
  return { anchor, lifted, end, near: isOpen ? box.id : undefined, isOnBox, target, refusal: why };
}
