// The editor's main flows, heard at the sound card.
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { openIn, patchIn } from '../support/app.ts';
import { cablesIn, placed } from '../support/canvas.ts';
import { drop, runCommand, soundOf, untilStored, wavOf } from '../support/files.ts';
import { INSTRUMENT, nodeIn } from '../support/instrument.ts';
import { patchOf, render } from '../support/patches.ts';
import { cents, errorDb, harmonicTone, rms, strongestFrequency } from '../support/signals.ts';
import { drag, expectText, find, press, startFirefox, typeInto, until, withControl } from './firefox.ts';
import { SUNG, startSoundCard } from './sound-card.ts';

const LIGHT = '#patch=help/gain';

let card;
let app;
beforeAll(async () => {
  card = await startSoundCard();
  app = await startFirefox(card.env);
});
afterEach(async () => expect(await app.closePages()).toEqual([]));
afterAll(async () => {
  await app?.close();
  await card?.close();
});

async function sing(page) {
  await press(page, 'Microphone');
  await expectText(page, 'Listening');
}

const dropOnPage = async (page, files) => drop(await find(page, 'tb-canvas'), files);

async function bounced(page, seconds = '') {
  await runCommand(page, 'file.bounce');
  await (await find(page, 'select', 'Format')).select('32');
  return (await app.downloaded(() => typeInto(page, 'Length in seconds', seconds))).bytes;
}

const hears = (pitch, device = 'speakers') =>
  expect
    .poll(async () => {
      const { samples, sampleRate } = await card.listenTo(device);
      const heard = strongestFrequency(samples, sampleRate, pitch / 3, pitch * 1.5);
      return rms(samples) > 0.003 ? Math.abs(cents(heard, pitch)) : Infinity;
    })
    .toBeLessThan(5);

const level = async () => rms((await card.listenTo('speakers')).samples);

test('the first patch plays, and stops', async () => {
  const page = await app.open();
  expect(await level()).toBe(0);
  await press(page, 'Play');
  await expect.poll(level).toBeGreaterThan(0.01);
  if (process.env.TIMBREL_SCREENSHOT) await page.screenshot({ path: process.env.TIMBREL_SCREENSHOT });
  expect(await page.evaluate(() => window.timbrel.player.allFaults)).toEqual([]);
  await press(page, 'Stop');
  await expect.poll(level).toBe(0);
});

test('a microphone at another rate drives the first patch, is unplugged, and comes back', async () => {
  const page = await app.open();
  // An octave up, the pitch can only have come through the analyser and the synthesiser.
  await typeInto(page, 'Transpose', '12');
  await sing(page);
  await hears(2 * SUNG);
  card.unplug('microphone');
  onTestFinished(() => card.plug('microphone'));
  await expectText(page, 'The microphone was unplugged');
  card.plug('microphone');
  await press(page, 'Open it again');
  await expectText(page, 'Listening');
  await hears(2 * SUNG);
});

test('the sound follows headphones in and out, and says so', async () => {
  const page = await app.open();
  // A page learns the names of the outputs only once it may use the microphone.
  await sing(page);
  await hears(SUNG);
  card.plug('headphones');
  await expectText(page, 'moved to another output device');
  await hears(SUNG, 'headphones');
  card.unplug('headphones');
  await hears(SUNG);
});

test('a crashed worklet is started again', async () => {
  const page = await app.open(LIGHT);
  await openIn(page, INSTRUMENT);
  await press(page, 'Play');
  await hears(220);
  await page.evaluate(() => window.timbrel.player.output.port.postMessage({ type: 'load' }));
  await expectText(page, 'crashed and was started again');
  await hears(220);
  expect(await app.closePages()).toEqual([expect.stringContaining('TypeError')]);
});

test('a node is typed, wired, moved and set while it plays; undo works, and a reload keeps the patch', async () => {
  const page = await app.open(LIGHT);
  await openIn(page, { ...placed(patchOf({ out: 'output~' }), { out: [0, 0] }), title: 'Mine' });
  await press(page, 'Play');
  const { x, y } = await (await find(page, 'tb-canvas')).boundingBox();
  await page.mouse.click(x + 100, y + 150, { count: 2 });
  await find(page, 'input:focus');
  await page.keyboard.type('osc~ 330\n');
  await drag(page, await find(page, '[data-address="osc.out"]'), await find(page, '[data-address="out.in"]'));
  expect(await cablesIn(page)).toEqual(['osc.out out.in']);
  await hears(330);
  const title = () => find(page, '[data-node-id] *', '^osc~$');
  const before = await nodeIn(page, 'osc');
  await drag(page, await title(), { x: x + 200, y: y + 500 });
  expect((await nodeIn(page, 'osc')).y).toBeGreaterThan(before.y + 100);
  await typeInto(page, '[Ff]requency', '495');
  await hears(495);
  await (await title()).click();
  await withControl(page, 'z');
  await hears(330);
  const patch = await patchIn(page);
  await untilStored(page, patch);
  await page.reload();
  await until(page, () => window.timbrel?.workspace.opened > 0);
  expect(await patchIn(page)).toEqual(patch);
});

test('boxes are copied and pasted with the keys, and a take outlives a reload', async () => {
  const page = await app.open(LIGHT);
  const studio = patchOf({ tone: 'osc~', tape: 'recorder~' }, ['tone.out tape.in']);
  await openIn(page, placed(studio, { tone: [0, 0], tape: [290, 0] }));
  await (await find(page, '[data-node-id] *', '^osc~$')).click();
  for (const key of ['c', 'v']) await withControl(page, key);
  await expect.poll(async () => (await patchIn(page)).nodes.length).toBe(3);
  await press(page, 'Press');
  await expectText(page, 'Finish · 2 s');
  await page.reload();
  await expectText(page, 'was still being recorded when its page closed');
  expect((await nodeIn(page, 'tape')).params.take).toMatch(/tape .*\.wav$/);
});

test('a dropped recording is played, and arrives whole by a saved file and by a link', async () => {
  const page = await app.open();
  await dropOnPage(page, { 'my voice é.wav': wavOf(harmonicTone(247, [0.3, 0.1], 2, 8000), 8000) });
  await expect.poll(async () => (await nodeIn(page, 'player')).params.sound).toContain('my voice é');
  await typeInto(page, 'Transpose', '12');
  await press(page, 'Play');
  await hears(494);
  await press(page, 'Stop');
  const original = await bounced(page);
  expect(rms(soundOf(original).channels[0])).toBeGreaterThan(0.01);

  const { name, bytes } = await app.downloaded(() => withControl(page, 's'));
  const reopened = await app.open(LIGHT);
  await dropOnPage(reopened, { [name]: bytes });
  await expect.poll(() => patchIn(reopened)).toEqual(await patchIn(page));
  expect((await bounced(reopened)).equals(original)).toBe(true);

  await page.bringToFront();
  await runCommand(page, 'file.share');
  const address = await (await find(page, 'input', '^Link$')).evaluate((field) => field.value);
  const linked = await app.open(address);
  expect((await bounced(linked)).equals(original)).toBe(true);
});

test('a model is trained on a dropped take, and plays the microphone', async () => {
  const page = await app.open(LIGHT);
  const nodes = {
    mic: 'microphone~',
    hear: 'analyzer~',
    predict: 'cwm-predict',
    sines: 'sinusoids~',
    out: 'output~',
    data: ['dataset', { sounds: [], partials: 8 }],
    learn: ['cwm-model', { clusters: 2, iterations: 5 }],
  };
  const cables = [
    'mic.out hear.in',
    'hear.features predict.features',
    'predict.partials sines.partials',
    'sines.out out.in',
    'data.dataset learn.datasets',
    'learn.model predict.model',
  ];
  const places = Object.keys(nodes).map((id, i) => [id, [290 * (i % 4), 300 * Math.floor(i / 4)]]);
  await openIn(page, placed(patchOf(nodes, cables), Object.fromEntries(places)));
  // The microphone gives a pure tone, so a strong third partial can only have been learnt.
  const take = [262, 294, 330].flatMap((pitch) => [...harmonicTone(pitch, [0.1, 0.05, 0.4], 0.5, 22050)]);
  await drop(await find(page, '[data-node-id="data"]'), {
    'take.wav': wavOf(Float32Array.from(take), 22050),
  });
  await until(page, () => window.timbrel.player.resolver.results.has('learn.model'));
  await sing(page);
  await hears(3 * SUNG);
});

test("a bounce matches Node's render to −80 dB", async () => {
  const page = await app.open();
  const { left } = await render('thesis/cross-synthesis', { duration: 2 });
  expect(errorDb(soundOf(await bounced(page, 2)).channels[0], left)).toBeLessThan(-80);
});

test('with WebAssembly and Web MIDI switched off, the editor opens, says so, and plays what it can', async () => {
  const preferences = { 'javascript.options.wasm': false, 'dom.webmidi.enabled': false };
  const locked = await startFirefox(card.env, preferences);
  onTestFinished(() => locked.close());
  const page = await locked.open();
  await expectText(page, 'WebAssembly is switched off');
  await press(page, 'Connect MIDI');
  await expectText(page, 'This browser has no Web MIDI');
  await openIn(page, INSTRUMENT);
  await press(page, 'Play');
  await hears(220);
});
