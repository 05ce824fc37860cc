import { describe, expect, test } from 'vitest';
import { linesOf, noteOf } from '../../../nodes/shared/lines.ts';
import { monoSound } from '../../../src/dsp/core/sound.ts';
import { LineFilters } from '../../../src/dsp/tracks/line-filters.ts';
import { lengthOf } from '../../../src/dsp/tracks/tracks.ts';
import { cents, harmonicTone, sine, whiteNoise } from '../../support/signals.ts';
import { disentangledError, heterodyneError, IRREGULAR } from '../../support/staggered-tone.ts';
import { tracksFrom } from '../../support/tracks.ts';

const RATE = 22050;
const analyse = (samples, options = {}) =>
  linesOf(
    { ...monoSound(samples, RATE), name: 'take' },
    { spacing: 'auto', lines: 32, ...options },
    () => {},
  );

/** Decaying partials: [frequency, amplitude]. */
const struck = (partials, seconds = 0.6) =>
  Float32Array.from({ length: seconds * RATE }, (_, i) =>
    partials.reduce(
      (sum, [hz, level]) => sum + level * Math.exp((-2 * i) / RATE) * Math.sin((2 * Math.PI * hz * i) / RATE),
      0,
    ),
  );

describe('the filter bank', () => {
  test('each filter hears its own line with its phase, and neither the others nor an offset', () => {
    const ratios = [1, 1.6, 3.1];
    const samples = Float32Array.from(
      { length: 2000 },
      (_, i) => 0.3 + 0.5 * Math.cos(2 * Math.PI * 0.016 * (i - 1000.5) + 1),
    );
    const filters = new LineFilters(ratios, 0.4);
    filters.measure(samples, 1000.5, 0.01);
    for (const k of [0, 1, 2]) {
      expect(filters.real[k]).toBeCloseTo(k === 1 ? 0.5 * Math.cos(1) : 0, 4);
      expect(filters.imaginary[k]).toBeCloseTo(k === 1 ? 0.5 * Math.sin(1) : 0, 4);
    }
  });

  test('beats a two-period heterodyne by 10 dB on irregular partials', () => {
    expect(disentangledError(IRREGULAR)).toBeLessThan(heterodyneError(IRREGULAR, 2) - 10);
  });
});

describe('spectral lines', () => {
  test('follow every harmonic through a wide vibrato', () => {
    const pitch = (time) => 330 * (1 + 0.02 * Math.sin(2 * Math.PI * 5 * time));
    const levels = Array.from({ length: 16 }, (_, k) => 0.2 / (k + 1));
    const { tracks, isHarmonic, warnings } = analyse(harmonicTone(pitch, levels, 0.5, RATE));
    expect([isHarmonic, warnings]).toEqual([true, []]);
    expect(lengthOf(tracks)).toBeCloseTo(0.5, 9);
    for (let frame = 30; frame < 200; frame += 7) {
      for (const k of [0, 7, 15]) {
        expect(tracks.amplitudes[k][frame] / levels[k]).toBeCloseTo(1, 1);
        expect(
          Math.abs(cents(tracks.frequencies[k][frame], (k + 1) * pitch(frame * tracks.hop))),
        ).toBeLessThan(2);
      }
    }
  });

  test.each([
    ['a bell', [310, 587, 742, 1130, 1563, 2211]],
    [
      'a stiff string',
      Array.from({ length: 16 }, (_, k) => 200 * (k + 1) * Math.sqrt(1 + 0.0006 * (k + 1) ** 2)),
    ],
  ])('find the partials of %s', (_, frequencies) => {
    const { tracks, isHarmonic } = analyse(struck(frequencies.map((hz, k) => [hz, 0.2 / (k + 1)])));
    expect(isHarmonic).toBe(false);
    expect(tracks.amplitudes).toHaveLength(frequencies.length);
    for (const [k, hz] of frequencies.entries()) {
      expect(tracks.frequencies[k][100]).toBeCloseTo(hz, 0);
      expect(tracks.amplitudes[k][100]).toBeCloseTo((0.2 / (k + 1)) * Math.exp(-200 * tracks.hop), 3);
    }
  });

  test('warn of a phrase', () => {
    const phrase = harmonicTone((time) => (time < 0.25 ? 220 : 330), [0.3, 0.1], 0.5, RATE);
    expect(analyse(phrase, { lines: 2 }).warnings[0]).toMatch(/changes pitch/);
  });

  test('refuse plainly what is not a note', () => {
    expect(() => analyse(whiteNoise(RATE / 2))).toThrow(/"take" has no pitch and no steady partials\. Use/);
    expect(() => analyse(whiteNoise(RATE / 2), { spacing: 'harmonic' })).toThrow(
      /no pitch\..*set spacing to auto/,
    );
    expect(() => analyse(sine(440, 0.03, RATE))).toThrow(/lasts 0.03 s, which is too short/);
    expect(() => analyse(new Float32Array(RATE))).toThrow(/is silent/);
    expect(() => analyse(new Float32Array(61 * RATE))).toThrow(/too long/);
    expect(() => noteOf(tracksFrom(() => 0))).toThrow(/silent/);
  });
});

test('tracks in any order and with no pitch are read as a note', () => {
  const tracks = tracksFrom(() => 0.1, { seconds: 0.2, partials: 3, ratio: (k) => [3, 1, 2][k - 1] });
  const tone = noteOf({ ...tracks, pitches: tracks.pitches.map(() => 0) });
  expect(tone.ratios).toEqual([1, 2, 3]);
  expect(tone.pitches[0]).toBe(220);
});
