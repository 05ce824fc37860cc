import { expect, test } from 'vitest';
import {
  checkRenderLength,
  checkSize,
  LONGEST_RENDER,
  MOST_CONTROLS,
  MOST_TEXT,
  PATCH_LIMIT,
} from '../../src/patch/limits.ts';
import { parsePatch } from '../../src/patch/text.ts';

const many = (count, make) => Array.from({ length: count }, (_, i) => make(`n${i}`));
const inSubpatch = (fields) =>
  JSON.stringify({ timbrel: 1, nodes: [{ id: 'box', type: 'subpatch', patch: { nodes: [], ...fields } }] });
const comment = (id) => ({ id, type: 'comment', params: { text: 'x'.repeat(MOST_TEXT / 10) } });

test.each([
  ['text', 9, MOST_TEXT, (count) => ({ nodes: many(count, comment) })],
  [
    'controls',
    MOST_CONTROLS,
    MOST_CONTROLS,
    (count) => ({ controls: many(count, (name) => ({ name, targets: [] })) }),
  ],
  [
    'presets',
    MOST_CONTROLS,
    MOST_CONTROLS,
    (count) => ({ presets: many(count, (name) => ({ name, values: {} })) }),
  ],
])('a patch file has a limit on its %s, in subpatches too', (_, most, limit, fields) => {
  expect(parsePatch(inSubpatch(fields(most))).nodes).toHaveLength(1);
  expect(() => parsePatch(inSubpatch(fields(most + 1)))).toThrow(`The limit is ${limit}`);
});

test.each([
  [16e6 + 1, 'too large, by 1 byte. The limit for a patch file is 16 MB.'],
  [16.04e6, 'too large, by 40 kB.'],
  [16.1e6, 'too large, at 16.1 MB.'],
])('%i bytes are never said to be the limit that they pass', (bytes, message) => {
  expect(() => checkSize('It', bytes, PATCH_LIMIT)).toThrow(message);
});

test('nor is the length of a render', () => {
  expect(() => checkRenderLength(LONGEST_RENDER + 30)).toThrow('be 30 s too long. The limit is 4 hours.');
  expect(() => checkRenderLength(LONGEST_RENDER + 1800)).toThrow('last 4.5 hours.');
});
