import { shapeOf } from '../../../engine/compile/wiring.ts';
import type { Library } from '../../../engine/nodes/node.ts';
import { splitAddress } from '../../../patch/address.ts';
import { type Cable, cableId, type Patch } from '../../../patch/patch.ts';
import { type Box, boxOf, cablesByNode, socketPoint } from './box.ts';
import { around, grown, holds, overlap, type Point, type Rect } from './geometry.ts';
import { endOf, type Port, type Side } from './ports.ts';
import { type Lane, type Route, route, turnsBack } from './routing.ts';

/** How far a cable's detour is taken to stray from the rectangle around its ends. */
const STRAY = 200;
/** Lanes compare each cable that turns back with every other, so more than this share one lane. */
const MOST_IN_LANES = 300;

/** A cable as it is drawn. */
export interface Wire {
  readonly id: string;
  readonly cable: Cable;
  readonly from: Port;
  readonly to: Port;
  readonly start: Point;
  readonly end: Point;
  readonly reach: Rect;
}

const sameRect = (a: Rect, b: Rect | undefined): boolean =>
  b !== undefined && a.x === b.x && a.y === b.y && a.width === b.width && a.height === b.height;

/** Where everything in a patch lies. What an edit left alone keeps its identity, and so is not drawn again. */
export class Scene {
  readonly boxes = new Map<string, Box>();
  readonly wires = new Map<string, Wire>();
  private readonly touching: Map<string, Cable[]>;
  private readonly routes: WeakMap<Wire, Route>;
  private readonly obstacles: Box[];
  private turningWires: Wire[] | undefined;

  /** While `hurried`, as in a drag, only the cables that move look for a new way. */
  constructor(
    readonly patch: Patch,
    library: Library,
    before?: Scene,
    readonly hurried = false,
  ) {
    const sameCables = before?.patch.cables === patch.cables;
    const touching =
      sameCables && before.patch.nodes.length === patch.nodes.length ? before.touching : cablesByNode(patch);
    this.touching = touching;
    for (const node of patch.nodes) {
      const old = sameCables ? before.boxes.get(node.id) : undefined;
      const box = old?.node === node ? old : boxOf(node, shapeOf(node, library), touching.get(node.id) ?? []);
      if (!this.boxes.has(node.id)) this.boxes.set(node.id, box);
    }
    this.obstacles = [...this.boxes.values()];
    if (sameCables && before.boxes.size === this.boxes.size) {
      for (const wire of before.wires.values()) this.keepWire(wire, before);
    } else {
      for (const cable of patch.cables) this.addWire(cable);
    }
    const keepsRoutes = before && (hurried || (!before.hurried && this.hasLayoutOf(before)));
    this.routes = keepsRoutes ? before.routes : new WeakMap();
  }

  routeOf(wire: Wire): Route {
    const known = this.routes.get(wire);
    if (known) return known;
    const found = route(wire.start, wire.end, this.obstacles, this.laneOf(wire));
    this.routes.set(wire, found);
    return found;
  }

  /** Around the boxes, and the cables that turn back and so swing out beyond them. */
  get bounds(): Rect {
    return around([...this.obstacles, ...this.turning.flatMap((wire) => this.routeOf(wire).points)]);
  }

  portAt(address: string, side: Side): Port | undefined {
    const [id, name] = splitAddress(address);
    return this.boxes.get(id)?.ports[side].find((port) => port.name === name);
  }

  pointOf(port: Port): Point | undefined {
    const box = this.boxes.get(port.node);
    return box && socketPoint(box, port);
  }

  wiresAt({ node, address, side }: Port): Wire[] {
    return (this.touching.get(node) ?? [])
      .filter((cable) => endOf(cable, side) === address)
      .flatMap((cable) => this.wires.get(cableId(cable)) ?? []);
  }

  boxAt(point: Point): Box | undefined {
    return this.obstacles.findLast((box) => holds(box, point));
  }

  boxesWith(ids: Iterable<string>): Box[] {
    return [...ids].flatMap((id) => this.boxes.get(id) ?? []);
  }

  /** The cables that turn back. Those to the lowest inlets come first, so that a bundle of them does not cross itself. */
  private get turning(): Wire[] {
    this.turningWires ??= [...this.wires.values()]
      .filter(({ start, end }) => turnsBack(start, end))
      .sort((a, b) => b.end.y - a.end.y || b.start.y - a.start.y);
    return this.turningWires;
  }

  private laneOf(wire: Wire): Lane {
    if (!turnsBack(wire.start, wire.end)) {
      const outlets = this.boxes.get(wire.from.node)?.ports.output ?? [];
      return { index: outlets.indexOf(wire.from), count: outlets.length };
    }
    if (this.turning.length > MOST_IN_LANES) return { index: 0, count: 1 };
    const spanOf = ({ start, end }: Wire): Rect => grown(around([start, end]), 1);
    const span = spanOf(wire);
    const beside = this.turning.filter((other) => overlap(span, spanOf(other)));
    return { index: Math.max(0, beside.indexOf(wire)), count: beside.length };
  }

  private hasLayoutOf({ boxes }: Scene): boolean {
    return boxes.size === this.boxes.size && this.obstacles.every((box) => sameRect(box, boxes.get(box.id)));
  }

  private keepWire(wire: Wire, before: Scene): void {
    const isSame = ({ node }: Port): boolean => this.boxes.get(node) === before.boxes.get(node);
    if (isSame(wire.from) && isSame(wire.to)) this.wires.set(wire.id, wire);
    else this.addWire(wire.cable);
  }

  private addWire(cable: Cable): void {
    const [from, to] = [this.portAt(cable.from, 'output'), this.portAt(cable.to, 'input')];
    if (!from || !to) return;
    const [start, end] = [from, to].map((port) => this.pointOf(port) as Point);
    const id = cableId(cable);
    this.wires.set(id, { id, cable, from, to, start, end, reach: grown(around([start, end]), STRAY) });
  }
}
