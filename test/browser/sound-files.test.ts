import { afterAll, beforeAll, expect, test } from 'vitest';
import { writeLink } from '../../src/patch/link.ts';
import { patchIn, startApp } from '../support/app.ts';
import { dropOnPage, expectText, openLight, PLAIN, runCommand } from '../support/files.ts';
import { rms } from '../support/signals.ts';
import { OWN_SAMPLES, readSoundFile, soundSample, toneError } from '../support/sound-files.ts';

let app;
let page;
beforeAll(async () => {
  app = await startApp();
  page = await openLight(app);
});
afterAll(() => app.close());

const base64 = (array) => Buffer.from(array.buffer).toString('base64');

/** The file as the editor's library gives it to a node, with each channel in base64. */
const inEditor = (name) =>
  page.evaluate(
    async (encoded) => {
      const { assets } = window.timbrel;
      const bytes = Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0));
      const { asset } = await assets.load(await assets.addUnread('Zoë #1.txt', bytes), 'sound');
      const pack = ({ buffer }) =>
        btoa(Array.from(new Uint8Array(buffer), (byte) => String.fromCharCode(byte)).join(''));
      return { sampleRate: asset.sampleRate, channels: asset.channels.map(pack) };
    },
    base64(soundSample(name)),
  );

test('the editor gets the very samples that Node does', async () => {
  for (const [name] of OWN_SAMPLES) {
    const { sampleRate, channels } = await readSoundFile(soundSample(name));
    expect(await inEditor(name), name).toEqual({ sampleRate, channels: channels.map(base64) });
  }
});

/** Some builds of Chromium have no AAC. */
const hasAac = () => page.evaluate(() => new Audio().canPlayType('audio/mp4; codecs=mp4a.40.2'));
const unpack = (text) => new Float32Array(new Uint8Array(Buffer.from(text, 'base64')).buffer);

test("the browser's own decoder reads M4A, at the file's rate", async () => {
  if (!(await hasAac())) return expect(inEditor('aac.m4a')).rejects.toThrow('convert it to WAV or FLAC');
  const { sampleRate, channels } = await inEditor('aac.m4a');
  expect(sampleRate).toBe(16000);
  expect(toneError({ sampleRate, channels: channels.map(unpack) }, 0.5)).toBeLessThan(-20);
});

test('HE-AAC keeps the top octave that its header leaves out', async () => {
  if (!(await hasAac())) return expect(inEditor('he-aac.aac')).rejects.toThrow('convert it to WAV or FLAC');
  const { sampleRate, channels } = await inEditor('he-aac.aac');
  expect(sampleRate).toBe(44100);
  // For even noise up to 17 kHz, the steps between samples are 1.2 times as large as the samples. Up to 11 kHz, 0.85.
  const samples = unpack(channels[0]);
  expect(rms(samples.slice(1).map((sample, i) => sample - samples[i]))).toBeGreaterThan(rms(samples));
});

test('a patch finds a dropped file whose name differs only in case', async () => {
  const tab = await openLight(app);
  const player = { ...PLAIN.nodes[0], params: { sound: 'Takes\\One.WAV' } };
  const patch = JSON.stringify({ timbrel: 1, ...PLAIN, nodes: [player, PLAIN.nodes[1]], controls: [] });
  await dropOnPage(tab, { 'p.timbrel.json': patch, 'one.wav': soundSample('s16le.wav') });
  await expect.poll(async () => (await patchIn(tab)).nodes[0].params?.sound).toMatch(/^library.*one.wav$/);
  await tab.context().close();
});

test('a link opens after a chat program has escaped its # and added to its end', async () => {
  const { code } = writeLink({ patch: PLAIN, files: new Map() });
  const tab = await app.open({ address: `${app.url}%23link%3D${code}”?utm_source=x` });
  expect((await patchIn(tab)).title).toBe('Plain');
  await tab.context().close();
});

test('a dropped WebM that is cut off comes with a warning, and a hopeless file with a cure', async () => {
  await dropOnPage(page, { 'memo.webm': soundSample('opus.webm').subarray(0, 3000) });
  await expectText(page, '"memo.webm": It is cut off');
  await dropOnPage(page, { 'memo.m4a': soundSample('aac.m4a').subarray(0, 200) });
  await expectText(page, 'convert it to WAV or FLAC');
  expect(page.errors).toEqual([]);
});

test('About leads to the licences of what ships', async () => {
  await runCommand(page, 'help.about');
  const link = await page.getByRole('link', { name: /licences of all that ships/ }).getAttribute('href');
  const text = await (await fetch(new URL(link, app.url))).text();
  for (const line of [/^lit \S+ +BSD-3-Clause$/m, /inter \S+ +OFL-1.1$/m, /^Factory recordings +CC-BY-3.0$/m])
    expect(text).toMatch(line);
});
