// The docs' examples for Node, run as they stand against the built package.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import * as inRepository from '../../src/engine/authoring.ts';
import { readWav } from '../../src/formats/sound/wav-reader.ts';
import { ROOT } from '../../src/node/paths.ts';
import { exercise, problemsOnRealSound } from '../nodes/contract-rig.ts';
import { folderWith } from '../support/command.ts';
import { copyPackage, EXAMPLES, IN_NODE, newProject, runNode, typeErrors } from '../support/examples.ts';
import { libraryWith, render } from '../support/patches.ts';
import { amplitudeAt, db, errorDb, rms, sine, spectrumOf } from '../support/signals.ts';
import { throughAnalyzer } from '../support/violin.ts';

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

const inFolder = (name) => import(pathToFileURL(join(folder, name)).href);
const SOURCE = ROOT.replaceAll('\\', '/').replace(/\/$/, '');
const AS_IN_REPOSITORY = {
  ...JSON.parse(readFileSync(join(ROOT, 'tsconfig.json'), 'utf8')).compilerOptions,
  exactOptionalPropertyTypes: false,
};

test('ring~ keeps the contract', async () => {
  const { default: ring } = await inFolder('ring.js');
  expect((await exercise(ring, { sampleRate: 44100, feed: 'noise' })).problems).toEqual([]);
});

describe('tilt', () => {
  beforeAll(() => {
    const line = EXAMPLES['nodes/synthesis/tilt.ts'].trim().replace('../..', SOURCE);
    writeFileSync(join(folder, 'tilt-inside.ts'), EXAMPLES['tilt.js'].replace(/^import.*/, line));
  });

  test("is about twenty lines, and with the repository's import compiles there", () => {
    expect(EXAMPLES['tilt.js'].trim().split('\n').length).toBeLessThanOrEqual(22);
    expect(typeErrors(folder, ['tilt-inside.ts'], AS_IN_REPOSITORY)).toBe('');
  });

  test.each(['tilt.js', 'tilt-inside.ts'])('as %s keeps the contract', async (file) => {
    const { default: tilt } = await inFolder(file);
    expect((await exercise(tilt, { sampleRate: 44100, feed: 'noise' })).problems).toEqual([]);
    expect(await problemsOnRealSound(tilt)).toEqual([]);
  });

  test.each(['tilt.js', 'tilt-inside.ts'])('as %s takes 6 dB an octave off the violin', async (file) => {
    const nodes = libraryWith((await inFolder(file)).default);
    const hear = async (slope) =>
      spectrumOf((await render(throughAnalyzer(['tilt', { slope }]), { nodes, duration: 3 })).left, 48000);
    const [flat, tilted] = [await hear(0), await hear(-6)];
    for (const low of [500, 1000, 2000, 4000]) {
      const octave = ({ amplitudes, binWidth }, gain = () => 1) =>
        rms(amplitudes.map((a, bin) => a * gain(bin * binWidth)).slice(low / binWidth, (2 * low) / binWidth));
      const wanted = octave(flat, (frequency) => 10 ** ((-6 / 20) * Math.log2(frequency / 1000)));
      expect(db(wanted)).toBeGreaterThan(-100);
      expect(Math.abs(db(octave(tilted) / wanted)), `from ${low} Hz`).toBeLessThan(0.1);
    }
  });
});

test("the package's authoring module and the repository's export the same values and types", async () => {
  const inPackage = await inFolder('node_modules/timbrel/dist/library/authoring.js');
  expect(Object.keys(inPackage).sort()).toEqual(Object.keys(inRepository).sort());
  const namesIn = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^export (?:type )?\{([^}]*)\}|^export \w+ (\w+)/gm)]
      .flatMap(([, list, one]) => one ?? list.split(','))
      .map((name) => name.replace('type ', '').trim())
      .filter(Boolean);
  const names = namesIn(join(ROOT, 'src/engine/authoring.ts'));
  expect(names).toEqual(expect.arrayContaining([...Object.keys(inRepository), 'LpcFrame', 'Partials']));
  expect(namesIn(join(ROOT, 'src/library/authoring.ts'))).toEqual(['defineNode']);
  writeFileSync(join(folder, 'names.ts'), `export type { ${names} } from 'timbrel/authoring';`);
  expect(typeErrors(folder, ['names.ts'], IN_NODE)).toBe('');
});

test('the authoring bundle, with all that it imports, is under 16 kB', () => {
  const files = new Set(['authoring.js']);
  let size = 0;
  for (const file of files) {
    const code = readFileSync(join(ROOT, 'dist/library', file), 'utf8');
    size += code.length;
    for (const [, imported] of code.matchAll(/(?:from|import)\s*"\.\/([^"]+)"/g)) files.add(imported);
  }
  expect(size).toBeLessThan(16000);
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
