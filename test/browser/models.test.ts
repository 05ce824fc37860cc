// One user's way from a dropped folder to a shared model, in order, on one page.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { patchIn, startApp } from '../support/app.ts';
import { seriousFindings } from '../support/axe.ts';
import { boxIn } from '../support/canvas.ts';
import {
  actOn,
  drop,
  dropOnPage,
  entriesIn,
  expectText,
  holdReading,
  runCommand,
  stateOf,
  wavOf,
} from '../support/files.ts';
import { button, nodeIn, typeInto } from '../support/instrument.ts';
import { harmonicTone } from '../support/signals.ts';

const RATE = 22050;
const note = (pitch) => wavOf(harmonicTone(pitch, [0.2, 0.1, 0.07, 0.05], 0.6, RATE), RATE);

let app;
let page;
beforeAll(async () => {
  app = await startApp();
  page = await app.open({ address: `${app.url}#patch=thesis/train` });
  await runCommand(page, 'view.perform');
  await typeInto(page, 'Clusters (0: auto)', '2');
});
afterEach(() => expect(page.errors).toEqual([]));
afterAll(() => app.close());

const areOffered = () =>
  Promise.all(['Keep in library', 'Export'].map((name) => button(page, name).isEnabled()));
const nameField = () => page.getByRole('textbox', { name: 'Name', exact: true });
const linkIn = () => page.getByRole('textbox', { name: 'Link', exact: true }).inputValue();

test("the factory's violin is not passed off as the user's own", async () => {
  await button(page, 'Keep in library').click();
  expect(await nameField().inputValue()).toBe('My instrument (from violin)');
  await page.keyboard.press('Escape');
  expect(await page.evaluate(() => window.timbrel.assets.files.list())).toEqual([]);
});

test('a drop shows at once, and the old model is withheld while it is read and after it has failed', async () => {
  const goOn = await holdReading(page);
  await drop(page.locator('tb-perform'), { 'silence.wav': wavOf(new Float32Array(RATE), RATE) });
  await expectText(page, 'Reading silence.wav');
  expect(await areOffered()).toEqual([false, false]);
  expect(await seriousFindings(page)).toEqual([]);
  await goOn();
  await expect.poll(() => stateOf(page, 'dataset')).toBe('failed');
  expect(await areOffered()).toEqual([false, false]);
  await button(page, 'Remove silence').click();
});

test('notes and a picture among the recordings spoil nothing, even while Help is open', async () => {
  await runCommand(page, 'view.perform');
  const boxes = (await patchIn(page)).nodes.length;
  const goOn = await holdReading(page);
  await dropOnPage(page, {
    'a.wav': note(220),
    'cover.jpg': Uint8Array.of(0xff, 0xd8, 0xff, 0xe0, 0, 16, 0x4a, 0x46, 0x49, 0x46, 0),
    'takes.csv': 'take,pitch\n1,220\n2,330\n',
    'b.wav': note(330),
  });
  await page.evaluate(() => window.timbrel.workspace.select(['output']));
  await runCommand(page, 'help.node');
  await goOn();
  await expectText(page, /1 of 4 files was left out.\s"cover.jpg" is not a sound/);
  await expect
    .poll(() => page.evaluate(() => window.timbrel.player.home.resolver.statusOf('learn')?.state))
    .toBe('ready');
  await page.getByRole('button', { name: /^Back to/ }).click();
  expect((await nodeIn(page, 'dataset')).params.sounds).toHaveLength(2);
  expect((await patchIn(page)).nodes).toHaveLength(boxes);
});

test('Share offers the model, which arrives ready to play and without the recordings', async () => {
  await runCommand(page, 'file.share');
  await page.getByRole('button', { name: /^The model "My instrument"/ }).click();
  await expectText(page, 'holds the patch, with "My instrument.model.json".');
  expect(await seriousFindings(page)).toEqual([]);
  const friend = await app.open({ address: await linkIn() });
  await page.keyboard.press('Escape');
  await expect.poll(() => stateOf(friend, 'model')).toBe('ready');
  expect((await nodeIn(friend, 'model')).params.model).toMatch(/\/My instrument.model.json$/);
  expect(await friend.evaluate(() => window.timbrel.assets.files.list())).toMatchObject([{ kind: 'model' }]);
  await friend.context().close();
});

test('a model is kept under the name that is asked for, above the recordings, and duplicated again and again', async () => {
  await page.evaluate(() => window.timbrel.workspace.select(['learn']));
  await button(page, 'Keep in library').dblclick();
  await page.keyboard.type('Flute 3/4\n');
  await button(page, 'Library').click();
  for (const _ of [1, 2]) await actOn(page, 'Flute 3/4', 'Duplicate');
  await expect
    .poll(async () => (await entriesIn(page)).slice(1, 6))
    .toEqual(['Flute 3/4 copy 2', 'Flute 3/4 copy', 'Flute 3/4', 'b', 'a'].map((title) => `Use ${title}`));
});

test('a new name reaches boxes, links, the typing box and errors', async () => {
  await runCommand(page, 'file.new');
  await button(page, 'Use Flute 3/4').click();
  await actOn(page, 'Flute 3/4', 'Rename');
  await typeInto(page, 'New name', 'Piccolo');
  await expectText(boxIn(page, 'model'), 'Piccolo');
  await runCommand(page, 'file.share');
  await expectText(page, 'holds the patch, with "Piccolo.model.json".');
  await page.keyboard.press('Escape');
  await page.locator('tb-canvas').dblclick({ position: { x: 60, y: 60 } });
  await page.locator('tb-typing-box input').fill('cwm-predict picc');
  await page
    .getByRole('option', { name: /Piccolo/ })
    .first()
    .click();
  await expectText(boxIn(page, 'cwm-predict'), 'Piccolo');

  await page.evaluate(() =>
    window.timbrel.workspace.edit(({ nodes: [model] }) => ({
      nodes: [{ ...model, type: 'player~', params: { sound: model.params.model } }],
      cables: [],
    })),
  );
  await expectText(boxIn(page, 'model'), /"Piccolo.model.json" is a model, not a sound/);
});
