import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { shippedPatchNames } from '../../src/node/patch-files.ts';
import { patchIn, pressPlay, startApp } from '../support/app.ts';
import { seriousFindings } from '../support/axe.ts';
import { boxIn, cablesIn, inletIn, outletIn, placed, selectionIn, show } from '../support/canvas.ts';
import { change, openLight, storedPatches, untilOpen, untilStored } from '../support/files.ts';
import { button } from '../support/instrument.ts';
import { patchOf } from '../support/patches.ts';

const MINE = {
  ...placed(patchOf({ tone: 'osc~', ear: 'analyzer~' }, ['tone.out ear.in']), {
    tone: [0, 0],
    ear: [290, 0],
  }),
  title: 'Mine',
};

let app;
let page;
beforeAll(async () => {
  app = await startApp();
  page = await openLight(app);
});
afterEach(() => expect(page.errors).toEqual([]));
afterAll(() => app.close());

const press = (key) => page.keyboard.press(key);
const untilTitled = (title) => expect.poll(async () => (await patchIn(page)).title).toBe(title);
const titleOf = (id) => boxIn(page, id).locator('b');

test("help opens from a key, the box, its menu, the inspector and the palette, and the user's patch is undisturbed", async () => {
  await show(page, MINE);
  await change(page, { about: 'Edited.' });
  await untilStored(page, { about: 'Edited.' });
  const stored = await storedPatches(page);
  await titleOf('tone').click();
  await press('-');
  const [mine, place] = [await patchIn(page), await boxIn(page, 'tone').boundingBox()];
  await button(page, 'Nodes').click();
  await page.getByRole('searchbox').fill('osc~');
  await button(page.locator('tb-palette'), 'Help for osc~').click();
  await button(page, 'Close the panel').click();
  await button(page, 'Back to Mine').click();

  for (const open of [
    () => press('h'),
    () => titleOf('tone').click({ modifiers: ['Alt'] }),
    () => button(boxIn(page, 'tone'), 'Help for osc~').click(),
    () => button(page.locator('tb-inspector'), 'Help for osc~').click(),
    async () => {
      await titleOf('tone').click({ button: 'right' });
      await page.getByRole('menuitem', { name: 'Help for this node' }).click();
    },
  ]) {
    await open();
    await untilTitled('osc~');
    await change(page, { about: 'Scribbled on.' });
    await press('Escape');
    await untilTitled('Mine');
  }
  expect(await patchIn(page)).toEqual(mine);
  expect(await selectionIn(page)).toEqual(['tone']);
  await expect.poll(() => boxIn(page, 'tone').boundingBox()).toEqual(place);
  expect(await storedPatches(page)).toEqual(stored);
  await press('Control+z');
  expect((await patchIn(page)).about).toBeUndefined();

  await press('h');
  await untilTitled('osc~');
  await change(page, { about: 'Scribbled on.' });
  expect(await seriousFindings(page)).toEqual([]);
  await page.reload();
  await untilOpen(page);
  expect(await patchIn(page)).toEqual(MINE);
});

test('a help patch that was rewired is offered as a copy', async () => {
  await titleOf('tone').click();
  await press('F1');
  await titleOf('scope').click();
  await press('Delete');
  await button(page, 'Back to Mine').click();
  await button(page, 'Open them as a copy').click();
  await untilStored(page, { title: 'osc~ (copy)' });
  expect(await cablesIn(page)).not.toContain('tone.out scope.in');
});

test('ports and parameters show their units, and the reference has the same words', async () => {
  await show(page, MINE);
  await outletIn(page, 'ear.features').hover();
  await page.getByRole('tooltip').getByText('Pitch and brightness in Hz, loudness in dB').waitFor();
  await titleOf('tone').click();
  await press('u');
  await inletIn(page, 'tone.frequency').hover();
  await page
    .getByRole('tooltip')
    .getByText(/Takes: number from .* Hz, or a signal/)
    .waitFor();
  await page
    .locator('tb-param')
    .getByTitle(/^Frequency: .*It takes a number from .* Hz\.$/s)
    .waitFor();

  await press('Shift+H');
  await page.getByRole('article', { name: 'osc~' }).getByText(library.get('osc~').summary).waitFor();
  await page.getByRole('row', { name: /^frequency a number from .* Hz, or a signal/ }).waitFor();
  await page.keyboard.insertText('reverb');
  expect(await seriousFindings(page)).toEqual([]);
  await button(page, 'Add to the patch').click();
  await boxIn(page, 'reverb').waitFor();
});

test('the gallery is fetched when it is asked for, lists every shipped patch, and opens one', async () => {
  const fetched = () =>
    page.evaluate(() =>
      performance
        .getEntriesByType('resource')
        .map(({ name }) => name)
        .join(),
    );
  expect(await fetched()).not.toMatch(/gallery|groove/);
  await button(page, 'Gallery').click();
  const cards = page.locator('[data-patch]');
  await expect.poll(() => cards.count()).toBe(shippedPatchNames().length);
  expect(await fetched()).toMatch(/gallery/);
  await page.keyboard.insertText('drums bells');
  expect(await seriousFindings(page)).toEqual([]);
  await page.getByRole('button', { name: /^Groove Drums, a bass and bells/ }).click();
  await untilTitled('Groove');
});

test("the gallery starts with the course and shows a lesson's progress, which a visit to help leaves alone", async () => {
  const first = page.locator('[data-patch]').first();
  await button(page, 'Gallery').click();
  await first.getByText(/^\s*\d+ steps\s*$/).click();
  await untilTitled('1. Patching, and a first sound');
  await pressPlay(page);
  await expect
    .poll(() => page.evaluate(() => localStorage['timbrel.lesson.lessons/01-first-sound']))
    .toMatch(/"done":\["/);
  await button(page, 'Stop').click();
  await page.setViewportSize({ width: 1024, height: 768 });
  const steps = page.getByRole('complementary', { name: 'Lesson' });
  await page.locator('[data-node-id] .words', { hasText: 'osc~' }).click({ modifiers: ['Alt'] });
  await steps.waitFor({ state: 'detached' });
  await button(page, 'Back to 1. Patching, and a first sound').click();
  await steps.waitFor();
  await button(page, 'Gallery').click();
  await first.getByText(/1 of \d+ steps/).waitFor();
  await button(page, 'Close').click();
});

test("a subpatch's control is renamed inside, and its cable and control outside follow", async () => {
  const inner = { ...patchOf({ tone: 'osc~' }), controls: [{ name: 'pitch', targets: ['tone.frequency'] }] };
  const nodes = [
    { id: 'hand', type: 'slider', x: 0, y: 0 },
    { id: 'box', type: 'subpatch', x: 290, y: 0, params: { pitch: 300 }, patch: inner },
  ];
  const controls = [{ name: 'outer', targets: ['box.pitch'] }];
  await show(page, { nodes, cables: [{ from: 'hand.out', to: 'box.pitch' }], controls });
  await titleOf('box').dblclick();
  await button(page, 'Settings of Pitch').click();
  await page.getByLabel('Control name').fill('height');
  await press('Enter');
  const patch = await patchIn(page);
  expect(patch.cables).toEqual([{ from: 'hand.out', to: 'box.height' }]);
  expect(patch.controls[0].targets).toEqual(['box.height']);
  expect(patch.nodes[1].params).toEqual({ height: 300 });
  await button(page, 'Remove control').click();
  expect(await cablesIn(page)).toEqual([]);
});
