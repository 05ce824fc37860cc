// Ways in which typing, undoing, choosing and deleting could cost work.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { openIn, patchIn, startApp } from '../support/app.ts';
import { seriousFindings } from '../support/axe.ts';
import { cablesIn, drag, inletIn, outletIn, placed, show } from '../support/canvas.ts';
import {
  actOn,
  change,
  crashAndReopen,
  dropOnPage,
  entriesIn,
  expectText,
  holdReading,
  newTab,
  openLight,
  PLAIN,
  runCommand,
  storedPatches,
  toneFile,
  untilOpen,
  untilStored,
} from '../support/files.ts';
import { button, nodeIn, typeInto } from '../support/instrument.ts';
import { patchOf } from '../support/patches.ts';

const folder = mkdtempSync(join(tmpdir(), 'timbrel-'));
let app;
beforeAll(async () => {
  const microphone = join(folder, 'voice.wav');
  writeFileSync(microphone, toneFile(200));
  app = await startApp({ microphone });
});
afterEach(() => Promise.all(app.browser.contexts().map((context) => context.close())));
afterAll(async () => {
  await app.close();
  rmSync(folder, { recursive: true });
});

const select = (page, id) => page.evaluate((node) => window.timbrel.workspace.select([node]), id);

test('Ctrl+Z after typing and wiring undoes the cable and then the number, and the field shows the patch', async () => {
  const page = await openLight(app);
  await show(
    page,
    placed(patchOf({ tone: ['osc~', { frequency: 220 }], out: 'output~' }), { tone: [0, 0], out: [400, 0] }),
  );
  await select(page, 'tone');
  const field = page.getByRole('textbox', { name: 'Frequency', exact: true });
  const state = async () => [
    await field.inputValue(),
    (await nodeIn(page, 'tone')).params.frequency,
    await cablesIn(page),
  ];
  await field.click();
  await page.keyboard.type('330\n');
  await drag(page, outletIn(page, 'tone.out'), inletIn(page, 'out.in'));
  await expect.poll(state).toEqual(['330', 330, ['tone.out out.in']]);
  await page.keyboard.press('Control+z');
  await expect.poll(state).toEqual(['330', 330, []]);
  await page.keyboard.press('Control+z');
  await expect.poll(state).toEqual(['220', 220, []]);

  // In a field whose text the patch has taken, it is the patch's undo too.
  await field.click();
  await page.keyboard.press('Control+a');
  await page.keyboard.type('440\n');
  await page.keyboard.press('Control+z');
  await expect.poll(state).toEqual(['220', 220, []]);
});

test('text that is still being typed survives a crash, and text that is dropped does not', async () => {
  const page = await openLight(app);
  await openIn(page, PLAIN);
  const about = page.getByRole('textbox', { name: 'About' });
  await about.pressSequentially('Wrong');
  await untilStored(page, { about: 'Wrong' });
  await about.press('Escape');
  await expect
    .poll(() => storedPatches(page))
    .toEqual([await patchIn(page)].map((patch) => ({ ...patch, timbrel: 1 })));
  await about.pressSequentially('Half a thou');
  await untilStored(page, { about: 'Half a thou' });
  expect((await patchIn(await crashAndReopen(page, app.url))).about).toBe('Half a thou');
});

test('a patch that another tab deletes is said to be deleted, outlives a reload, and can be put back', async () => {
  const page = await openLight(app);
  await openIn(page, PLAIN);
  await change(page, { about: 'mine' });
  await expectText(page, 'Kept in the library');
  const other = await newTab(page.context(), app.url);
  await button(other, 'Library').click();
  await actOn(other, 'Plain', 'Delete');
  await button(other, 'Delete for good').click();

  await expectText(page, '"Plain" was deleted in another tab');
  expect(await page.getByText('Kept in the library').count()).toBe(0);
  await page.reload();
  await untilOpen(page);
  expect((await patchIn(page)).about).toBe('mine');
  await button(page, 'Put it back now').click();
  await untilStored(other, { about: 'mine' });
  await expectText(page, 'Kept in the library');
});

test('a recording that only an earlier version needs says so, and is restored after its deletion', async () => {
  const page = await openLight(app);
  await openIn(page, PLAIN);
  await dropOnPage(page, { 'take.wav': toneFile(300) });
  await expect.poll(async () => (await nodeIn(page, 'player')).params.sound).toMatch(/take.wav$/);
  await change(page, { nodes: [], cables: [], controls: [] });
  await button(page, 'Library').click();
  await actOn(page, 'take', 'Delete');
  await expectText(page, 'An earlier version of "Plain" needs it.');
  await button(page, 'Delete').click();
  await expect.poll(() => entriesIn(page)).toEqual(['Open Plain', 'Restore take']);
  expect(await seriousFindings(page)).toEqual([]);
  await button(page, 'Restore take').click();
  await expect.poll(() => entriesIn(page)).toEqual(['Open Plain', 'Use take']);
});

test('of chosen files the good ones are taken, and a cancelled choice changes nothing', async () => {
  const page = await openLight(app);
  await show(page, patchOf({ data: 'dataset' }));
  await select(page, 'data');
  const choose = (files) =>
    page.locator('tb-asset-picker input[multiple]').setInputFiles(
      Object.entries(files).map(([name, content]) => ({
        name,
        mimeType: '',
        buffer: Buffer.from(content),
      })),
    );
  await choose({ 'a.wav': toneFile(220), 'takes.csv': 'take,pitch\n1,220\n', 'b.wav': toneFile(330) });
  await expectText(page, /1 of 3 files was left out.\s"takes.csv" is a table, not a sound/);
  const before = await patchIn(page);
  expect(before.nodes[0].params.sounds).toHaveLength(2);

  const goOn = await holdReading(page);
  await choose({ 'c.wav': toneFile(440), 'd.wav': toneFile(550) });
  await button(page, 'Cancel reading').click();
  await goOn();
  await expectText(page, 'Cancelled. What had been read is in the library');
  expect(await patchIn(page)).toEqual(before);
});

test('choosing a recording closes the microphone that would mute it', async () => {
  const page = await openLight(app);
  await openIn(page, PLAIN);
  await runCommand(page, 'sound.microphone');
  await page.getByRole('combobox', { name: 'Input' }).selectOption('trumpet');
  await expectText(page, 'The microphone was closed, so that you hear the recording.');
  expect(await page.evaluate(() => window.timbrel.player.isMicrophoneOpen)).toBe(false);
});

test('three patches called "Song" are told apart', async () => {
  const page = await openLight(app);
  for (const about of ['slow', 'quick', 'loud']) {
    await openIn(page, { ...PLAIN, about });
    await typeInto(page, 'Title', 'Song');
    await untilStored(page, { about, title: 'Song' });
  }
  await button(page, 'Library').click();
  await expect.poll(() => entriesIn(page)).toEqual(['Open Song (3)', 'Open Song (2)', 'Open Song']);
});
