// The docs' examples for Node, run as they stand against the built package.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readWav } from '../../src/formats/sound/wav-reader.ts';
import { ROOT } from '../../src/node/paths.ts';
import { exercise } from '../nodes/contract-rig.ts';
import { folderWith } from '../support/command.ts';
import { copyPackage, EXAMPLES, IN_NODE, newProject, runNode, typeErrors } from '../support/examples.ts';
import { amplitudeAt, errorDb, rms, sine } from '../support/signals.ts';

const MISTAKES = `
import { loadPatch, render } from 'timbrel';
import { asset, choice, defineNode, features, type Sound } from 'timbrel/authoring';
// @ts-expect-error
await render(await loadPatch('a'), { duration: 'long' });
defineNode({
  name: 'a',
  summary: '',
  inlets: { heard: features('') },
  outlets: {},
  params: { shape: choice({ options: ['x'], default: 'x', about: '' }), take: asset<Sound>('sound', { about: '' }) },
  create: ({ inlets, params }) => ({
    process() {
      inlets.heard.at(0).pitch + params.take.sampleRate;
      // @ts-expect-error
      inlets.heard.samples;
      // @ts-expect-error
      params.shape === 'y';
    },
  }),
});`;

let folder;
beforeAll(() => {
  folder = copyPackage(newProject({ 'mistakes.ts': MISTAKES }));
});
afterAll(() => rmSync(folder, { recursive: true }));

const leftOf = (bytes) => readWav(bytes, () => {}).channels[0];
const written = (name) => readFileSync(join(folder, name));

test('load.js prints the controls', () => {
  const printed = String(runNode(folder, 'load.js')).replace(/\s+/g, ' ');
  expect(printed).toContain(/\/\/ (\{.*), …/.exec(EXAMPLES['load.js'])[1]);
});

test('render.js writes the file that the command writes', () => {
  runNode(folder, 'render.js');
  const flags = '--set model=cello --set transpose=-12 --duration 2 -o -'.split(' ');
  const { bytes } = folderWith().run('render', 'thesis/cross-synthesis', ...flags);
  expect(rms(leftOf(bytes))).toBeGreaterThan(0.01);
  expect(written('cello.wav').equals(bytes)).toBe(true);
});

test('invert.js gives a negative sine', () => {
  expect(errorDb(leftOf(runNode(folder, 'invert.js')), sine(440, 1, 48000, -0.25))).toBeLessThan(-80);
});

test('render-ring.js gives the sum and the difference at half the amplitude', () => {
  runNode(folder, 'render-ring.js');
  const left = leftOf(written('ring.wav'));
  for (const frequency of [290, 590]) expect(amplitudeAt(left, frequency, 48000)).toBeCloseTo(0.125, 4);
  expect(amplitudeAt(left, 440, 48000)).toBeLessThan(1e-5);
});

test("with the repository's import, ring~ keeps the contract", async () => {
  const line = EXAMPLES['nodes/signal/ring.ts'].replace('../..', ROOT.replaceAll('\\', '/'));
  writeFileSync(join(folder, 'inside.ts'), EXAMPLES['ring.js'].replace(/^import.*/, line));
  const { default: ring } = await import(join(folder, 'inside.ts'));
  expect((await exercise(ring, { sampleRate: 44100, feed: 'noise' })).problems).toEqual([]);
});

test('the examples compile strictly, in Node with no DOM and in a page with no Node, and mistakes do not', () => {
  const scripts = Object.keys(EXAMPLES).filter((name) => name.endsWith('.js'));
  const [forPage, forNode] = [true, false].map((is) => scripts.filter((name) => /^mount/.test(name) === is));
  const inPage = { module: 'esnext', moduleResolution: 'bundler', lib: ['es2022', 'dom'], types: [] };
  writeFileSync(
    join(folder, 'vite.d.ts'),
    "declare module '*?worker&url' { const url: string; export default url; }",
  );
  expect(typeErrors(folder, [...forNode, 'mistakes.ts'], IN_NODE)).toBe('');
  expect(typeErrors(folder, [...forPage, 'vite.d.ts'], inPage)).toBe('');
});
