// What every node promises, whatever it is fed.
import { describe, expect, test } from 'vitest';
import { families, library } from '../../nodes/index.ts';
import { accepts } from '../../src/engine/nodes/params.ts';
import { exercise, extremesOf } from './contract-rig.ts';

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
});
