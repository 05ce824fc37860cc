import { schedule } from '../../../engine/compile/schedule.ts';
import type { Library } from '../../../engine/nodes/node.ts';
import { nodeOf, splitAddress } from '../../../patch/address.ts';
import type { Patch } from '../../../patch/patch.ts';
import { moveNodes } from '../../../patch/positions.ts';
import { BOX_GAP, BOX_WIDTH, type Box, boxesOf, COLUMN_PITCH, isComment, socketPoint } from './box.ts';
import { around, GRID, type Point, snap } from './geometry.ts';

const SWEEPS = 4;

/** A cable that runs with the flow. `drop` is how much lower `to` must sit than `from` for it to be level. */
interface Link {
  readonly from: Seat;
  readonly to: Seat;
  readonly drop: number;
}

interface Seat {
  readonly box: Box;
  readonly ins: Link[];
  readonly outs: Link[];
  column: number;
  y: number;
}

const roomFor = (box: Box): number => Math.ceil((box.height + BOX_GAP) / GRID) * GRID;

/** In the order of the flow, each in the column after those that feed it. */
function seatsOf(boxes: readonly Box[], { cables }: Patch): Seat[] {
  const byId = new Map(
    boxes.map((box): [string, Seat] => [box.id, { box, ins: [], outs: [], column: 0, y: box.y }]),
  );
  const links = cables.flatMap((cable): Link[] => {
    const [from, to] = [byId.get(nodeOf(cable.from)), byId.get(nodeOf(cable.to))];
    if (!from || !to) return [];
    const start = socketPoint(from.box, { side: 'output', name: splitAddress(cable.from)[1] });
    const end = socketPoint(to.box, { side: 'input', name: splitAddress(cable.to)[1] });
    return [{ from, to, drop: start.y - from.box.y - (end.y - to.box.y) }];
  });
  const seats = schedule(
    [...byId.values()],
    links.map(({ from, to }) => [from, to]),
  );
  const turn = new Map(seats.map((seat, index) => [seat, index]));
  for (const link of links.filter(({ from, to }) => Number(turn.get(from)) < Number(turn.get(to)))) {
    link.from.outs.push(link);
    link.to.ins.push(link);
  }
  for (const seat of seats) seat.column = Math.max(0, ...seat.ins.map(({ from }) => from.column + 1));
  // A side branch sits just before what it feeds.
  for (const seat of seats.toReversed()) {
    if (seat.outs.length > 0) seat.column = Math.min(...seat.outs.map(({ to }) => to.column - 1));
  }
  return seats;
}

/** The sets of boxes that cables join. */
function islandsOf(seats: readonly Seat[]): Seat[][] {
  const left = new Set(seats.toSorted((a, b) => a.box.y - b.box.y || a.box.x - b.box.x));
  const islands: Seat[][] = [];
  for (const first of left) {
    const island = new Set([first]);
    for (const seat of island) {
      left.delete(seat);
      for (const { from, to } of [...seat.ins, ...seat.outs]) island.add(from).add(to);
    }
    islands.push([...island]);
  }
  return islands;
}

/** Moves each box to where its cables would be level, and down from there until none overlap. */
function settle(column: Seat[], wishesOf: (seat: Seat) => number[]): void {
  for (const seat of column) {
    const wishes = wishesOf(seat);
    if (wishes.length > 0) seat.y = Math.min(...wishes);
  }
  // Of two that want one place, the one that leads on keeps the main line straight.
  column.sort((a, b) => snap(a.y) - snap(b.y) || b.outs.length - a.outs.length || a.box.y - b.box.y);
  let floor = -Infinity;
  for (const seat of column) {
    seat.y = Math.max(snap(seat.y), floor);
    floor = seat.y + roomFor(seat.box);
  }
}

/** Sugiyama's layered drawing in brief: sweeps to and fro bring wired boxes level. */
function layOut(island: readonly Seat[]): void {
  const columns: Seat[][] = [];
  for (const seat of island) columns[seat.column] = [...(columns[seat.column] ?? []), seat];
  const filled = columns.filter(Boolean);
  const fromLeft = (seat: Seat): number[] => seat.ins.map(({ from, drop }) => from.y + drop);
  const fromRight = (seat: Seat): number[] => seat.outs.map(({ to, drop }) => to.y - drop);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    if (sweep > 0) for (const column of filled.toReversed()) settle(column, fromRight);
    for (const column of filled) settle(column, fromLeft);
  }
}

/** Lays out the nodes, or those named, from left to right, under their comments. It keeps their top left corner. */
export function arrange(patch: Patch, library: Library, only?: ReadonlySet<string>): Patch {
  const boxes = boxesOf(patch, library).filter((box) => !only || only.has(box.id));
  const corner = around(boxes);
  const left = snap(corner.x);
  let top = snap(corner.y);
  const places = new Map<string, Point>();
  const islands = islandsOf(seatsOf(boxes, patch));
  const wired = islands.filter((island) => island.length > 1);
  const lone = islands.filter((island) => island.length === 1).map(([seat]) => seat.box);
  const columns = Math.max(4, Math.sqrt(lone.length), ...wired.flat().map((seat) => seat.column + 1));

  function placeInRows(loose: readonly Box[]): void {
    let [x, rowTop] = [0, top];
    for (const box of loose) {
      if (x + box.width > columns * COLUMN_PITCH) [x, rowTop] = [0, top];
      places.set(box.id, { x: left + x, y: rowTop });
      x += box.width + COLUMN_PITCH - BOX_WIDTH;
      top = Math.max(top, rowTop + roomFor(box));
    }
  }

  placeInRows(lone.filter((box) => isComment(box.shape)));
  for (const island of wired) {
    layOut(island);
    const shift = top - Math.min(...island.map((seat) => seat.y));
    for (const { box, column, y } of island) {
      places.set(box.id, { x: left + column * COLUMN_PITCH, y: y + shift });
      top = Math.max(top, y + shift + roomFor(box));
    }
  }
  placeInRows(lone.filter((box) => !isComment(box.shape)));
  return moveNodes(patch, places);
}
