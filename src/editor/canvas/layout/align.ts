import { BOX_GAP, type Box } from './box.ts';
import { around, bottomOf, GRID, grown, overlap, type Point, type Rect, snap } from './geometry.ts';

type Axis = 'x' | 'y';
type Places = Map<string, Point>;

const EXTENT = { x: 'width', y: 'height' } as const;

/** Lines up the left edges (`x`) or the tops (`y`). */
export function aligned(boxes: readonly Box[], axis: Axis): Places {
  const edge = around(boxes)[axis];
  return new Map(boxes.map(({ id, x, y }) => [id, { x, y, [axis]: edge }]));
}

/** Makes the gaps equal, and wide enough for cables. */
export function spread(boxes: readonly Box[], axis: Axis): Places {
  const extent = EXTENT[axis];
  const whole = around(boxes);
  const spare = boxes.reduce((left, box) => left - box[extent], whole[extent]);
  const gap = Math.max(BOX_GAP, spare / (boxes.length - 1));
  const places: Places = new Map();
  let next = whole[axis];
  for (const box of boxes.toSorted((a, b) => a[axis] - b[axis])) {
    places.set(box.id, { x: box.x, y: box.y, [axis]: Math.round(next) });
    next += box[extent] + gap;
  }
  return places;
}

/** The first place on the grid, at or below the wanted one, that is clear of the boxes. */
export function freePlace(wanted: Rect, boxes: readonly Rect[]): Point {
  const place = { ...wanted, x: snap(wanted.x), y: snap(wanted.y) };
  for (const box of boxes.toSorted((a, b) => a.y - b.y)) {
    if (overlap(grown(place, GRID), box)) place.y = snap(bottomOf(box) + BOX_GAP);
  }
  return { x: place.x, y: place.y };
}
