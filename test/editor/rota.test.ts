import { expect, test } from 'vitest';
import { LONGEST_REST, Rota } from '../../src/editor/plots/rota.ts';

const line = (value) => ({ layers: [{ mark: 'line', name: '', y: Float32Array.of(Number.NaN, value) }] });

/** The looks at which each view is renewed. Those whose names begin with "still" never change. */
function looksAt(paces, most, count, rota = new Rota()) {
  const looks = Object.fromEntries(Object.keys(paces).map((key) => [key, []]));
  for (let look = 0; look < count; look++) {
    for (const key of rota.choose(new Map(Object.entries(paces)), most)) {
      looks[key].push(look);
      rota.take(key, line(key.startsWith('still') ? 0 : look));
    }
  }
  return looks;
}

test('a moving picture is renewed at its pace, and a still one less and less, up to a limit', () => {
  const { moving, small, still } = looksAt({ moving: 1, small: 3, still: 1 }, 8, 15);
  expect(moving).toHaveLength(15);
  expect(small).toEqual([0, 3, 6, 9, 12]);
  expect(still).toEqual([0, 1, 3, 6, 6 + LONGEST_REST, 6 + 2 * LONGEST_REST]);
});

test('a crowd takes turns evenly, and an enlarged plot has every look', () => {
  const crowd = Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`box ${i}`, 1]));
  const { large, ...boxes } = looksAt({ ...crowd, large: 0 }, 4, 50);
  expect(large).toHaveLength(50);
  expect(Object.values(boxes).map((looks) => looks.length)).toEqual(Array(30).fill(5));
});

test('a picture that has not changed stays the same object, and any change replaces it', () => {
  const rota = new Rota();
  rota.choose(new Map([['a', 1]]), 1);
  const first = line(1);
  for (const plot of [first, line(1)]) rota.take('a', plot);
  expect(rota.plotOf('a')).toBe(first);
  for (const plot of [line(2), { ...line(2), caption: '2' }, { layers: [] }, undefined]) {
    rota.take('a', plot);
    expect(rota.plotOf('a')).toBe(plot);
  }
});

test('an edit ends a rest, and a view that nobody watches is forgotten', () => {
  const rota = new Rota();
  looksAt({ still: 1 }, 1, 7, rota);
  rota.rouse();
  expect(rota.choose(new Map([['still', 1]]), 1)).toEqual(['still']);
  expect(rota.choose(new Map(), 1)).toEqual([]);
  expect(rota.plotOf('still')).toBeUndefined();
});
