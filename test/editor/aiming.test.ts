import fc from 'fast-check';
import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { aim } from '../../src/editor/canvas/gestures/aiming.ts';
import { boxesOf } from '../../src/editor/canvas/layout/box.ts';
import { centreOf, grown, overlap } from '../../src/editor/canvas/layout/geometry.ts';
import { Scene } from '../../src/editor/canvas/layout/scene.ts';
import { opposite, portsFit } from '../../src/editor/canvas/rules.ts';
import { placed } from '../support/canvas.ts';
import { patchOf } from '../support/patches.ts';

const TYPES = [...library.keys()];

/** Drags in a straight line, as a hand does that knows where it is going. */
function dragged(scene, anchor, end, steps) {
  const start = scene.pointOf(anchor);
  let loose = { anchor, end: start };
  for (let step = 1; step <= steps; step++) {
    const share = step / steps;
    const point = { x: start.x + share * (end.x - start.x), y: start.y + share * (end.y - start.y) };
    loose = aim(loose, point, { scene, library, unfolded: new Set() });
  }
  return loose;
}

/** Boxes of any kind, packed as tightly as their sockets allow. */
const layouts = fc
  .array(fc.tuple(fc.constantFrom(...TYPES), fc.nat(60), fc.nat(60)), { minLength: 8, maxLength: 20 })
  .map((drawn) => {
    const nodes = drawn.map(([type, x, y], i) => ({ id: `n${i}`, type, x: 10 * x, y: 10 * y }));
    const kept = [];
    for (const box of boxesOf({ nodes, cables: [] }, library))
      if (!kept.some((other) => overlap(grown(box, 15), other))) kept.push(box);
    return new Scene({ nodes: kept.map(({ node }) => node), cables: [] }, library);
  });

test('in any layout, a cable dragged to a port in view lands on that port', () => {
  let count = 0;
  fc.assert(
    fc.property(layouts, fc.constantFrom(1, 4, 25), (scene, steps) => {
      const ports = [...scene.boxes.values()].flatMap(({ ports }) => [...ports.input, ...ports.output]);
      const shown = ports.filter((port) => !port.folded);
      for (const anchor of shown) {
        for (const port of shown.filter((other) => portsFit(scene.patch, anchor, other, library))) {
          const { target, refusal } = dragged(scene, anchor, scene.pointOf(port), steps);
          expect([target?.address, refusal], `from ${anchor.address}`).toEqual([port.address, undefined]);
          count++;
        }
      }
    }),
    { seed: 10, numRuns: 150 },
  );
  expect(count).toBeGreaterThan(1000);
});

test('in any layout, a cable dropped on another box lands on that box, or says why not', () => {
  fc.assert(
    fc.property(layouts, (scene) => {
      const boxes = [...scene.boxes.values()].filter(({ node }) => node.type !== 'comment');
      for (const anchor of boxes.flatMap(({ ports }) => ports.output.slice(0, 1))) {
        for (const box of boxes.filter(({ id }) => id !== anchor.node)) {
          const { target, refusal } = dragged(scene, anchor, centreOf(box), 10);
          const fits = box.ports[opposite(anchor.side)].some((port) =>
            portsFit(scene.patch, anchor, port, library),
          );
          if (fits) expect([target?.node, refusal]).toEqual([box.id, undefined]);
          else expect(refusal).toBeTruthy();
        }
      }
    }),
    { seed: 11, numRuns: 80 },
  );
});

test('a box that would cover another unfolds only when the cable rests on it', () => {
  const patch = patchOf({ knob: 'slider', tone: 'osc~', out: 'output~' });
  const scene = new Scene(placed(patch, { knob: [0, 0], tone: [300, 0], out: [300, 80] }), library);
  const passing = dragged(scene, scene.portAt('knob.out', 'output'), { x: 400, y: 15 }, 5);
  expect([passing.near, passing.target.address]).toEqual([undefined, 'tone.frequency']);
  expect(aim(passing, passing.end, { scene, library, unfolded: new Set(), isResting: true }).near).toBe(
    'tone',
  );
});

test('a cable let go just inside a box is not refused by a parameter that unfolded under it', () => {
  const scene = new Scene(
    placed(patchOf({ tone: 'osc~', ear: 'analyzer~' }), { tone: [0, 0], ear: [300, 0] }),
    library,
  );
  const { target, refusal } = dragged(scene, scene.portAt('tone.out', 'output'), { x: 350, y: 110 }, 10);
  expect([target.address, refusal]).toEqual(['ear.in', undefined]);
});
