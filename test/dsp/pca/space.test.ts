import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cell } from '../../../src/dsp/core/unboxed.ts';
import { Blend } from '../../../src/dsp/pca/blend.ts';
import { meanRow, minus } from '../../../src/dsp/pca/components.ts';
import { Pad } from '../../../src/dsp/pca/pad.ts';
import { partition } from '../../../src/dsp/pca/partitions.ts';
import { buildSpace, scatterOf } from '../../../src/dsp/pca/space.ts';
import { db } from '../../support/signals.ts';
import { brassTracks, toneFrom, walk } from '../../support/tracks.ts';

const notes = [3, 0.3, 1.5].map((slope, g) =>
  partition(toneFrom(brassTracks({ slope, partials: 8, attack: 0.03 * (g + 1), seconds: 0.8 + 0.2 * g }))),
);
const build = (options) => buildSpace(notes, { partials: 8, components: 3, deviations: 'own', ...options });

test('the within and the between matrices add up to the total', () => {
  const groups = notes.map(({ amplitudes }) => amplitudes);
  const { within, between } = scatterOf(groups);
  const mean = meanRow(groups.flat());
  const total = groups.flat().map((row) => minus(row, mean));
  const cell = (rows, i, j) => rows.reduce((sum, row) => sum + row[i] * row[j], 0);
  for (let i = 0; i < 200; i += 9) {
    for (let j = 0; j < 200; j += 7)
      expect(Math.abs(cell(within, i, j) + cell(between, i, j) - cell(total, i, j))).toBeLessThan(1e-14);
  }
});

test("the deviations' own axes fit better than the paper's, and all of them are exact", () => {
  const paper = build({ deviations: 'between' });
  expect(paper.space.axes).toHaveLength(notes.length - 1);
  expect(build({ components: 2 }).error).toBeLessThan(paper.error);
  expect(build({ components: 64 }).error).toBe(-140);
});

test("at a note's point the blend has that note's spectrum", () => {
  const blend = new Blend(build({ components: 64 }).space);
  for (const [g, { amplitudes }] of notes.entries()) {
    blend.moveTo({ x: blend.pad.xs[g], y: blend.pad.ys[g], path: 'straight' });
    blend.read(new Cell(60));
    for (let k = 1; k < 8; k++)
      expect(blend.amplitudes[k] / blend.amplitudes[0]).toBeCloseTo(amplitudes[k][60] / amplitudes[0][60], 6);
  }
});

test.each(['straight', 'axes'])('along a path (%s) from dull to bright, the level stays even', (path) => {
  const steps = walk(build().space, 0, 1, path);
  for (const { level } of steps) expect(Math.abs(db(level))).toBeLessThan(0.1);
  expect(steps.at(-1).centroid).toBeGreaterThan(2 * steps[0].centroid);
});

test('on a straight path the centroid only rises', () => {
  const centroids = walk(build().space, 0, 1, 'straight').map(({ centroid }) => centroid);
  expect(centroids).toEqual(centroids.toSorted((a, b) => a - b));
});

test('by axes, one axis changes at a time', () => {
  const pad = new Pad(4);
  pad.moveTo({ x: 0, y: 0.75, path: 'axes' });
  expect(pad.weights.map((weights) => Number(weights[1].toFixed(9)))).toEqual([1, 0.5, 0]);
  pad.moveTo({ x: 0, y: 0.75, path: 'straight' });
  expect(pad.weights.map((weights) => Number(weights[1].toFixed(9)))).toEqual([0.5, 0.5, 0.5]);
});

test('anywhere on the pad the weights are a mix, and change smoothly', () => {
  const place = fc.double({ min: -1, max: 1, noNaN: true });
  fc.assert(
    fc.property(
      fc.integer({ min: 2, max: 16 }),
      place,
      place,
      fc.constantFrom('straight', 'axes'),
      (count, x, y, path) => {
        const pad = new Pad(count);
        pad.moveTo({ x, y, path });
        const before = [...pad.shares];
        expect(Math.min(...before)).toBeGreaterThanOrEqual(0);
        expect(before.reduce((sum, share) => sum + share)).toBeLessThan(1 + 1e-12);
        pad.moveTo({ x: x + 1e-4, y: y - 1e-4, path });
        expect(Math.max(...before.map((share, g) => Math.abs(share - pad.shares[g])))).toBeLessThan(0.01);
      },
    ),
    { seed: 7, numRuns: 300 },
  );
});
