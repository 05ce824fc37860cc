// Gestures as a newcomer makes them, in a browser that has granted nothing.
import fc from 'fast-check';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { boxesOf } from '../../src/editor/canvas/layout/box.ts';
import { nested } from '../engine/rig.ts';
import { patchIn, startApp } from '../support/app.ts';
import {
  boxIn,
  cablesIn,
  drag,
  grab,
  inletIn,
  outletIn,
  placed,
  pointOf,
  show,
  typeNode,
} from '../support/canvas.ts';
import { patchOf } from '../support/patches.ts';

let app;
let page;
beforeAll(async () => {
  app = await startApp();
  page = await app.open({ permissions: [] });
});
afterEach(() => expect(page.errors).toEqual([]));
afterAll(() => app.close());

const titleOf = (id) => boxIn(page, id).locator('.header b');
const togglePalette = () => page.getByRole('button', { name: 'Nodes', exact: true }).click();
const typesIn = async () => (await patchIn(page)).nodes.map(({ type }) => type);

/** In small steps, so that the cable passes over all that lies between. */
async function wire(from, to) {
  const end = await pointOf(inletIn(page, to));
  await grab(page, outletIn(page, from));
  await page.mouse.move(...end, { steps: 8 });
  await page.mouse.up();
}

test('boxes clicked in the palette line up from left to right, ready to be wired', async () => {
  await show(page, patchOf({}));
  await togglePalette();
  for (const name of ['player~', 'analyzer~', 'cwm-predict', 'sinusoids~', 'output~']) {
    await page.locator('tb-palette input').fill(name);
    await page.locator('tb-palette .list > ul .entry').first().click();
  }
  const boxes = boxesOf(await patchIn(page), library);
  for (const [i, box] of boxes.slice(1).entries()) expect(box.x).toBeGreaterThan(boxes[i].x + boxes[i].width);
  const cables = [
    'player.out analyzer.in',
    'analyzer.features cwm-predict.features',
    'cwm-predict.partials sinusoids.partials',
    'sinusoids.out output.in',
  ];
  for (const cable of cables) await wire(...cable.split(' '));
  expect(await cablesIn(page)).toEqual(cables);
  await togglePalette();
});

test('a cable reaches its inlet in seeded random layouts', async () => {
  const layout = fc.record({
    source: fc.constantFrom('player~', 'filter~', 'mixer~', 'envelope~', 'osc~'),
    target: fc.constantFrom('output~', 'analyzer~', 'reverb~', 'scope~'),
    passed: fc.constantFrom('section~', 'analyzer~', 'performer'),
    order: fc.shuffledSubarray(['source', 'target', 'passed'], { minLength: 3 }),
    lefts: fc.array(fc.nat(12), { minLength: 3, maxLength: 3 }),
  });
  for (const { order, lefts, ...types } of fc.sample(layout, { seed: 10, numRuns: 10 })) {
    // One above the other, where any box that unfolds covers the next.
    const patch = patchOf(Object.fromEntries(order.map((id) => [id, types[id]])));
    const boxes = boxesOf(patch, library);
    const topOf = (i) => boxes.slice(0, i).reduce((y, { height }) => y + height + 20, 0);
    await show(
      page,
      placed(patch, Object.fromEntries(order.map((id, i) => [id, [10 * lefts[i], topOf(i)]]))),
    );
    const [outlet] = boxes[order.indexOf('source')].ports.output;
    await wire(outlet.address, 'target.in');
    expect(await cablesIn(page), JSON.stringify({ order, ...types })).toEqual([
      `${outlet.address} target.in`,
    ]);
  }
});

test('cables dropped on a box take the inlets that they are meant for', async () => {
  const nodes = { mix: 'mixer~', out: 'output~', tone: 'osc~', shape: 'envelope~', times: 'math~' };
  const places = { mix: [0, 0], out: [400, 0], tone: [0, 280], shape: [0, 380], times: [400, 280] };
  await show(page, placed(patchOf(nodes, ['tone.out times.in']), places));
  await drag(page, outletIn(page, 'mix.left'), boxIn(page, 'out'));
  await drag(page, outletIn(page, 'mix.right'), boxIn(page, 'out'));
  await drag(page, outletIn(page, 'shape.out'), boxIn(page, 'times'));
  expect((await cablesIn(page)).slice(1)).toEqual([
    'mix.left out.left',
    'mix.right out.right',
    'shape.out times.by',
  ]);
});

test('a pan with the middle button is no paste', async () => {
  await show(page, patchOf({ tone: 'osc~' }));
  await page.mouse.click(700, 700);
  await page.mouse.down({ button: 'middle' });
  await page.mouse.move(740, 720, { steps: 3 });
  await page.mouse.up({ button: 'middle' });
  await page.evaluate(() => new Promise(requestAnimationFrame));
  expect(await page.getByText(/nothing to paste|not a Timbrel patch/).count()).toBe(0);
});

test('Ctrl+V pastes the latest copy with no permission, wherever the focus is', async () => {
  await show(page, placed(patchOf({ tone: 'osc~', amp: 'gain~' }), { tone: [0, 0], amp: [300, 0] }));
  await titleOf('tone').click();
  await page.keyboard.press('Control+c');
  await titleOf('amp').click();
  await page.getByRole('menuitem', { name: 'Edit', exact: true }).click();
  await page.getByRole('menuitem', { name: 'Copy' }).click();
  await page.getByRole('button', { name: 'Play', exact: true }).focus();
  await page.keyboard.press('Control+v');
  await expect.poll(typesIn).toEqual(['osc~', 'gain~', 'gain~']);

  await page.evaluate(() => window.timbrel.workspace.select([]));
  await page.getByRole('textbox', { name: 'About' }).fill('Dear reader');
  await page.keyboard.press('Control+a');
  await page.keyboard.press('Control+c');
  await page.getByRole('button', { name: 'Play', exact: true }).focus();
  await page.keyboard.press('Control+v');
  await page.getByText('but other text: "Dear reader"').waitFor();
  expect(await typesIn()).toHaveLength(3);
});

test('Unfold says where the presets and words went, or why it cannot', async () => {
  const inner = {
    ...nested({ tone: 'osc~' }, [], { pitch: 'tone.frequency' }),
    about: 'A drone.',
    presets: [{ name: 'Low', values: { pitch: 55 } }],
  };
  const patch = nested({ one: ['subpatch', undefined, inner], many: ['poly', undefined, inner] });
  await show(page, placed(patch, { one: [0, 0], many: [400, 0] }));
  await titleOf('many').click();
  await page.keyboard.press('Control+Shift+G');
  await page.getByText('change it into a subpatch first').waitFor();
  await titleOf('one').click();
  await page.keyboard.press('Control+Shift+G');
  await page.getByText('This patch now has the presets of one: "Low"').waitFor();
  await boxIn(page, 'about').getByText('A drone.').waitFor();
  await page.keyboard.press('Control+z');
  expect(await typesIn()).toEqual(['subpatch', 'poly']);
});

test('a saw retyped as cycle~ is a sine', async () => {
  await show(page, patchOf({ tone: ['osc~', { shape: 'saw', frequency: 220 }] }));
  await titleOf('tone').dblclick();
  await typeNode(page, 'cycle~ 440');
  expect((await patchIn(page)).nodes[0].params).toEqual({ shape: 'sine', frequency: 440 });
});
