import { expect, test } from 'vitest';
import { readPasted } from '../../src/editor/canvas/pasted.ts';
import { printPatch } from '../../src/patch/text.ts';
import { patchOf } from '../support/patches.ts';

const PATCH = patchOf({ tone: 'osc~' });

test('patch text is read, whatever space is around it', () => {
  expect(readPasted(`\n ${printPatch(PATCH)}\r\n`)).toEqual(PATCH);
});

test.each([
  [' \n', 'There is nothing to paste.'],
  ['Dear\nreader', 'other text: "Dear reader". Copy some boxes first.'],
  ['{"a": 1}', 'other text'],
  ['https://example.com/#patch=abc', 'address bar'],
  ['----------begin_max5_patcher----------', 'Max and Pure Data'],
  [printPatch(PATCH).slice(0, -9), 'cut short'],
  [printPatch(patchOf({})), 'no boxes'],
])('%j is refused in plain words', (text, words) => {
  expect(() => readPasted(text)).toThrow(words);
});
