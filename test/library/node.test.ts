import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import * as authoring from '../../src/library/authoring.ts';
import * as timbrel from '../../src/library/node.ts';
import { writeBundle } from '../../src/patch/bundle.ts';
import { printPatch } from '../../src/patch/text.ts';
import { folderWith } from '../support/command.ts';
import { patchOf } from '../support/patches.ts';
import { errorDb, sine } from '../support/signals.ts';

const { encodeWav, loadPatch, render, UserError } = timbrel;

const TAKE = { sampleRate: 22050, channels: [sine(300, 0.2, 22050)] };
const WAV = encodeWav(TAKE, { bits: 32 });

const playing = (sound) => ({
  ...patchOf({ player: ['player~', { sound }], out: 'output~' }, ['player.out out.in']),
  controls: [{ name: 'input', targets: ['player.sound'] }],
});
const json = (patch) => ({ timbrel: 1, ...patch });

async function expectTake(patch, options = {}) {
  const { sampleRate, channels } = await render(patch, options);
  expect([sampleRate, channels[0].length]).toEqual([22050, TAKE.channels[0].length]);
  // The player fades its ends.
  expect(errorDb(channels[0].subarray(500), TAKE.channels[0].subarray(500, -500))).toBeLessThan(-100);
}

test('its names are permanent', () => {
  expect(Object.keys(timbrel).sort().join(' ')).toBe('UserError encodeWav loadPatch render');
  expect(Object.keys(authoring).sort().join(' ')).toBe(
    [
      'BLOCK BUTTON_VIEW FEATURES FREQUENCY_AXIS LEVEL_AXIS LPC NOISE NOTES PARTIALS UserError asset',
      'assetList choice copyFeatures copyLpc copyNoise copyPartials dbToGain defineNode displayOnly extra',
      'features frameMapper gainToDb levelsAt list lpcFrames noise notes number optionalAsset partials',
      'partialsSeries result setPartialCount signal spectrumDisplay text toggle triggers unboxed value',
    ].join(' '),
  );
});

test('a patch comes from a path, a URL or a bundle, with its recording', async () => {
  const patch = playing('takes/a b.wav');
  const { at } = folderWith({ 'p.json': printPatch(patch), 'takes/a b.wav': WAV });
  const bundle = writeBundle({ patch, files: new Map([['takes/a b.wav', WAV]]) });
  for (const source of [at('p.json'), pathToFileURL(at('p.json')), bundle])
    await expectTake(await loadPatch(source));
});

test('a sound is set by path, URL, bytes or samples, and the loaded patch stays as it was', async () => {
  const { at } = folderWith({ 'a.wav': WAV });
  const patch = await loadPatch(json(playing('violin')));
  for (const input of [at('a.wav'), pathToFileURL(at('a.wav')), readFileSync(at('a.wav')), TAKE])
    await expectTake(patch, { set: { input } });
  expect(patch.controls).toEqual({ input: 'violin' });
  expect((await render(patch)).channels[0].length).toBeGreaterThan(50_000);
});

test('a patch reads only its own folder, and none if it has none', async () => {
  const { at } = folderWith({ 'a.wav': WAV, 'in/p.json': printPatch(playing('../a.wav')) });
  await expect(render(await loadPatch(at('in/p.json')))).rejects.toThrow("not a file in the patch's folder");
  await expect(render(await loadPatch(json(playing(at('a.wav')))))).rejects.toThrow('has no folder');
});

test("an own node replaces a built-in one of its name, and its failure is the render's", async () => {
  const fail = () => {
    throw new Error('Out of tune.');
  };
  const parts = { inlets: {}, outlets: { out: authoring.signal('') }, params: {} };
  const node = authoring.defineNode({ ...parts, name: 'osc~', create: () => ({ process: fail }) });
  const tone = json(patchOf({ tone: 'osc~', out: 'output~' }, ['tone.out out.in']));
  await expect(render(await loadPatch(tone, { nodes: [node] }))).rejects.toThrow('node "tone": Out of tune.');
  await expect(render(await loadPatch(tone), { duration: 0.01 })).resolves.toBeDefined();
});

const rendering = (options) => async () => render(await loadPatch(json(playing('violin'))), options);

test.each([
  ['Did you mean "thesis/morph"?', () => loadPatch('thesis/morf')],
  ['A patch is loaded from', () => loadPatch(new ArrayBuffer(8))],
  ['not on this computer', () => loadPatch(new URL('blob:nodedata:1'))],
  ['newer', () => loadPatch({ timbrel: 99, nodes: [] })],
  ['ring~', () => loadPatch(json(patchOf({ ring: 'ring~' })))],
  ['nodes[0] has no inlets, outlets, params', () => loadPatch('help/gain', { nodes: [{ name: 'a' }] })],
  ['not a loaded patch', () => render('help/gain')],
  ['Did you mean "input"?', rendering({ set: { inptu: 'violin' } })],
  [
    '"out.volume" takes a number from -80 to 12 dB, not NaN',
    rendering({ set: { 'out.volume': Number.NaN } }),
  ],
  ['Cannot read "viola"', rendering({ set: { input: 'viola' } })],
  ['takes one sound', rendering({ set: { input: ['violin', 'flute'] } })],
  ['"input" takes a sound', rendering({ set: { input: null } })],
  ['list of Float32Arrays', rendering({ set: { input: { sampleRate: 8000, channels: [[0, 1]] } } })],
  ['"duration" takes a number from', rendering({ duration: -1 })],
  ['"sampleRate" takes a whole number', rendering({ sampleRate: 44.1 })],
  ['"bits" takes', async () => encodeWav(TAKE, { bits: 8 })],
])('a mistake is a UserError that says: %s', async (message, action) => {
  const error = await action().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UserError);
  expect(error.message).toContain(message);
});
