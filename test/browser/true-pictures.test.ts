import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { setParam } from '../../src/patch/edits.ts';
import { openIn, patchIn, pressPlay, startApp } from '../support/app.ts';
import { boxIn } from '../support/canvas.ts';
import { downloaded, expectText, openLight, runCommand } from '../support/files.ts';
import { button } from '../support/instrument.ts';
import { patchOf } from '../support/patches.ts';

let app;
let page;
beforeAll(async () => {
  app = await startApp();
  page = await openLight(app);
});
afterEach(() => expect(page.errors).toEqual([]));
afterAll(() => app.close());

function laidOut(nodes, cables) {
  const patch = patchOf(nodes, cables);
  const place = (node, i) => ({ ...node, x: 290 * (i % 3), y: 300 * Math.floor(i / 3) });
  return { ...patch, nodes: patch.nodes.map(place) };
}

const BENCH = laidOut(
  {
    tone: ['osc~', { frequency: 440, amplitude: 0.25 }],
    spectrum: 'spectrum~',
    pitch: 'pitch~',
    filter: 'filter~',
    out: 'output~',
  },
  ['tone.out spectrum.in', 'tone.out pitch.in', 'tone.out filter.in', 'tone.out out.in'],
);

/** What a box's plot has drawn: its highest value, or null if it has none, and its tag. */
const shown = (node) =>
  page.locator('tb-canvas tb-live-plot').evaluateAll((plots, id) => {
    const { layers = [], tag } = plots.find((plot) => plot.node === id)?.view?.figure ?? {};
    const values = layers.flatMap(({ y }) => [...y]).filter(Number.isFinite);
    return { top: values.length > 0 ? Math.round(Math.max(...values)) | 0 : null, tag };
  }, node);

const expectShown = (node, top, tag) => expect.poll(() => shown(node)).toEqual({ top, tag });
const edit = async (address, value) =>
  page.evaluate(
    (patch) => window.timbrel.workspace.edit(() => patch),
    setParam(await patchIn(page), address, value),
  );

test('Stop keeps what sounded, marks it, and empties the meters', async () => {
  await openIn(page, BENCH);
  await expectShown('filter', 0);
  for (const node of ['spectrum', 'pitch', 'out']) await expectShown(node, null);

  await pressPlay(page);
  await expectShown('out', -12);
  await expectShown('spectrum', -12);
  await expect.poll(async () => Math.abs((await shown('pitch')).top - 440)).toBeLessThan(5);
  await button(page, 'Stop').click();
  await expectShown('out', null);
  await expectShown('filter', 0, 'Stopped');

  // An edit moves a picture of the settings, but cannot change what has sounded.
  await edit('filter.resonance', 10);
  await expect.poll(() => shown('filter')).toSatisfy(({ top, tag }) => top > 15 && !tag);
  await expectShown('spectrum', -12, 'Stopped');
  expect(Math.abs((await shown('pitch')).top - 440)).toBeLessThan(5);

  await boxIn(page, 'spectrum').locator('tb-live-plot').dblclick();
  const table = await downloaded(page, () => button(page, 'Save CSV').click());
  const levels = String(table.bytes)
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => Number(row.split(',')[2]));
  expect(Math.max(...levels)).toBeCloseTo(-12, 0);
  await page.keyboard.press('Escape');

  await openIn(page, { ...BENCH, title: 'Another' });
  await expectShown('spectrum', null);
});

test('a silent patch says why on its box, in the status bar, and after a bounce', async () => {
  const nodes = { tone: 'osc~', warp: 'warp-lpc', out: 'output~' };
  await openIn(page, laidOut(nodes, ['tone.out warp.in', 'warp.out out.in']));
  await page.locator('tb-canvas').getByText('Silent until "frames" is wired.').waitFor();
  await pressPlay(page);
  await page.locator('tb-status-bar').getByText('No source of sound reaches output~.').waitFor();
  await button(page, 'Stop').click();
  await runCommand(page, 'file.bounce');
  await downloaded(page, () => button(page, 'Bounce').click());
  await expectText(page, 'The render is silent.');
});

test('a double click on Bounce bounces, and a later click cancels', async () => {
  await openIn(page, BENCH);
  await runCommand(page, 'file.bounce');
  await page.getByLabel('Length in seconds').fill('3600');
  await button(page, 'Bounce').dblclick();
  await page.getByRole('progressbar', { name: 'Rendering' }).waitFor();
  await button(page, 'Cancel').dblclick();
  await button(page, 'Bounce').waitFor();
  await page.keyboard.press('Escape');
});

test('while a recording loads, its box says so, and the boxes after it are marked out of date', async () => {
  const nodes = { lines: ['spectral-lines', { sound: 'trumpet' }], groups: 'packet-groups' };
  await openIn(page, laidOut(nodes, ['lines.tracks groups.tracks']));
  await page.waitForFunction(() => window.timbrel.player.resolver.statusOf('groups')?.state === 'ready');
  const tags = () =>
    page.locator('tb-canvas tb-plot').evaluateAll((plots) => plots.map(({ figure }) => figure.tag));
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.context().route(/clarinet/, (route) => released.then(() => route.continue()));
  await edit('lines.sound', 'clarinet');
  await page.getByRole('progressbar', { name: 'Loading' }).waitFor();
  await expectText(page, 'Waiting for the work before it.');
  await expect.poll(tags).toEqual(['Out of date', 'Out of date']);
  release();
  await expect.poll(tags).toEqual([undefined, undefined]);
});
