// What every node promises, whatever it is fed.
import { describe, expect, test } from 'vitest';
import { families, library } from '../../nodes/index.ts';
import { defineNode, frameMapper, PARTIALS, partials } from '../../src/engine/authoring.ts';
import { accepts } from '../../src/engine/nodes/params.ts';
import { libraryWith, render } from '../support/patches.ts';
import { throughAnalyzer } from '../support/violin.ts';
import { exercise, extremesOf, problemsOnRealSound } from './contract-rig.ts';

const RATES = [44100, 48000, 96000];

test('names are unique', () => {
  expect(library.size).toBe(families.flatMap((family) => family.nodes).length);
});

describe.each([...library.keys()])('%s', (name) => {
  const node = library.get(name);

  test('is fully declared', () => {
    const parts = [node.inlets, node.outlets, node.params].flatMap(Object.entries);
    expect(node.summary).toMatch(/^[A-Z].*\.$/);
    for (const [part, { about }] of parts) expect(about, part).toMatch(/\S.*\.$/);
    for (const [param, spec] of Object.entries(node.params)) {
      expect(accepts(spec, spec.default), `the default of ${param}`).toBe(true);
      expect(node.inlets).not.toHaveProperty(param);
      if (spec.log) expect(spec.min, param).toBeGreaterThan(0);
    }
  });

  test.each(RATES)('is finite and repeatable, and leaves its inputs alone, at %i Hz', async (sampleRate) => {
    for (const feed of ['nothing', 'silence', 'noise']) {
      const first = await exercise(node, { sampleRate, feed });
      expect(first.problems, feed).toEqual([]);
      expect((await exercise(node, { sampleRate, feed })).fingerprint, feed).toBe(first.fingerprint);
    }
  });

  test.each(RATES)("survives each parameter's extremes at %i Hz", async (sampleRate) => {
    const problems = [];
    for (const [param, spec] of Object.entries(node.params)) {
      for (const extreme of extremesOf(spec)) {
        const result = await exercise(node, { sampleRate, feed: 'noise', params: { [param]: extreme } });
        problems.push(...result.problems.map((problem) => `${param} = ${extreme}: ${problem}`));
      }
    }
    expect(problems).toEqual([]);
  });

  test('survives an analysed violin, unpitched frames, empty places and each layout', async () => {
    expect(await problemsOnRealSound(node)).toEqual([]);
  });
});

describe('a naive effect on partials', () => {
  const effect = (change) =>
    defineNode({
      name: 'naive',
      summary: '',
      inlets: { in: partials('') },
      outlets: { out: partials('') },
      params: {},
      create: ({ inlets, outlets }) => ({ process: frameMapper(PARTIALS, inlets.in, outlets.out, change) }),
    });
  const feedsThatCatch = async (node) => [
    ...new Set((await problemsOnRealSound(node)).map((problem) => problem.split(' ')[0])),
  ];

  test('that divides by the pitch passes on made-up frames, and is caught on the violin that it fails on', async () => {
    const node = effect(({ count, pitch, frequencies, amplitudes }) => {
      for (let k = 0; k < count; k++) amplitudes[k] *= pitch / frequencies[k];
    });
    for (const sampleRate of RATES)
      for (const feed of ['nothing', 'silence', 'noise'])
        expect((await exercise(node, { sampleRate, feed })).problems).toEqual([]);
    await expect(render(throughAnalyzer('naive'), { nodes: libraryWith(node) })).rejects.toThrow(
      /finite|number/,
    );
    expect(await feedsThatCatch(node)).toEqual(expect.arrayContaining(['violin', 'unpitched', 'gaps']));
  });

  test('that takes every frame for harmonics is caught by the other layouts', async () => {
    const node = effect((frame) => {
      frame.layout = 'harmonic';
    });
    expect(await feedsThatCatch(node)).toEqual(['bands', 'voices', 'free']);
  });

  test('that gives two partials one id is caught', async () => {
    const node = effect((frame) => {
      frame.layout = 'free';
      frame.ids[1] = frame.ids[0];
    });
    expect((await problemsOnRealSound(node))[0]).toMatch(/repeats an id/);
  });
});
