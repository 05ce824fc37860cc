// The library in a page: the docs' examples through a bundler, and the rest with none.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { encodeWav } from '../../src/library/node.ts';
import { printPatch } from '../../src/patch/text.ts';
import { listen, openIn, playFromStart, startApp } from '../support/app.ts';
import { CUE_SHOW } from '../support/cue-show.ts';
import { bounced, soundOf } from '../support/files.ts';
import { nodeIn, pitchHeard } from '../support/instrument.ts';
import { clickToPlay, serveExamples } from '../support/mounting.ts';
import { patchOf, render } from '../support/patches.ts';
import { amplitudeAt, errorDb, rms, sine } from '../support/signals.ts';

const playing = (sound) => patchOf({ player: ['player~', { sound }], out: 'output~' }, ['player.out out.in']);
const toneOf = (pitch) => encodeWav({ sampleRate: 48000, channels: [sine(pitch, 4, 48000)] });
const json = (...parts) => ({ timbrel: 1, ...patchOf(...parts) });

let app;
let site;
let page;
const errors = [];
beforeAll(async () => {
  app = await startApp();
  site = await serveExamples({
    'low.wav': toneOf(200),
    'mine/high é.wav': toneOf(300),
    'mine/p.json': printPatch(playing('high é.wav')),
    'mine/nosy.json': printPatch(playing('../low.wav')),
  });
  page = await app.browser.newPage();
  page.on('pageerror', (error) => errors.push(error.message));
});
afterEach(() => expect(errors).toEqual([]));
afterAll(async () => {
  await app.close();
  site.close();
});

const hears = (pitch) => expect.poll(async () => Math.abs((await pitchHeard(page)) - pitch)).toBeLessThan(1);

async function openPlain() {
  await page.goto(`${site.url}plain.html`);
  await page.mouse.click(10, 10);
}

/** Mounts on a live context, as `window.mounted`. */
const mountLive = (source) =>
  page.evaluate(async (from) => {
    const context = new AudioContext();
    window.warnings = [];
    const onWarning = (warning) => window.warnings.push(warning);
    window.mounted = await window.using.mount(await window.using.loadPatch(from), context, { onWarning });
    window.mounted.node.connect(context.destination);
    window.timbrel = { player: { context, output: window.mounted.node } };
  }, source);

const set = (values) => page.evaluate((given) => window.mounted.set(given), values);

test('mount.js sounds', async () => {
  await clickToPlay(page, `${site.url}built/mount.html`);
  await expect.poll(async () => rms((await listen(page)).samples)).toBeGreaterThan(0.01);
});

test('mount-ring.js plays its own node in the worklet', async () => {
  await clickToPlay(page, `${site.url}built/mount-ring.html`);
  const amplitudes = async () => {
    const { samples, sampleRate } = await listen(page);
    return [340, 440, 540].map((frequency) => amplitudeAt(samples, frequency, sampleRate));
  };
  await expect.poll(amplitudes).toEqual([0.125, 0, 0.125].map((level) => expect.closeTo(level, 3)));
});

test('mounted or rendered in the page, a patch with a job gives the samples that Node does', async () => {
  await openPlain();
  const name = 'help/lpc-analysis';
  const workers = [];
  page.once('worker', (worker) => workers.push(worker.url()));
  const { mounted, rendered } = await page.evaluate(async (source) => {
    const { loadPatch, mount, render } = window.using;
    const patch = await loadPatch(source);
    const context = new OfflineAudioContext(2, 24000, 48000);
    (await mount(patch, context, { seed: 7 })).node.connect(context.destination);
    const sound = await render(patch, { seed: 7, duration: 0.5, sampleRate: 48000, keepLatency: true });
    return {
      mounted: [...(await context.startRendering()).getChannelData(0)],
      rendered: [...sound.channels[0]],
    };
  }, name);
  const { left } = await render(name, { seed: 7, duration: 0.5, sampleRate: 48000, keepLatency: true });
  expect(rms(left)).toBeGreaterThan(0.001);
  expect(errorDb(mounted, left)).toBeLessThan(-80);
  expect(errorDb(rendered, left)).toBeLessThan(-80);
  expect(workers).toEqual([expect.stringContaining('job-worker')]);
});

test('a cue list gives the same samples mounted, in the editor, in a bounce and in Node', async () => {
  const options = { sampleRate: 48000, duration: 2 };
  const { left: live } = await render(CUE_SHOW, { ...options, keepLatency: true });
  await openPlain();
  const mounted = await page.evaluate(
    async (source) => {
      const context = new OfflineAudioContext(2, 96000, 48000);
      (await window.using.mount(await window.using.loadPatch(source), context)).node.connect(
        context.destination,
      );
      return [...(await context.startRendering()).getChannelData(0)];
    },
    { timbrel: 1, ...CUE_SHOW },
  );
  expect(errorDb(mounted, live)).toBeLessThan(-80);

  const editor = await app.open({ address: `${app.url}#patch=help/gain`, bypassCSP: true });
  await openIn(editor, CUE_SHOW);
  const bounce = soundOf(await bounced(editor, 2));
  const { left: trimmed } = await render(CUE_SHOW, { duration: 2 });
  expect(errorDb(bounce.channels[0], trimmed)).toBeLessThan(-80);

  await editor.keyboard.press('Escape');
  const { samples, sampleRate } = await playFromStart(editor, 2);
  const { left: wanted } = await render(CUE_SHOW, { ...options, sampleRate, keepLatency: true });
  const [start, first] = [samples, wanted].map((all) => all.findIndex((sample) => sample !== 0));
  expect(errorDb(samples.subarray(start - first, start - first + wanted.length), wanted)).toBeLessThan(-80);
  expect(await editor.evaluate(() => window.timbrel.workspace.canUndo)).toBe(false);
  await expect.poll(async () => (await nodeIn(editor, 'player')).params?.sound).toBe('trumpet');
  await editor.close();
});

test('own nodes must be in the worklet; then their jobs run, and the input is the microphone', async () => {
  const source = json({ back: 'backwards', player: 'player~', mic: 'microphone~', out: 'output~' }, [
    'back.sound player.sound',
    'player.out out.left',
    'mic.out out.right',
  ]);
  const { refusal, middle } = await page.evaluate(async (from) => {
    const { loadPatch, mount, backwards } = window.using;
    const patch = await loadPatch(from, { nodes: [backwards] });
    const context = new OfflineAudioContext(2, 8000, 8000);
    const refusal = await mount(patch, context).catch(String);
    await context.audioWorklet.addModule('plain-backwards.js');
    const ramp = { sampleRate: 8000, channels: [Float32Array.from({ length: 8000 }, (_, i) => i / 8000)] };
    const { node } = await mount(patch, context, { set: { 'back.source': ramp } });
    const input = new ConstantSourceNode(context, { offset: 0.1 });
    input.connect(node).connect(context.destination);
    input.start();
    const sound = await context.startRendering();
    return { refusal, middle: [0, 1].map((side) => sound.getChannelData(side)[1999]) };
  }, source);
  expect(refusal).toMatch(/^UserError: The node "backwards" is not in the context's worklet/);
  expect(middle).toEqual([expect.closeTo(0.75, 4), expect.closeTo(0.1, 4)]);
});

test('a patch reads beside itself and no further; a refused change leaves it playing, until it is closed', async () => {
  await expect(mountLive('mine/nosy.json')).rejects.toThrow("not a file in the patch's folder");
  await expect(mountLive('mine/none.json')).rejects.toThrow('Cannot read "mine/none.json": status 404');
  await mountLive('mine/p.json');
  await expect(set({ 'out.volume': -80, 'player.sound': 'none.wav' })).rejects.toThrow('Cannot read');
  await hears(300);
  // The second file is asked for before the first has come.
  await page.evaluate(() =>
    Promise.all(['violin', 'low.wav'].map((sound) => window.mounted.set({ 'player.sound': sound }))),
  );
  await hears(200);
  await page.evaluate(() => window.mounted.close());
  await expect(set({ 'out.volume': 0 })).rejects.toThrow('This patch is closed');
  expect(await page.evaluate(() => window.warnings)).toEqual([]);
});

test('MIDI plays the keyboard node', async () => {
  await mountLive(
    json({ keys: 'keyboard', pitch: 'from-notes', tone: 'osc~', out: 'output~' }, [
      'keys.notes pitch.notes',
      'pitch.frequency tone.frequency',
      'tone.out out.in',
    ]),
  );
  await page.evaluate(() => window.mounted.sendMidi(Uint8Array.of(0x90, 57, 100)));
  await hears(220);
});
