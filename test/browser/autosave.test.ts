import { readFileSync } from 'node:fs';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { openPatch } from '../../src/node/patch-files.ts';
import { readBundle } from '../../src/patch/bundle.ts';
import { printPatch } from '../../src/patch/text.ts';
import { SAMPLE } from '../patch/sample.ts';
import { openIn, patchIn, startApp } from '../support/app.ts';
import {
  change,
  crashAndReopen,
  dropOnPage,
  entriesIn,
  expectText,
  newTab,
  openLight,
  PLAIN,
  runCommand,
  saved,
  soundOf,
  storedPatches,
  toneFile,
  untilOpen,
  untilStored,
} from '../support/files.ts';
import { button, nodeIn } from '../support/instrument.ts';

let app;
beforeAll(async () => {
  app = await startApp();
});
afterEach(() => Promise.all(app.browser.contexts().map((context) => context.close())));
afterAll(() => app.close());

test('a first visit opens the cross-synthesis patch, and a killed tab reopens with its edits', async () => {
  const page = await app.open();
  expect(await patchIn(page)).toEqual(openPatch('thesis/cross-synthesis').patch);
  expect(await storedPatches(page)).toEqual([]);
  await page.evaluate(() => {
    navigator.storage.persist = async () => Object.assign(window, { askedToPersist: true });
  });
  await openIn(page, PLAIN);
  // A gesture that never ends, as when the tab dies in the middle of a drag.
  await page.evaluate(() => {
    let step = 0;
    const move = (patch) => ({ ...patch, nodes: patch.nodes.map((node) => ({ ...node, y: step })) });
    setInterval(() => ++step && window.timbrel.workspace.edit(move, { gesture: 'drag' }), 16);
  });
  await expect.poll(async () => (await storedPatches(page))[0]?.nodes[0].y).toBeGreaterThan(10);
  expect(await page.evaluate(() => window.askedToPersist)).toBe(true);
  const reopened = await patchIn(await crashAndReopen(page, app.url));
  expect(reopened.title).toBe('Plain');
  expect(reopened.nodes[0].y).toBeGreaterThan(10);
});

test('neither a reload nor another patch, straight after an edit, loses it', async () => {
  const page = await openLight(app);
  await openIn(page, PLAIN);
  const editThen = (about, leave) =>
    page.evaluate(
      ([text, how]) => {
        const { workspace, commands } = window.timbrel;
        workspace.editWhole((patch) => ({ ...patch, about: text }));
        if (how === 'reload') location.reload();
        else commands.get(how).run();
      },
      [about, leave],
    );
  await Promise.all([page.waitForEvent('load'), editThen('before the reload', 'reload')]);
  await untilOpen(page);
  expect((await patchIn(page)).about).toBe('before the reload');

  await editThen('before the new patch', 'file.new');
  await untilStored(page, { about: 'before the new patch' });
  expect(await storedPatches(page)).toHaveLength(1);

  await page.goto(`${app.url}#patch=thesis/nothing`);
  await expectText(page, 'no shipped patch called "thesis/nothing"');
  await page.goto(`${app.url}#patch=thesis/cross-synthesis`);
  await expect.poll(() => patchIn(page)).toEqual(openPatch('thesis/cross-synthesis').patch);
  await change(page, { about: 'mine now' });
  expect(page.url()).toBe(app.url);
  expect(page.errors).toEqual([]);
});

test('two tabs on one patch both keep their edits, and the later one is told', async () => {
  const first = await openLight(app);
  await openIn(first, PLAIN);
  await change(first, { about: 'shared' });
  await untilStored(first, { about: 'shared' });
  const second = await newTab(first.context(), app.url);
  await change(first, { about: 'from the first' });
  await untilStored(first, { about: 'from the first' });
  await change(second, { about: 'from the second' });

  await expectText(second, '"Plain" was changed in another tab');
  await untilStored(second, { title: 'Plain (copy)', about: 'from the second' });
  await untilStored(second, { title: 'Plain', about: 'from the first' });
  await first.reload();
  await untilOpen(first);
  expect((await patchIn(first)).about).toBe('from the first');
  await button(second, 'Open the other').click();
  await expect.poll(async () => (await patchIn(second)).about).toBe('from the first');
});

function blockStorage() {
  const refuse = () => {
    throw new DOMException('Denied', 'SecurityError');
  };
  IDBFactory.prototype.open = refuse;
  for (const name of ['localStorage', 'sessionStorage']) Object.defineProperty(window, name, { get: refuse });
}

test.each([
  ['blocked', /does not let Timbrel store anything/],
  ['full', /storage is full/],
])('%s storage is reported, and the work can still be switched to and saved', async (trouble, message) => {
  const context = await app.browser.newContext({ serviceWorkers: 'block' });
  if (trouble === 'blocked') await context.addInitScript(blockStorage);
  const page = await context.newPage();
  const session = await context.newCDPSession(page);
  if (trouble === 'full')
    await session.send('Storage.overrideQuotaForOrigin', { origin: new URL(app.url).origin, quotaSize: 1 });
  await page.goto(app.url);
  await untilOpen(page);
  await openIn(page, PLAIN);
  await dropOnPage(page, { 'take.wav': toneFile(300) });
  await expect.poll(async () => (await nodeIn(page, 'player')).params.sound).toMatch(/take.wav$/);
  await expectText(page, message);
  await expectText(page, 'Not kept: save a file');

  await runCommand(page, 'file.new');
  await button(page, 'Library').click();
  await button(page, 'Open Plain').click();
  await expect.poll(async () => (await patchIn(page)).title).toBe('Plain');
  const { files } = readBundle((await saved(page)).bytes);
  expect([...files.values()].map((bytes) => Uint8Array.from(bytes))).toEqual([toneFile(300)]);
});

test('a patch with an unknown node, an unknown parameter and a missing file is saved as it came', async () => {
  const text = printPatch({
    nodes: [
      { id: 'odd', type: 'theremin~', x: 0, y: 200, label: '<img src=x>', params: { aerials: [1, 2] } },
      {
        id: 'player',
        type: 'player~',
        x: 0,
        y: 0,
        params: { sound: 'https://example.invalid/a.wav', wobble: 3 },
      },
      PLAIN.nodes[1],
    ],
    cables: [...PLAIN.cables, { from: 'odd.voice', to: 'out.in' }],
  });
  const page = await openLight(app);
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await dropOnPage(page, {
    'odd.timbrel.json': Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  });
  await expectText(page, 'The sound "a.wav" is not in this browser');
  await expectText(page, '<img src=x>');
  expect(await page.locator('[data-cable-id]').count()).toBe(2);
  const file = await saved(page);
  expect([file.name, String(file.bytes)]).toEqual(['odd.timbrel.json', text]);
  expect(requests.filter((url) => !url.includes(new URL(app.url).host))).toEqual([]);

  await dropOnPage(page, { 'a.wav': toneFile(300) });
  await expect.poll(async () => (await nodeIn(page, 'player')).params.sound).toMatch(/^library\/.*\/a.wav$/);
  expect((await patchIn(page)).nodes).toHaveLength(3);
});

async function pageWithDatabase(dump, now = undefined) {
  const context = await app.browser.newContext({ serviceWorkers: 'block' });
  const page = await context.newPage();
  if (now) await page.clock.setFixedTime(now);
  await page.goto(`${app.url}patch.schema.json`);
  await page.evaluate(async ({ version, stores }) => {
    const request = indexedDB.open('timbrel', version);
    request.onupgradeneeded = () => {
      for (const [name, { keyPath, rows }] of Object.entries(stores)) {
        const store = request.result.createObjectStore(name, { keyPath });
        for (const { key, value, base64 } of rows) {
          store.put(value ?? Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)), key);
        }
      }
    };
    await new Promise((resolve) => request.addEventListener('success', resolve));
    request.result.close();
  }, dump);
  await page.goto(app.url);
  await untilOpen(page);
  return page;
}

test('a database of the first version opens with its patch, recording and earlier version', async () => {
  const page = await pageWithDatabase(
    JSON.parse(readFileSync('test/browser/samples/database-1.json', 'utf8')),
  );
  expect(readBundle(new Uint8Array((await saved(page)).bytes))).toEqual(SAMPLE);
  await runCommand(page, 'file.versions');
  await page.getByRole('button', { name: /^Restore/ }).click();
  await untilStored(page, { title: 'First try' });
  await runCommand(page, 'file.versions');
  await expectText(page, 'Titled "Première pièce"');
});

test('a database of the second version opens with what was renamed, deleted and being recorded', async () => {
  const ARRAYS = { Float32Array, Uint8Array };
  const revive = (_, value) => {
    const [type] = Object.keys(value ?? {});
    return Object.hasOwn(ARRAYS, type) ? ARRAYS[type].from(value[type]) : value;
  };
  const dump = JSON.parse(readFileSync('test/browser/samples/database-2.json', 'utf8'), revive);
  const page = await pageWithDatabase(dump, '2026-01-02');
  await button(page, 'Library').click();
  await button(page, 'Restore Sketch').click();
  await expect
    .poll(async () => (await entriesIn(page)).sort())
    .toEqual([
      'Open Sketch',
      'Open Studio',
      'Restore old bell',
      'Use Bell 3/4',
      'Use Studio 2026-01-01 00.00.02',
      'Use grab 2026-01-01 00.00.01',
      'Use tape 2026-01-01 00.00.00',
    ]);
  const { files } = readBundle(new Uint8Array((await saved(page)).bytes));
  expect(
    [...files].map(([name, bytes]) => [name.split('/')[2], soundOf(bytes).channels[0].length]).sort(),
  ).toEqual([
    ['Bell 3 4.wav', 160],
    ['tape 2026-01-01 00.00.00.wav', 16],
  ]);
});

test('a database from a newer Timbrel says so', async () => {
  const page = await pageWithDatabase({ version: 99, stores: {} });
  expect(await page.getByRole('alert').textContent()).toMatch(
    /library in this browser is from a newer Timbrel/,
  );
});
