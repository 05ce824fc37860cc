import { expect, test } from 'vitest';
import { splitNotes, splitRuns } from '../../../src/dsp/analysis/note-segmentation.ts';

const startsOf = (keys, tolerance) => splitNotes([...keys.keys()], keys, tolerance).map(([first]) => first);

test('runs break where they do not continue, and keep every frame', () => {
  const follows = (frame, before) => frame === before + 1;
  expect(splitRuns([2, 3, 4, 7, 9, 10], follows)).toEqual([[2, 3, 4], [7], [9, 10]]);
  expect(splitRuns([], follows)).toEqual([]);
});

test('a tune with vibrato is cut at its steps, and nowhere else', () => {
  const keys = [60, 62, 60, 72].flatMap((key) =>
    Array.from({ length: 50 }, (_, i) => key + 0.5 * Math.sin(i)),
  );
  expect(startsOf(keys, 1.2)).toEqual([0, 50, 100, 150]);
});

test('a steady glide is cut each time that it has left its mean', () => {
  // After n frames the key lies (n + 1) / 2 steps from the mean of those before it.
  const keys = Array.from({ length: 50 }, (_, i) => 60 + i / 8);
  expect(startsOf(keys, 1)).toEqual([0, 15, 30, 45]);
});
