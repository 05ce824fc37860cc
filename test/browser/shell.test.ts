import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { writeWav } from '../../src/formats/sound/wav-writer.ts';
import { openIn, patchIn, pressPlay, startApp } from '../support/app.ts';
import { seriousFindings } from '../support/axe.ts';
import { button, chooseFromMenu, INSTRUMENT, nodeIn, pitchHeard, typeInto } from '../support/instrument.ts';
import { patchOf } from '../support/patches.ts';
import { cents, sine } from '../support/signals.ts';

let app;
let page;
let inspector;
beforeAll(async () => {
  app = await startApp();
  page = await app.open();
  inspector = page.getByRole('complementary', { name: 'Inspector' });
});
beforeEach(async () => {
  await page.evaluate(() => window.timbrel.player.stop());
  await openIn(page, INSTRUMENT);
  await button(page, 'Patch').click();
});
afterEach(() => expect(page.errors).toEqual([]));
afterAll(() => app.close());

const select = (id) => page.evaluate((id) => window.timbrel.workspace.select([id]), id);
const isPlaying = () => page.evaluate(() => window.timbrel.player.isPlaying);
const frequency = async () => (await nodeIn(page, 'tone')).params.frequency;

test('Space plays and stops, except in a field, and the menus work by keys', async () => {
  await page.keyboard.press('Space');
  await expect.poll(isPlaying).toBe(true);
  await page.keyboard.press('Space');
  await expect.poll(isPlaying).toBe(false);
  await inspector.getByRole('textbox', { name: 'Title' }).fill('A');
  await page.keyboard.type(' n 1\n');
  expect(await patchIn(page)).toEqual({ ...INSTRUMENT, title: 'A n 1' });
  expect(await isPlaying()).toBe(false);

  await page.getByRole('menuitem', { name: 'Edit' }).focus();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  expect(await patchIn(page)).toEqual(INSTRUMENT);
});

test('no two commands share a shortcut', async () => {
  const keys = await page.evaluate(() =>
    [...window.timbrel.commands.values()].flatMap(({ keys = [] }) => keys),
  );
  expect(keys.filter((key, i) => keys.indexOf(key) !== i)).toEqual([]);
});

test('the inspector edits a node, refuses a bad value, and each edit is one step of undo', async () => {
  await select('tone');
  await typeInto(inspector, 'Frequency', 'loud');
  await inspector.getByText('It takes a number from').waitFor();
  expect(await patchIn(page)).toEqual(INSTRUMENT);
  await typeInto(inspector, 'Frequency', '330,5');
  expect(await frequency()).toBe(330.5);

  const { x, y, width } = await inspector.getByRole('slider', { name: 'Frequency' }).boundingBox();
  await page.mouse.move(x + width * 0.6, y + 10);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.9, y + 10, { steps: 5 });
  await page.mouse.up();
  expect(await frequency()).toBeGreaterThan(1000);
  await page.keyboard.press('ControlOrMeta+z');
  expect(await frequency()).toBe(330.5);

  await typeInto(inspector, 'Label', 'Drone');
  await inspector.getByRole('combobox', { name: 'Shape' }).selectOption('square');
  await button(inspector, 'Make Shape a control').click();
  expect(await nodeIn(page, 'tone')).toMatchObject({ label: 'Drone', params: { shape: 'square' } });
  expect((await patchIn(page)).controls[2]).toEqual({ name: 'shape', targets: ['tone.shape'] });
  for (let step = 0; step < 4; step++) await button(page, 'Undo').click();
  expect(await patchIn(page)).toEqual(INSTRUMENT);
});

test('the arrow keys step a number in its field', async () => {
  await select('tone');
  const field = inspector.getByRole('textbox', { name: 'Frequency', exact: true });
  for (const key of ['ArrowUp', 'Shift+ArrowUp', 'ArrowDown', 'ArrowDown']) await field.press(key);
  expect(await frequency()).toBe(220 + 10 + 100 - 20);
  expect(await field.inputValue()).toBe('310');
});

test('the keyboard goes from a box to the inspector and back', async () => {
  await page.locator('[data-node-id=tone] .header').click();
  await page.keyboard.press('Shift+I');
  await page.keyboard.press('Tab');
  await inspector.locator('.back:focus').waitFor();
  await inspector.getByRole('textbox', { name: 'Frequency' }).fill('999');
  await page.keyboard.press('Escape');
  await page.locator('[data-node-id=tone]:focus').waitFor();
  expect(await frequency()).toBe(220);
});

test('text half typed for one node does not land on the next', async () => {
  await select('tone');
  await inspector.getByRole('textbox', { name: 'Label' }).fill('Drone');
  await page.locator('[data-node-id=out] .header').click();
  await inspector.getByText('Sends sound to the speakers').waitFor();
  expect((await nodeIn(page, 'out')).label).toBeUndefined();
  expect((await nodeIn(page, 'tone')).label).toBe('Drone');
});

test('a chosen file becomes the recording, and one that is not sound changes nothing', async () => {
  const patch = patchOf({ player: 'player~' });
  await openIn(page, patch);
  await select('player');
  const choose = async (name, bytes) => {
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      button(inspector, 'Choose a file…').click(),
    ]);
    await chooser.setFiles({ name, mimeType: 'audio/wav', buffer: Buffer.from(bytes) });
  };
  await choose('notes.wav', 'Not a sound at all.');
  await page.getByRole('alert').getByText('notes.wav').waitFor();
  await button(page, 'Dismiss').click();
  expect(await patchIn(page)).toEqual(patch);
  await choose('hum.wav', writeWav({ sampleRate: 8000, channels: [sine(200, 0.5, 8000)] }, 16));
  await expect.poll(async () => (await nodeIn(page, 'player')).params?.sound).toMatch(/hum\.wav$/);
});

test('the palette finds a node, and adds it by key and by drag', async () => {
  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('searchbox', { name: 'Search the nodes' }).fill('scope');
  await page.keyboard.press('Enter');
  await page
    .getByRole('button', { name: /^scope~/ })
    .dragTo(page.getByRole('main'), { targetPosition: { x: 200, y: 40 } });
  expect((await patchIn(page)).nodes.slice(5).map(({ type }) => type)).toEqual(['scope~', 'scope~']);
  await button(page, 'Close the panel').click();
});

test('a job is cancelled and tried again, and its bars are drawn in one step of undo', async () => {
  const patch = patchOf({ curve: 'sketch' });
  // A worker that is never given its job stays at work for as long as the test needs.
  await page.evaluate(() => {
    window.post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = () => {};
  });
  await openIn(page, patch);
  await button(page, 'Cancel').click();
  await page.evaluate(() => {
    Worker.prototype.postMessage = window.post;
  });
  await button(page, '1 problem').waitFor();
  await button(page.getByRole('main'), 'Try again').click();
  await page.waitForFunction(() => window.timbrel.player.resolver.statusOf('curve')?.state === 'ready');

  const { x, y, width, height } = await page.locator('tb-bars').getByRole('slider').boundingBox();
  await page.mouse.move(x + 2, y + height - 2);
  await page.mouse.down();
  await page.mouse.move(x + width - 2, y + 2);
  await page.mouse.up();
  const [drawn] = Object.values((await nodeIn(page, 'curve')).params);
  expect(drawn.every((value, i) => i === 0 || value > drawn[i - 1])).toBe(true);
  await button(page, 'Undo').click();
  expect(await patchIn(page)).toEqual(patch);
});

test('a pad moves both of its numbers, by pointer and by key', async () => {
  await openIn(page, patchOf({ pad: 'pad' }));
  await button(page, 'Perform').click();
  const pad = page.locator('tb-pad').getByRole('slider');

  await page.locator('tb-pad .field[style*=width]').waitFor();
  const { width, height } = await pad.boundingBox();
  await pad.click({ position: { x: 0.25 * width, y: 0.2 * height } });
  await page.keyboard.press('Shift+ArrowRight');
  const { params } = await nodeIn(page, 'pad');
  expect(params).toEqual({ x: expect.closeTo(0.35, 1), y: expect.closeTo(0.8, 1) });
});

test('presets are stored, recalled and glided between', async () => {
  for (const [name, pitch] of [
    ['Low', '200'],
    ['High', '800'],
  ]) {
    await typeInto(inspector, 'Pitch', pitch);
    await button(inspector, 'Store a preset').click();
    await typeInto(inspector, 'Preset name', name);
  }
  expect((await patchIn(page)).presets[0]).toEqual({ name: 'Low', values: { pitch: 200, amount: 0 } });
  await pressPlay(page);
  await button(inspector, 'Low').click();
  await expect.poll(async () => Math.abs(cents(await pitchHeard(page), 200))).toBeLessThan(2);

  await inspector.getByRole('combobox', { name: 'Glide' }).selectOption('30');
  await button(inspector, 'High').click();
  expect(await frequency()).toBe(800);
  const [sooner, later] = [await pitchHeard(page), await pitchHeard(page)];
  expect(sooner).toBeGreaterThan(200);
  expect(later).toBeGreaterThan(sooner);
  expect(later).toBeLessThan(790);
});

test('a plot is enlarged, frozen, read and saved', async () => {
  await pressPlay(page);
  await button(page, 'Perform').click();
  await pitchHeard(page);
  await button(page, 'Enlarge the plot').click();
  const viewer = page.locator('tb-plot-viewer');
  await button(viewer, 'Freeze').click();
  await page.evaluate(() => window.timbrel.player.stop());
  const saved = async (name) => {
    const [download] = await Promise.all([page.waitForEvent('download'), button(viewer, name).click()]);
    return readFileSync(await download.path());
  };
  const [heading, ...lines] = String(await saved('Save CSV'))
    .trim()
    .split('\n');
  expect(heading).toBe('Layer,Frequency (Hz),Level (dB)');
  const [[, loudest]] = lines.map((line) => line.split(',').map(Number)).sort((a, b) => b[2] - a[2]);
  expect(Math.abs(loudest - 220)).toBeLessThan(24);
  expect((await saved('Save PNG')).toString('latin1', 1, 4)).toBe('PNG');
  await viewer.locator('tb-plot').hover();
  await viewer.getByText(/Spectrum: Frequency [\d.]+ Hz, Level −[\d.]+ dB/).waitFor();
  expect(await seriousFindings(page)).toEqual([]);
  await page.keyboard.press('Escape');
  await viewer.waitFor({ state: 'detached' });
});

test('on a phone the perform view opens first, fits, and plays from its keys', async () => {
  const phone = await app.open({ viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });
  await openIn(phone, INSTRUMENT);
  await phone.getByRole('heading', { name: 'Tone' }).waitFor();
  expect(await phone.locator('tb-canvas').count()).toBe(0);
  expect(await phone.locator('tb-live-plot').count()).toBe(1);
  const overflow = (element) => element.scrollWidth - innerWidth;
  for (const part of ['tb-toolbar', 'tb-perform'])
    expect(await phone.locator(part).evaluate(overflow)).toBe(0);
  await phone.getByRole('slider', { name: 'Amount' }).tap({ position: { x: 250, y: 15 } });
  expect((await nodeIn(phone, 'amount')).params.value).toBeGreaterThan(6);

  await phone.locator('tb-keys [data-step="4"]').tap();
  await phone.waitForFunction(() => window.timbrel.player.isPlaying);
  await phone.evaluate(() => window.timbrel.player.probe('keys.notes'));
  const lastNote = () =>
    phone.evaluate(async () => (await window.timbrel.player.snapshot([])).probe?.caption);
  await phone.keyboard.press('x');
  await phone.keyboard.down('h');
  await expect.poll(lastNote).toMatch(/^on, key 81/);
  await phone.keyboard.up('h');
  await expect.poll(lastNote).toMatch(/^off, key 81/);
  expect(await seriousFindings(phone)).toEqual([]);
  await phone.context().close();
});

test.each(['dark', 'light'])('axe finds nothing serious in the %s theme', async (theme) => {
  await button(page, theme === 'dark' ? 'Dark theme' : 'Light theme').click();
  const findings = [];
  const check = async () => findings.push(...(await seriousFindings(page)));
  await button(inspector, 'Settings of Pitch').click();
  await button(page, 'Microphone').click();
  await check();
  await button(page, 'Dismiss').click();
  await select('view');
  await button(page, 'Nodes').click();
  await page.getByRole('menuitem', { name: 'Edit' }).click();
  await check();
  await page.keyboard.press('Escape');
  await button(page, 'Nodes').click();
  await button(page, 'Perform').click();
  await check();
  await chooseFromMenu(page, 'Help', theme === 'dark' ? 'About Timbrel' : 'Keyboard shortcuts');
  await page.getByRole('dialog').waitFor();
  await check();
  await button(page, 'Close').click();
  expect(findings).toEqual([]);
});
