// One user's way through thesis/train, in order, on one page.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { readAsset } from '../../src/formats/assets.ts';
import { listen, startApp } from '../support/app.ts';
import { downloaded, dropOnPage, expectText, runCommand, stateOf, wavOf } from '../support/files.ts';
import { button, nodeIn, typeInto } from '../support/instrument.ts';
import { cents, harmonicTone, peak, strongestFrequency, whiteNoise } from '../support/signals.ts';

const SUNG = 302;
const RATE = 22050;
const note = (pitch, seconds = 0.6) => harmonicTone(pitch, [0.2, 0.1, 0.07, 0.05, 0.04, 0.03], seconds, RATE);

const folder = mkdtempSync(join(tmpdir(), 'timbrel-'));
let app;
let page;
beforeAll(async () => {
  const microphone = join(folder, 'voice.wav');
  writeFileSync(microphone, wavOf(note(SUNG, 10), RATE));
  app = await startApp({ microphone });
  page = await app.open({ address: `${app.url}#patch=thesis/train` });
  await runCommand(page, 'view.perform');
  // Choosing the number takes most of the time, and is tested without a browser.
  await typeInto(page, 'Clusters (0: auto)', '4');
});
afterEach(() => expect(page.errors).toEqual([]));
afterAll(async () => {
  await app.close();
  rmSync(folder, { recursive: true });
});

const recordings = async () => (await nodeIn(page, 'dataset')).params.sounds ?? [];
const captionOf = (id) =>
  page.evaluate(
    (node) => Object.values(window.timbrel.player.resolver.statusOf(node)?.plots ?? {})[0]?.caption ?? '',
    id,
  );
const finishing = () => page.getByRole('button', { name: /^Finish · [1-9]/ });

test('Record opens the microphone, hushes the speakers, and loses no take, even to Stop', async () => {
  await button(page, 'Record').click();
  await finishing().waitFor();
  expect(peak((await listen(page)).samples)).toBe(0);
  await finishing().click();
  await expect.poll(recordings).toHaveLength(1);
  await expect.poll(() => captionOf('dataset')).toBe('Missing: higher and lower notes');

  for (const side of ['a', 'b']) {
    await page.getByRole('combobox', { name: 'Hear' }).selectOption(side);
    await expect
      .poll(async () => {
        const { samples, sampleRate } = await listen(page);
        return Math.abs(cents(strongestFrequency(samples, sampleRate), SUNG));
      })
      .toBeLessThan(10);
  }

  await button(page, 'Record').click();
  await finishing().waitFor();
  await button(page, 'Stop').click();
  await expect.poll(recordings).toHaveLength(2);
});

test('a dropped folder joins the takes, with its three warnings, and the clusters move until cancelled', async () => {
  const [fifth, room] = [note(330), whiteNoise(RATE, 0.05)];
  const files = {
    'loud.wav': note(200).map((x) => Math.max(-1, Math.min(1, 6 * x))),
    'more/noisy.wav': room.map((x, i) => x + (fifth[i] ?? 0)),
    'more/duet.wav': note(440).map((x, i) => x + fifth[i]),
  };
  mkdirSync(join(folder, 'takes/more'), { recursive: true });
  for (const [name, samples] of Object.entries(files))
    writeFileSync(join(folder, 'takes', name), wavOf(samples, RATE));

  // The page presses Cancel itself, at the second picture, so that no machine is too fast for the test.
  await page.evaluate(() => {
    const { player, workspace } = window.timbrel;
    const pictures = new Set();
    const stop = player.subscribe(() => {
      const { state, plots } = player.resolver.statusOf('learn') ?? {};
      const isFolder = workspace.patch.nodes.find(({ id }) => id === 'dataset').params.sounds.length === 5;
      if (isFolder && state === 'working' && plots) pictures.add(String(plots.clusters.layers[1].left));
      if (pictures.size < 2) return;
      stop();
      const inside = (root, ...selectors) =>
        selectors.length === 0
          ? root
          : [...root.shadowRoot.querySelectorAll(selectors[0])].map((found) =>
              inside(found, ...selectors.slice(1)),
            );
      const parts = ['tb-perform', 'tb-work', 'tb-node-status', '[aria-label=Cancel]'];
      inside(document.querySelector('tb-app'), ...parts)
        .flat(4)[0]
        .click();
    });
  });
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [join(folder, 'takes')], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 700, y: 100, data });

  for (const warning of ['"loud" clips', '"noisy" has noise', '"duet" seems to hold more than one note'])
    await page.getByText(warning).waitFor({ state: 'attached' });
  await expectText(page, 'It was cancelled');
  await button(page, 'Try again').click();
  await expect.poll(() => captionOf('learn')).toMatch(/clusters · error \d+\.\d dB on unseen moments/);
});

test('the model goes to the library and out as a file', async () => {
  await button(page, 'Keep in library').click();
  await button(page, 'Keep').click();
  await expectText(page, '"My instrument" is in the library');
  expect(await page.evaluate(() => window.timbrel.assets.choices('model'))).toContainEqual(
    expect.objectContaining({ title: 'My instrument', origin: 'library' }),
  );
  const { name, bytes } = await downloaded(page, () => button(page, 'Export').click());
  expect(name).toBe('My instrument.model.json');
  const { levels } = await readAsset(bytes, 'model', name);
  expect(await captionOf('learn')).toMatch(`${levels.clusters.length} clusters`);
});

test('two dropped tables become a model of their own', async () => {
  await runCommand(page, 'view.perform');
  const column = (name, of) => [name, ...Array.from({ length: 200 }, (_, i) => of(i / 40))].join('\n');
  await dropOnPage(page, { 'inputs.csv': column('x', (x) => x), 'outputs.csv': column('y', Math.sin) });
  await expect.poll(() => stateOf(page, 'cwm-model')).toBe('ready');
  expect(await captionOf('cwm-model')).toMatch(/error [0-4]% on unseen rows/);
});
