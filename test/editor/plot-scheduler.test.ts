import { expect, test } from 'vitest';
import { LONGEST_REST, PlotScheduler } from '../../src/editor/plots/scheduler.ts';

const line = (value) => ({ layers: [{ mark: 'line', name: '', y: Float32Array.of(Number.NaN, value) }] });

/** The snapshots at which each view is renewed. Those whose names begin with "still" never change. */
function snapshotsOf(paces, most, count, scheduler = new PlotScheduler()) {
  const snapshots = Object.fromEntries(Object.keys(paces).map((key) => [key, []]));
  for (let snapshot = 0; snapshot < count; snapshot++) {
    for (const key of scheduler.choose(new Map(Object.entries(paces)), most)) {
      snapshots[key].push(snapshot);
      scheduler.take(key, line(key.startsWith('still') ? 0 : snapshot));
    }
  }
  return snapshots;
}

test('a moving picture is renewed at its pace, and a still one less and less, up to a limit', () => {
  const { moving, small, still } = snapshotsOf({ moving: 1, small: 3, still: 1 }, 8, 15);
  expect(moving).toHaveLength(15);
  expect(small).toEqual([0, 3, 6, 9, 12]);
  expect(still).toEqual([0, 1, 3, 6, 6 + LONGEST_REST, 6 + 2 * LONGEST_REST]);
});

test('a crowd takes turns evenly, and an enlarged plot has every snapshot', () => {
  const crowd = Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`box ${i}`, 1]));
  const { large, ...boxes } = snapshotsOf({ ...crowd, large: 0 }, 4, 50);
  expect(large).toHaveLength(50);
  expect(Object.values(boxes).map((snapshots) => snapshots.length)).toEqual(Array(30).fill(5));
});

test('a picture that has not changed stays the same object, and any change replaces it', () => {
  const scheduler = new PlotScheduler();
  scheduler.choose(new Map([['a', 1]]), 1);
  const first = line(1);
  for (const plot of [first, line(1)]) scheduler.take('a', plot);
  expect(scheduler.plotOf('a')).toBe(first);
  for (const plot of [line(2), { ...line(2), caption: '2' }, { layers: [] }, undefined]) {
    scheduler.take('a', plot);
    expect(scheduler.plotOf('a')).toBe(plot);
  }
});

test('an edit ends a rest, and a view that nobody watches is forgotten', () => {
  const scheduler = new PlotScheduler();
  snapshotsOf({ still: 1 }, 1, 7, scheduler);
  scheduler.wakeAll();
  expect(scheduler.choose(new Map([['still', 1]]), 1)).toEqual(['still']);
  expect(scheduler.choose(new Map(), 1)).toEqual([]);
  expect(scheduler.plotOf('still')).toBeUndefined();
});
