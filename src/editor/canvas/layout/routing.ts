// A cable is one smooth curve, unless that would cross a box: then it threads the gaps between the boxes.
import { clamp } from '../../../dsp/core/units.ts';
import {
  around,
  bottomOf,
  cheapest,
  distance,
  grown,
  holds,
  overlap,
  type Point,
  type Rect,
  rightOf,
} from './geometry.ts';

const CLEARANCE = 12;
/** The least room in which a cable can change height between two columns of boxes. */
const LEAST_BEND = 16;
const LEAST_SWING = 26;
const LANE_WIDTH = 10;
const MOST_LANES = 4;
/** The search for a gap grows as the square of the boxes in the way, so a cable goes over more than this. */
const MOST_IN_THE_WAY = 100;
const STEPS = 16;
/** How far the handles of a Bézier curve reach for a quarter circle. */
const ROUND = 0.552;

type Curve = readonly [Point, Point, Point, Point];

export interface Route {
  /** For an SVG path. */
  readonly path: string;
  /** Points along it, for hit tests. */
  readonly points: readonly Point[];
}

/** A cable's place among those that go the same way. */
export interface Lane {
  readonly index: number;
  readonly count: number;
}

/** Boxes above one another, which a cable passes at one height. */
interface Column {
  readonly left: number;
  right: number;
  readonly boxes: Rect[];
}

/** Leaves and arrives level. */
function bend(a: Point, b: Point): Curve {
  const reach = (b.x - a.x) / 2;
  return [a, { x: a.x + reach, y: a.y }, { x: b.x - reach, y: b.y }, b];
}

/** Turns back by two round corners and a straight run, which lies `swing` to the right. */
function turn(a: Point, b: Point, swing: number): Curve[] {
  const x = a.x + swing;
  const rise = Math.sign(b.y - a.y) * Math.min(Math.abs(swing), Math.abs(b.y - a.y) / 2);
  const [first, second] = [a.y + rise, b.y - rise].map((y) => ({ x, y }));
  return [
    [a, { x: a.x + ROUND * swing, y: a.y }, { x, y: first.y - ROUND * rise }, first],
    [first, first, second, second],
    [second, { x, y: second.y + ROUND * rise }, { x: b.x + ROUND * swing, y: b.y }, b],
  ];
}

function pointOn([a, b, c, d]: Curve, t: number): Point {
  const mix = (axis: 'x' | 'y'): number =>
    (1 - t) ** 3 * a[axis] + 3 * t * (1 - t) * ((1 - t) * b[axis] + t * c[axis]) + t ** 3 * d[axis];
  return { x: mix('x'), y: mix('y') };
}

function routeOf(curves: readonly Curve[]): Route {
  const print = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const points = curves.flatMap((curve) => {
    const steps = Math.min(16 * STEPS, STEPS + Math.ceil(distance(curve[0], curve[3]) / 20));
    return Array.from({ length: steps + 1 }, (_, i) => pointOn(curve, i / steps));
  });
  const path = curves.map(([, ...rest]) => `C${rest.map(print).join(' ')}`).join('');
  return { path: `M${print(curves[0][0])}${path}`, points };
}

export const crosses = ({ points }: Route, rect: Rect): boolean => points.some((point) => holds(rect, point));

function columnsOf(boxes: readonly Rect[]): Column[] {
  const columns: Column[] = [];
  for (const box of boxes.toSorted((a, b) => a.x - b.x)) {
    const last = columns.at(-1);
    if (last && box.x < last.right + LEAST_BEND) {
      last.right = Math.max(last.right, rightOf(box));
      last.boxes.push(box);
    } else {
      columns.push({ left: box.x, right: rightOf(box), boxes: [box] });
    }
  }
  return columns;
}

/** The height at which to pass all the boxes with the least detour from `from` to `to`. */
function freeHeight(boxes: readonly Rect[], from: number, to: number, clearance: number): number {
  const heights = [from, to, ...boxes.flatMap((box) => [box.y - clearance, bottomOf(box) + clearance])];
  const isFree = (y: number): boolean =>
    boxes.every((box) => y <= box.y - CLEARANCE || y >= bottomOf(box) + CLEARANCE);
  const detour = (y: number): number => 1.01 * Math.abs(y - from) + Math.abs(y - to);
  return heights.sort((a, b) => detour(a) - detour(b)).find(isFree) ?? from;
}

function inTheWay(boxes: readonly Rect[], isBetween: (box: Rect) => boolean): Rect[] {
  const between = boxes.filter(isBetween);
  return between.length > MOST_IN_THE_WAY ? [] : between;
}

function forwards(start: Point, end: Point, boxes: readonly Rect[], clearance: number): Route {
  const direct = routeOf([bend(start, end)]);
  const between = inTheWay(
    boxes,
    (box) => box.x >= start.x + LEAST_BEND && rightOf(box) <= end.x - LEAST_BEND,
  );
  const span = grown(around([start, end]), CLEARANCE);
  if (!between.some((box) => overlap(span, box) && crosses(direct, grown(box, CLEARANCE / 2)))) return direct;
  const stops = [start];
  for (const { left, right, boxes: stacked } of columnsOf(between)) {
    const y = freeHeight(stacked, stops[stops.length - 1].y, end.y, clearance);
    stops.push({ x: left, y }, { x: right, y });
  }
  stops.push(end);
  return routeOf(stops.slice(1).map((stop, i) => bend(stops[i], stop)));
}

/** The widest gap between rows of boxes that lies between two heights. */
function rowGap(
  boxes: readonly Rect[],
  from: number,
  to: number,
): { top: number; bottom: number } | undefined {
  const gaps = [];
  let top = from;
  for (const box of boxes.toSorted((a, b) => a.y - b.y)) {
    if (box.y < to && box.y - top >= 2 * CLEARANCE) gaps.push({ top, bottom: box.y });
    top = Math.max(top, bottomOf(box));
  }
  return cheapest(gaps, (gap) => gap.top - gap.bottom);
}

function backwards(start: Point, end: Point, boxes: readonly Rect[], { index, count }: Lane): Route {
  const between = inTheWay(boxes, (box) => box.x < start.x + LEAST_BEND && rightOf(box) > end.x - LEAST_BEND);
  const gap = rowGap(between, start.y, end.y);
  // From one row of boxes down to the next, cables run side by side under the upper row.
  const under = ({ top, bottom }: NonNullable<typeof gap>): number => {
    const first = Math.min(top + 2 * CLEARANCE, (top + bottom - LANE_WIDTH * (count - 1)) / 2);
    return clamp(first + LANE_WIDTH * index, top + CLEARANCE, bottom - CLEARANCE);
  };
  const y = gap ? under(gap) : freeHeight(between, start.y, end.y, CLEARANCE + 2 + LANE_WIDTH * index);
  const swing = (lane: number): number => LEAST_SWING + LANE_WIDTH * lane;
  const [out, back] = [start, end].map(({ x }) => ({ x, y }));
  const homewards = -swing(gap ? count - 1 - index : index);
  return routeOf([...turn(start, out, swing(index)), bend(out, back), ...turn(back, end, homewards)]);
}

export const turnsBack = (start: Point, end: Point): boolean => end.x < start.x + LEAST_BEND;

/** Cables in different lanes keep apart where they share a gap. */
export function route(start: Point, end: Point, boxes: readonly Rect[], { index, count }: Lane): Route {
  return turnsBack(start, end)
    ? backwards(start, end, boxes, { index: index % MOST_LANES, count: Math.min(count, MOST_LANES) })
    : forwards(start, end, boxes, CLEARANCE + 2 + 6 * (index % 3));
}

/** The point of the route that is half way across. */
export function middleOf({ points }: Route): Point {
  const x = (points[0].x + points[points.length - 1].x) / 2;
  return cheapest(points, (point) => Math.abs(point.x - x)) as Point;
}
