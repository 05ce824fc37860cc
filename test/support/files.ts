import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { readWav } from '../../src/formats/sound/wav-reader.ts';
import { writeWav } from '../../src/formats/sound/wav-writer.ts';
import { button } from './instrument.ts';
import { sine } from './signals.ts';

/** A light patch to start on, for tests that are not about the first one. */
export const PLAIN = {
  title: 'Plain',
  nodes: [
    { id: 'player', type: 'player~', x: 0, y: 0, params: { sound: '' } },
    { id: 'out', type: 'output~', x: 290, y: 0 },
  ],
  cables: [{ from: 'player.out', to: 'out.in' }],
  controls: [{ name: 'input', targets: ['player.sound'] }],
};

export const wavOf = (samples, sampleRate = 44100) =>
  writeWav({ kind: 'sound', sampleRate, channels: [samples] }, 16);
export const toneFile = (frequency) => wavOf(sine(frequency, 0.2, 44100));
export const soundOf = (bytes) => readWav(bytes, () => {});

/** A fresh profile that spares itself the work of the first patch. */
export const openLight = (app) => app.open({ address: `${app.url}#patch=help/gain` });

export const untilOpen = (page) => page.waitForFunction(() => window.timbrel?.workspace.opened > 0);

/** Another tab in the same profile. */
export async function newTab(context, address) {
  const page = await context.newPage();
  await page.goto(address);
  await untilOpen(page);
  return page;
}

export const runCommand = (page, id) => page.evaluate((name) => window.timbrel.commands.get(name).run(), id);

export const change = (page, fields) =>
  page.evaluate((more) => window.timbrel.workspace.editWhole((patch) => ({ ...patch, ...more })), fields);

export const expectText = (page, text) => page.getByText(text).first().waitFor();

/** Drops files, given as `{ name: bytes or text }`, on an element. */
export const drop = (target, files) =>
  target.evaluate(
    (element, encoded) => {
      const dataTransfer = new DataTransfer();
      for (const [name, base64] of encoded) {
        dataTransfer.items.add(
          new File([Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))], name),
        );
      }
      const { x, y, width, height } = element.getBoundingClientRect();
      const place = { clientX: x + width / 2, clientY: y + 0.8 * height };
      element.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, composed: true, ...place }));
    },
    Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString('base64')]),
  );

export const dropOnPage = (page, files) => drop(page.locator('tb-canvas'), files);

/** The file that an action hands the user. */
export async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent('download', { timeout: 100_000 }), action()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

export const saved = (page) => downloaded(page, () => page.keyboard.press('Control+s'));

export async function bounced(page, seconds = '') {
  await runCommand(page, 'file.bounce');
  await page.getByLabel('Length in seconds').fill(String(seconds));
  await page.getByLabel('Format').selectOption('32');
  return (await downloaded(page, () => button(page, 'Bounce').click())).bytes;
}

/** The patches as the database has them now. */
export const storedPatches = (page) =>
  page.evaluate(async () => {
    const records = await window.timbrel.assets.database.read((connection) => connection.getAll('patches'));
    return records.map(({ text }) => JSON.parse(text));
  });

export const untilStored = (page, fields) =>
  expect.poll(() => storedPatches(page)).toContainEqual(expect.objectContaining(fields));

export const stateOf = (page, id) =>
  page.evaluate((node) => window.timbrel.player.resolver.statusOf(node)?.state, id);

/** Kills the tab, with no chance to write anything more, and opens the app in a new one. */
export async function crashAndReopen(page, address) {
  const session = await page.context().newCDPSession(page);
  const crashed = page.waitForEvent('crash');
  session.send('Page.crash').catch(() => 'A dead page does not answer.');
  await crashed;
  return newTab(page.context(), address);
}

/** Presses one of the buttons behind an entry of the Library panel. */
export async function actOn(page, title, action) {
  const panel = page.locator('tb-library');
  await button(panel, `More for ${title}`).click();
  await button(panel, action).click();
}

/** The entries of the Library panel, such as "Open Song", from top to bottom. */
export const entriesIn = (page) =>
  page.locator('tb-library .main').evaluateAll((rows) => rows.map((row) => row.ariaLabel));

/** Keeps every file from being read until the result is called. */
export async function holdReading(page) {
  await page.evaluate(() => {
    const { arrayBuffer } = Blob.prototype;
    const { promise, resolve } = Promise.withResolvers();
    window.goOnReading = resolve;
    File.prototype.arrayBuffer = function () {
      return promise.then(() => arrayBuffer.call(this));
    };
  });
  return () => page.evaluate(() => window.goOnReading());
}
