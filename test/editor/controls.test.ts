import fc from 'fast-check';
import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { addControl, playable, releaseControl, storePreset } from '../../src/editor/perform/controls.ts';
import { isShortcut } from '../../src/editor/shell/shortcuts.ts';
import { nudge, shareOf, valueAt } from '../../src/editor/widgets/travel.ts';
import { accepts } from '../../src/engine/nodes/params.ts';
import { changeControl, recallPreset, setControl } from '../../src/patch/edits.ts';
import { parsePatch, printPatch } from '../../src/patch/text.ts';
import { patchOf } from '../support/patches.ts';

const numbers = [...library.values()].flatMap(({ params }) =>
  Object.values(params).filter(({ kind }) => kind === 'number'),
);

test('a slider gives only values that its parameter takes, and stands where it was put', () => {
  const property = fc.property(
    fc.constantFrom(...numbers),
    fc.double({ min: 0, max: 1, noNaN: true }),
    (spec, share) => {
      const value = valueAt(spec, share);
      expect(accepts(spec, value)).toBe(true);
      if (!spec.integer) expect(Math.abs(shareOf(spec, value) - share)).toBeLessThan(0.01);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('an arrow key always moves a slider that has room', () => {
  for (const spec of numbers) {
    for (const value of [spec.min, valueAt(spec, 0.5)].filter((start) => start < spec.max)) {
      expect(nudge(spec, value, 1), spec.about).toBeGreaterThan(value);
      expect(accepts(spec, nudge(spec, value, 1))).toBe(true);
    }
  }
});

test('controls get free names, and releasing them gives the first patch again', () => {
  const patch = patchOf({ a: 'osc~', b: 'osc~', depth: ['slider', { min: 5, max: 2 }] });
  const addresses = ['a.frequency', 'b.frequency', 'depth.value'];
  const controlled = addresses.reduce(addControl, patch);
  expect(controlled.controls.map(({ name }) => name)).toEqual(['frequency', 'frequency2', 'depth']);
  expect(playable(controlled, library, 'depth').spec).toMatchObject({ min: 2, max: 5 });
  expect(addresses.reduce(releaseControl, controlled)).toEqual(patch);
});

test('a preset follows a renamed control, is replaced by its name, and survives saving', () => {
  let patch = addControl(patchOf({ a: ['osc~', { frequency: 100 }] }), 'a.frequency');
  patch = storePreset(patch, library, 'One');
  patch = storePreset(setControl(patch, 'frequency', 200), library, 'One');
  patch = parsePatch(printPatch(changeControl(patch, 'frequency', { ...patch.controls[0], name: 'pitch' })));
  expect(patch.presets).toEqual([{ name: 'One', values: { pitch: 200 } }]);
  expect(recallPreset(setControl(patch, 'pitch', 50), patch.presets[0]).nodes[0].params.frequency).toBe(200);
});

test.each([
  [{ key: 'z', code: 'KeyZ', ctrlKey: true }, 'Mod+Z', true],
  [{ key: 'Z', code: 'KeyZ', metaKey: true, shiftKey: true }, 'Mod+Z', false],
  [{ key: 'я', code: 'KeyZ', ctrlKey: true }, 'Mod+Z', true],
  [{ key: 'y', code: 'KeyZ', ctrlKey: true }, 'Mod+Z', false],
  [{ key: '?', code: 'Slash', shiftKey: true }, '?', true],
  [{ key: '+', code: 'Equal', shiftKey: true }, '+', true],
  [{ key: '&', code: 'Digit1' }, '1', true],
  [{ key: ' ', code: 'Space' }, 'Space', true],
])('the key %o is %s: %s', (event, shortcut, expected) => {
  const plain = { ctrlKey: false, metaKey: false, altKey: false, shiftKey: false };
  expect(isShortcut({ ...plain, ...event }, shortcut)).toBe(expected);
});
