import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { readAsset } from '../../src/formats/assets.ts';
import { readBundle } from '../../src/patch/bundle.ts';
import { openIn, patchIn, startApp } from '../support/app.ts';
import { seriousFindings } from '../support/axe.ts';
import { boxIn, placed, show } from '../support/canvas.ts';
import { folderWith } from '../support/command.ts';
import {
  bounced,
  downloaded,
  drop,
  dropOnPage,
  expectText,
  newTab,
  openLight,
  PLAIN,
  runCommand,
  saved,
  soundOf,
  stateOf,
  untilOpen,
  wavOf,
} from '../support/files.ts';
import { button, chooseFromMenu, nodeIn } from '../support/instrument.ts';
import { patchOf, render } from '../support/patches.ts';
import {
  cents,
  errorDb,
  harmonicTone,
  peak,
  rms,
  roughness,
  strongestFrequency,
  whiteNoise,
} from '../support/signals.ts';

let app;
beforeAll(async () => {
  app = await startApp();
});
afterEach(() => Promise.all(app.browser.contexts().map((context) => context.close())));
afterAll(() => app.close());

const linkIn = (page) => page.getByRole('textbox', { name: 'Link', exact: true }).inputValue();

test('the worklet, the bounce and Node render the cross-synthesis patch alike, to −80 dB', async () => {
  const page = await app.open();
  const { left, sampleRate } = await render('thesis/cross-synthesis', { duration: 2 });
  expect(rms(left)).toBeGreaterThan(0.01);
  const [bounce] = soundOf(await bounced(page, 2)).channels;
  expect(bounce).toHaveLength(left.length);
  expect(errorDb(bounce, left)).toBeLessThan(-80);

  // The editor's own player, on a context that does not wait for a sound card.
  const played = await page.evaluate(async (rate) => {
    window.AudioContext = class extends OfflineAudioContext {
      constructor() {
        super(2, 2 * rate, rate);
      }
    };
    const { player } = window.timbrel;
    await player.resolver.resolve(player.graph);
    await player.play();
    return [...(await player.context.startRendering()).getChannelData(0)];
  }, sampleRate);
  const live = await render('thesis/cross-synthesis', { duration: 2, keepLatency: true });
  expect(errorDb(played, live.left)).toBeLessThan(-80);
});

test("a patch with the user's recording and trained model arrives whole, and its model fits in a link", async () => {
  const take = Float32Array.from(
    [220, 277, 330].flatMap((pitch) => [...harmonicTone(pitch, [0.3, 0.1, 0.15], 0.4, 22050)]),
  );
  const nodes = {
    player: ['player~', { sound: '' }],
    hear: 'analyzer~',
    predict: 'cwm-predict',
    sines: 'sinusoids~',
    out: 'output~',
  };
  const cables = [
    'player.out hear.in',
    'hear.features predict.features',
    'predict.partials sines.partials',
    'sines.out out.in',
  ];
  const training = patchOf(
    {
      ...nodes,
      data: ['dataset', { sounds: [], partials: 8 }],
      learn: ['cwm-model', { clusters: 2, iterations: 5 }],
    },
    [...cables, 'data.dataset learn.datasets', 'learn.model predict.model'],
  );
  const places = {
    player: [0, 0],
    hear: [290, 0],
    predict: [580, 0],
    sines: [870, 0],
    out: [870, 300],
    data: [0, 300],
    learn: [290, 300],
  };
  const page = await openLight(app);
  await show(page, { ...placed(training, places), title: 'My voice' });
  for (const id of ['player', 'data']) await drop(boxIn(page, id), { 'take.wav': wavOf(take, 22050) });
  await expect.poll(() => stateOf(page, 'data')).toBe('ready');
  await expect
    .poll(() => page.evaluate(() => window.timbrel.player.resolver.results.has('learn.model')))
    .toBe(true);
  const original = await bounced(page);
  expect(rms(soundOf(original).channels[0])).toBeGreaterThan(0.01);
  const bundle = await saved(page);
  expect(bundle.name).toBe('My voice.timbrel.zip');

  const fresh = await openLight(app);
  await dropOnPage(fresh, { [bundle.name]: bundle.bytes });
  await expect.poll(() => patchIn(fresh)).toEqual(await patchIn(page));
  expect((await bounced(fresh)).equals(original)).toBe(true);
  const { bytes } = folderWith({ 'gift.zip': bundle.bytes }).run(
    'render',
    'gift.zip',
    '-o',
    '-',
    '--bits',
    '32',
  );
  expect(errorDb(soundOf(bytes).channels[0], soundOf(original).channels[0])).toBeLessThan(-80);

  await page.evaluate(() => window.timbrel.workspace.select(['learn']));
  const inspector = page.locator('tb-inspector');
  const exported = await downloaded(page, () => button(inspector, 'Export').click());
  expect((await readAsset(exported.bytes, 'model', exported.name)).kind).toBe('model');
  await button(inspector, 'Keep in library').click();
  await button(page, 'Keep').click();
  await button(page, 'Library').click();
  await page.evaluate(() =>
    window.timbrel.workspace.edit((patch) => ({
      ...patch,
      nodes: patch.nodes.slice(0, 5),
      cables: patch.cables.slice(0, 4),
    })),
  );
  await page.evaluate(() => window.timbrel.workspace.select(['predict']));
  await button(page, 'Use My voice model').click();
  await runCommand(page, 'file.share');
  await expectText(page, /holds the patch, with .*"My voice model.model.json"/);

  const linked = await app.open({ address: await linkIn(page) });
  expect(await patchIn(linked)).toEqual(await patchIn(page));
  expect((await bounced(linked)).equals(original)).toBe(true);
});

test('a link that cannot hold everything says so and offers the bundle; embedded, it performs and waits', async () => {
  const page = await openLight(app);
  await openIn(page, PLAIN);
  await dropOnPage(page, { 'long.wav': wavOf(whiteNoise(60_000)) });
  await expect.poll(async () => (await nodeIn(page, 'player')).params.sound).not.toBe('');
  await chooseFromMenu(page, 'File', 'Share…');
  await expectText(page, 'A link has no room for "long.wav"');
  expect(await seriousFindings(page)).toEqual([]);
  expect(
    readBundle((await downloaded(page, () => button(page, 'Save bundle').click())).bytes).files.size,
  ).toBe(1);
  const [link, embed] = [
    await linkIn(page),
    await page.getByRole('textbox', { name: 'Embed code' }).inputValue(),
  ];

  const blog = createServer((_, response) =>
    response.writeHead(200, { 'Content-Type': 'text/html' }).end(embed),
  ).listen(0, '127.0.0.1');
  onTestFinished(() => void blog.close());
  await once(blog, 'listening');
  const reader = await (await app.browser.newContext()).newPage();
  await reader.goto(`http://127.0.0.1:${blog.address().port}/`);
  const frame = reader.frames()[1];
  await untilOpen(frame);
  await frame.locator('tb-perform').waitFor();
  expect(await patchIn(frame)).toEqual(await patchIn(page));
  expect(await frame.evaluate(() => window.timbrel.player.context)).toBeUndefined();

  const cut = await newTab(page.context(), link.slice(0, -12));
  await expectText(cut, 'This link is cut short');
  expect((await patchIn(cut)).title).toBe('Plain');
});

test('a bounce shows its progress and can be cancelled, and what is played can be recorded', async () => {
  const page = await openLight(app);
  await openIn(page, patchOf({ tone: ['osc~', { frequency: 330 }], out: 'output~' }, ['tone.out out.in']));
  await runCommand(page, 'file.bounce');
  await page.getByLabel('Length in seconds').fill('3600');
  await page.getByLabel('Sample rate').selectOption('96000');
  await button(page, 'Bounce').click();
  await expectText(page, /Rendering \d+%/);
  await button(page, 'Cancel').click();
  await expect.poll(() => page.workers()).toEqual([]);
  await page.keyboard.press('Escape');

  await chooseFromMenu(page, 'Sound', 'Record what is played');
  await expectText(page, /Stop recording (?!0:00)/);
  const { bytes } = await downloaded(page, () =>
    page.getByRole('button', { name: /^Stop recording/ }).click(),
  );
  const { channels, sampleRate } = soundOf(bytes);
  const steady = channels[1].subarray(sampleRate / 10);
  expect(Math.abs(cents(strongestFrequency(steady.subarray(0, 32768), sampleRate), 330))).toBeLessThan(1);
  // A lost or repeated block would be a jump far beyond the sine's own curve.
  expect(roughness(steady)).toBeLessThan(1.1 * peak(steady) * ((2 * Math.PI * 330) / sampleRate) ** 2);
  await button(page, 'Keep in library').click();
  await expect
    .poll(() => page.evaluate(async () => (await window.timbrel.assets.files.list()).length))
    .toBe(1);
});
