import fc from 'fast-check';
import { expect, test } from 'vitest';
import { aligned, freePlace, spread } from '../../src/editor/canvas/layout/align.ts';
import { arrange } from '../../src/editor/canvas/layout/arrange.ts';
import { boxOf } from '../../src/editor/canvas/layout/box.ts';
import { insertAndMakeRoom } from '../../src/editor/canvas/layout/make-room.ts';
import { Scene } from '../../src/editor/canvas/layout/scene.ts';
import { addNode, setParam } from '../../src/patch/edits.ts';
import { shiftNodes } from '../../src/patch/positions.ts';
import { placed } from '../support/canvas.ts';
import { tanglesIn } from '../support/layout.ts';
import { patchOf } from '../support/patches.ts';
import { library } from './canvas-library.ts';

const placesOf = ({ nodes }) => Object.fromEntries(nodes.map(({ id, x, y }) => [id, [x, y]]));

/** Any wiring of signals, with loops, fans and loose boxes. */
const tangles = fc
  .tuple(
    fc.array(fc.constantFrom('amp~', 'amp~', 'tone~', 'listen~', 'comment'), { minLength: 2, maxLength: 14 }),
    fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 20 }),
  )
  .map(([types, pairs]) => {
    const ends = (names) => types.flatMap((type, i) => (names[type] ? `n${i}.${names[type]}` : []));
    const outs = ends({ 'amp~': 'out', 'tone~': 'out' });
    const ins = ends({ 'amp~': 'in', 'tone~': 'frequency', 'listen~': 'sound' });
    const cables = outs.length
      ? pairs.map(([a, b]) => `${outs[a % outs.length]} ${ins[b % ins.length]}`)
      : [];
    return patchOf(Object.fromEntries(types.map((type, i) => [`n${i}`, type])), [...new Set(cables)]);
  });

test('in an arranged patch no box lies on another, and no cable crosses a box', () => {
  fc.assert(
    fc.property(tangles, (patch) => {
      const tidy = arrange(patch, library);
      expect(tanglesIn(tidy, library)).toEqual([]);
      expect(tidy.cables).toBe(patch.cables);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('a chain is arranged in one level row, and arranging it again is no edit', () => {
  const chain = patchOf({ c: 'listen~', a: 'tone~', b: 'amp~' }, ['a.out b.in', 'b.out c.sound']);
  const tidy = arrange(chain, library);
  expect(placesOf(tidy)).toEqual({ a: [0, 0], b: [290, 0], c: [580, 0] });
  expect(arrange(tidy, library)).toBe(tidy);
});

test('cables that turn back to the next row keep apart, and the bounds of the scene hold them', () => {
  const types = { a: 'tone~', b: 'tone~', c: 'amp~', d: 'amp~' };
  const patch = placed(patchOf(types, ['a.out c.in', 'b.out d.in']), {
    a: [290, 0],
    b: [290, 200],
    c: [0, 500],
    d: [0, 700],
  });
  const scene = new Scene(patch, library);
  const routes = [...scene.wires.values()].map((wire) => scene.routeOf(wire).points);
  const gaps = routes[0].flatMap((p) => routes[1].map((q) => Math.hypot(p.x - q.x, p.y - q.y)));
  expect(Math.min(...gaps)).toBeGreaterThan(5);
  const across = routes.flat().map(({ x }) => x);
  expect(scene.bounds.x).toBe(Math.min(...across));
  expect(scene.bounds.width).toBe(Math.max(...across) - Math.min(...across));
});

test('a box grows by a row for a wired extra port, and by its display', () => {
  const [ear] = patchOf({ ear: 'listen~' }).nodes;
  const shape = library.get('listen~');
  expect(boxOf(ear, shape, [])).toMatchObject({ width: 220, height: 40 + 22 + 110 });
  expect(boxOf(ear, shape, [{ from: 'ear.pitch', to: 'x.y' }]).height).toBe(40 + 44 + 110);
  expect(boxOf({ ...ear, display: 'none' }, shape, []).height).toBe(40 + 22);
});

test('an unknown node, and a port that does not exist, keep their cables', () => {
  const scene = new Scene(patchOf({ a: 'tone~', b: 'future~' }, ['a.out b.in', 'b.out a.gone']), library);
  expect([...scene.wires.values()].map(({ to }) => [to.address, to.kind])).toEqual([
    ['b.in', 'unknown'],
    ['a.gone', 'unknown'],
  ]);
});

test('a scene made from the last one is the scene made afresh, and keeps what the edit left alone', () => {
  const patch = arrange(patchOf({ a: 'tone~', b: 'amp~', c: 'amp~' }, ['a.out b.in', 'b.out c.in']), library);
  const before = new Scene(patch, library);
  for (const edited of [setParam(patch, 'c.level', -3), shiftNodes(patch, new Set('c'), { x: 0, y: 90 })]) {
    const after = new Scene(edited, library, before);
    expect(after.wires).toEqual(new Scene(edited, library).wires);
    expect(after.boxes.get('a')).toBe(before.boxes.get('a'));
    expect(after.wires.get('a.out → b.in')).toBe(before.wires.get('a.out → b.in'));
  }
});

test('a node put into a short cable pushes what follows along', () => {
  const patch = arrange(patchOf({ a: 'tone~', b: 'amp~', c: 'amp~' }, ['a.out b.in', 'b.out c.in']), library);
  const dropped = addNode(patch, { id: 'mid', type: 'amp~', x: 150, y: 0 });
  const edited = insertAndMakeRoom(dropped, patch.cables[0], 'mid', library);
  expect(placesOf(edited)).toEqual({ a: [0, 0], mid: [290, 0], b: [580, 0], c: [870, 0] });
});

test('boxes are aligned, spread and kept clear', () => {
  const rect = (id, x, y) => ({ id, x, y, width: 100, height: 50 });
  const boxes = [rect('a', 0, 30), rect('b', 120, 10), rect('c', 600, 90)];
  expect([...aligned(boxes, 'y').values()].map(({ y }) => y)).toEqual([10, 10, 10]);
  expect(spread(boxes, 'x').get('b')).toEqual({ x: 300, y: 10 });
  expect(freePlace(rect('new', 3, 33), boxes)).toEqual({ x: 0, y: 120 });
});

test('in a heap too large to thread, every cable still joins its two sockets', () => {
  const ids = Array.from({ length: 400 }, (_, i) => `n${i}`);
  const cables = ids.slice(1).map((id, i) => `${ids[i]}.out ${id}.in`);
  const scene = new Scene(patchOf(Object.fromEntries(ids.map((id) => [id, 'amp~'])), cables), library);
  expect(scene.wires.size).toBe(399);
  for (const wire of scene.wires.values()) {
    const { points } = scene.routeOf(wire);
    expect([points[0], points.at(-1)]).toEqual([wire.start, wire.end]);
  }
});
