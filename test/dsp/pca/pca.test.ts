import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/dsp/core/random.ts';
import { Cell } from '../../../src/dsp/core/unboxed.ts';
import { principalAxes, reduce } from '../../../src/dsp/pca/components.ts';
import { partition, reduceNote, unpartition } from '../../../src/dsp/pca/partitions.ts';
import { boundariesOf, centresOf, Spline } from '../../../src/dsp/pca/time-map.ts';
import { envelopeError, levelsOf } from '../../../src/dsp/tracks/envelopes.ts';
import { lengthOf } from '../../../src/dsp/tracks/tracks.ts';
import { attackTime, brassTracks, toneFrom, tracksFrom } from '../../support/tracks.ts';

const lengthsOf = (frames) =>
  [...boundariesOf(frames)].slice(1).map((end, j, ends) => end - (ends[j - 1] ?? 0));
const worstMiss = (rows, truths) =>
  Math.max(...rows.map((row, k) => Math.max(...row.map((x, j) => Math.abs(x - truths[k][j])))));

describe('partitions', () => {
  test("of the paper's 1508 frames start and end single, and reach about 24", () => {
    const lengths = lengthsOf(1508);
    expect(lengths.slice(0, 80)).toEqual(Array(80).fill(1));
    expect(lengths.at(-1)).toBe(1);
    expect(Math.max(...lengths)).toBe(23);
  });

  test('cover a note of any length, and none is empty', () => {
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 30000 }), (frames) => {
        expect(boundariesOf(frames)[200]).toBeCloseTo(frames, 9);
        expect(Math.min(...lengthsOf(frames))).toBeGreaterThan(frames < 200 ? 0 : 0.99);
      }),
      { seed: 7, numRuns: 50 },
    );
  });

  test('the spline passes through the centres, and keeps a straight line straight', () => {
    const centres = centresOf(1508);
    const spline = new Spline(centres);
    for (const frame of [0, 33.3, centres[140], 700.25, 1506.5, 1507]) {
      const read = new Float64Array(1);
      spline.seek(new Cell(frame));
      spline.read([centres], read);
      expect(read[0]).toBeCloseTo(frame, 9);
    }
  });

  test('give a note back in its place, after its silence', () => {
    const swell = (time) => Math.max(0, Math.min((time - 0.3) / 0.05, 1, (1.3 - time) / 0.1));
    const tracks = tracksFrom((k, time) => swell(time) / k, {
      seconds: 1.5,
      partials: 3,
      ratio: (k) => k ** 1.05,
    });
    const back = unpartition(partition(toneFrom(tracks)));
    expect(lengthOf(back)).toBeCloseTo(lengthOf(tracks), 9);
    expect(envelopeError(back.amplitudes, tracks.amplitudes)).toBeLessThan(-50);
    expect(back.frequencies[2][400]).toBeCloseTo(220 * 3 ** 1.05, 2);
  });

  test.each([
    [4, 0.5, 0.06],
    [0.5, 4, 0.06],
    [0.3, 4, 0.06],
    [4, 0.5, 0.24],
    [0.5, 4, 0.24],
  ])('a note of %f s played in %f s keeps its attack of %f s', (seconds, length, attack) => {
    const tracks = brassTracks({ seconds, attack, partials: 4 });
    const played = unpartition(partition(toneFrom(tracks)), length);
    const [before, after] = [tracks, played].map(({ amplitudes, hop }) =>
      attackTime(levelsOf(amplitudes), hop),
    );
    expect(lengthOf(played)).toBeCloseTo(length, 9);
    expect(Math.abs(after / before - 1)).toBeLessThan(0.1);
  });
});

describe('principal components', () => {
  test('match a closed form', () => {
    const { axes, variances } = principalAxes([Float64Array.of(3, 3, 0), Float64Array.of(1, -1, 0)]);
    expect(variances[0]).toBeCloseTo(18, 12);
    expect(variances[1]).toBeCloseTo(2, 12);
    expect(worstMiss([axes[0]], [[Math.SQRT1_2, Math.SQRT1_2, 0]])).toBeLessThan(1e-12);
  });

  test.each(['spectral', 'temporal'])('all of them give the data back to 1e-9: %s', (orientation) => {
    const random = new Random(3);
    const noise = Array.from({ length: 22 }, () => new Float64Array(200).map(() => random.next()));
    const smooth = partition(toneFrom(brassTracks({ partials: 22 }))).amplitudes;
    const repeated = [...noise.slice(0, 3), ...noise.slice(0, 3), new Float64Array(200)];
    for (const data of [noise, smooth, repeated]) {
      const { rebuilt, kept } = reduce(data, 200, orientation);
      expect(worstMiss(rebuilt, data)).toBeLessThan(1e-9);
      expect(kept).toBeCloseTo(1, 12);
    }
  });

  test('the share kept is what the error leaves, and the factor counts everything', () => {
    const note = partition(toneFrom(brassTracks({ seconds: 3, partials: 22 })));
    const [none, one] = [0, 1].map((count) => reduce(note.amplitudes, count, 'spectral'));
    const lost = envelopeError(one.rebuilt, note.amplitudes) - envelopeError(none.rebuilt, note.amplitudes);
    expect(1 - one.kept).toBeCloseTo(10 ** (lost / 10), 9);
    const { stored, factor } = reduceNote(note, {
      components: 3,
      frequencyComponents: 0,
      orientation: 'spectral',
    });
    expect(stored).toBe(200 + 3 * 222 + 200 + 2 * 22 + 5);
    expect(factor).toBeCloseTo((2 * 22 * note.frames) / stored, 9);
  });

  test('frequency components keep a partial that drifts alone', () => {
    const tracks = tracksFrom(() => 0.1, { partials: 3 });
    tracks.frequencies[1].set(tracks.pitches.map((_, frame) => 436 + (8 * frame) / 467));
    const at = (frequencyComponents) => {
      const { reduced } = reduceNote(partition(toneFrom(tracks)), {
        components: 1,
        frequencyComponents,
        orientation: 'spectral',
      });
      return unpartition(reduced).frequencies[1][460];
    };
    expect(at(1)).toBeCloseTo(tracks.frequencies[1][460], 1);
    expect(at(0)).toBeLessThan(442);
  });
});
