import { describe, expect, test } from 'vitest';
import { BARK_EDGES, hzToBark } from '../../../src/dsp/analysis/bark.ts';
import { WINDOW_NAMES } from '../../../src/dsp/fft/windows.ts';
import { noiseLevelAt, toNoiseAxis } from '../../../src/dsp/frames/noise.ts';
import { featuresOf, framesOf, innerFrames } from '../../support/analysed.ts';
import { colouredNoise, withNoise } from '../../support/noisy.ts';
import { sawtooth } from '../../support/pitch-cases.ts';
import { cents, db, harmonicTone, median, sine } from '../../support/signals.ts';

const RATE = 48000;
const tone = (rate = RATE, level = 0.2) => harmonicTone(220, sawtooth(12, level), 0.25, rate);
const loudnessOf = (frequency, amplitude, options) =>
  featuresOf(sine(frequency, 0.2, RATE, amplitude), RATE, options).loudness;

describe('loudness', () => {
  test.each([
    [1000, 0],
    [250, -8.6],
    [4000, 1],
    [10000, -2.5],
  ])('at %i Hz is the %f dB of IEC 61672', (frequency, level) => {
    expect(Math.abs(loudnessOf(frequency, 1) - level)).toBeLessThan(0.15);
  });

  test.each(WINDOW_NAMES)('is the same under a %s window of any size', (window) => {
    for (const sizes of [{}, { size: 256, fftSize: 4096 }, { size: 4096 }])
      expect(loudnessOf(1000, 0.1, { window, ...sizes })).toBeCloseTo(-20, 1);
  });

  // ISO 226:2003: 100 Hz must be at 64.4 dB SPL for 40 phons, and at 92.5 dB for 80.
  test.each([
    [1000, 100, 100],
    [1000, 40, 40],
    [100, 64.4, 40],
    [100, 92.5, 80],
  ])('by equal-loudness curves takes %i Hz at %f dB SPL for %i phons', (frequency, pressure, phons) => {
    const level = loudnessOf(frequency, 10 ** (pressure / 20 - 5), { weighting: 'equal-loudness' });
    expect(Math.abs(level + 100 - phons)).toBeLessThan(0.3);
  });
});

describe('brightness', () => {
  test('is the centroid of eq. 2.12', () => {
    const { brightness } = featuresOf(harmonicTone(300, [0.2, 0.1, 0.3], 0.2, RATE), RATE);
    expect(brightness).toBeCloseTo((300 * (0.2 + 2 * 0.1 + 3 * 0.3)) / 0.6, 0);
  });

  test('does not count a noisy microphone', () => {
    const ratio = featuresOf(withNoise(tone(), 25, 0), RATE).brightness / featuresOf(tone(), RATE).brightness;
    expect(Math.abs(ratio - 1)).toBeLessThan(0.02);
  });
});

test('noisiness runs from a sine to white noise', () => {
  expect(featuresOf(sine(440, 0.2, RATE), RATE).noisiness).toBeLessThan(0.05);
  expect(featuresOf(sine(10000, 0.2, RATE), RATE).noisiness).toBeLessThan(0.05);
  expect(featuresOf(colouredNoise(9600, 0), RATE).noisiness).toBeGreaterThan(0.9);
});

test.each([
  ['at 16 kHz', 16000, 0, {}],
  ['at 96 kHz', 96000, 0, {}],
  ['60 dB softer', RATE, -60, {}],
  ['with lowest at 190 Hz', RATE, 0, { lowest: 190 }],
  ['with lowest at 40 Hz', RATE, 0, { lowest: 40 }],
])('features read the same %s', (_, rate, gain, options) => {
  const usual = featuresOf(tone(), RATE);
  const other = featuresOf(tone(rate, 0.2 * 10 ** (gain / 20)), rate, options);
  expect(other.loudness - gain).toBeCloseTo(usual.loudness, 1);
  expect(other.brightness / usual.brightness).toBeCloseTo(1, 2);
  expect(Math.abs(other.noisiness - usual.noisiness)).toBeLessThan(0.05);
});

test('Bark bands follow eq. 2.15', () => {
  expect(hzToBark(1000)).toBeCloseTo(8.51, 2);
  expect(hzToBark(BARK_EDGES[20])).toBeCloseTo(20, 4);
});

describe('partials and noise', () => {
  const middleOf = (frames) => frames[frames.length >> 1];
  const noiseAt = (frames, frequency) =>
    median(frames.map(({ noise }) => noiseLevelAt(noise, toNoiseAxis(frequency))));

  test('harmonics have their amplitudes under vibrato, and none lies above Nyquist', () => {
    const pitchAt = (time) => 500 + 10 * Math.sin(35 * time);
    const { time, partials } = middleOf(
      framesOf(harmonicTone(pitchAt, sawtooth(12), 0.3, 16000), 16000, { partials: 20 }),
    );
    expect(partials.count).toBe(20);
    for (const [k, amplitude] of sawtooth(12).entries()) {
      expect(Math.abs(db(partials.amplitudes[k] / amplitude))).toBeLessThan(0.1);
      expect(Math.abs(cents(partials.frequencies[k], (k + 1) * pitchAt(time)))).toBeLessThan(2);
    }
    expect([...partials.amplitudes.subarray(16, 20)]).toEqual([0, 0, 0, 0]);
  });

  test('a stretched partial has its own frequency', () => {
    const stretched = sine(2020, 0.2, RATE, 0.02);
    const samples = sine(400, 0.2, RATE).map((x, i) => x + stretched[i]);
    expect(middleOf(framesOf(samples, RATE)).partials.frequencies[4]).toBeCloseTo(2020, -0.7);
  });

  test.each([22050, 96000])('the noise under a tone has its own density at %i Hz', (rate) => {
    const hiss = colouredNoise(0.6 * rate, 0);
    const samples = harmonicTone(330, sawtooth(12), 0.6, rate).map((x, i) => x + 0.003 * hiss[i]);
    const frames = innerFrames(samples, rate);
    const density = db(0.003) + 10 * Math.log10(20000 / (rate / 2));
    for (const frequency of [1000, 3000, 8000])
      expect(Math.abs(noiseAt(frames, frequency) - density)).toBeLessThan(2);
    expect(median(frames.map(({ partials }) => partials.amplitudes[20]))).toBe(0);
  });

  test('harmonics past the count go to the noise', () => {
    const levelWith = (partials) => noiseAt(innerFrames(tone(), RATE, { partials }), 2000);
    expect(levelWith(4)).toBeGreaterThan(levelWith(12) + 40);
  });
});

describe('onsets', () => {
  const onsetsOf = (samples) =>
    framesOf(samples, RATE).flatMap(({ time, features }) => (features.onset ? time : []));

  test('mark each repeated note once, within 15 ms', () => {
    const envelope = (time) => (time < 0.1 ? 0 : Math.exp(-12 * ((time - 0.1) % 0.25)));
    const onsets = onsetsOf(harmonicTone(330, sawtooth(12), 0.8, RATE).map((x, i) => x * envelope(i / RATE)));
    expect(onsets).toHaveLength(3);
    for (const [note, time] of onsets.entries())
      expect(Math.abs(time - 0.1 - 0.25 * note)).toBeLessThan(0.015);
  });

  test('mark a slur of a semitone, but not vibrato', () => {
    const slur = onsetsOf(harmonicTone((time) => (time < 0.4 ? 330 : 349.6), sawtooth(12), 0.7, RATE));
    expect(slur).toHaveLength(2);
    expect(Math.abs(slur[1] - 0.43)).toBeLessThan(0.03);
    expect(
      onsetsOf(harmonicTone((time) => 330 + 10 * Math.sin(35 * time), sawtooth(12), 1, RATE)),
    ).toHaveLength(1);
  });
});

test('clipping is marked, and a full-scale sine is not', () => {
  const clipped = (gain) =>
    innerFrames(
      sine(220, 0.2, RATE, gain).map((x) => Math.max(-1, Math.min(1, x))),
      RATE,
    );
  expect(clipped(1.2).every((frame) => frame.clipped)).toBe(true);
  expect(clipped(1).some((frame) => frame.clipped)).toBe(false);
});

test('a sound shorter than a window still has its frames', () => {
  expect(framesOf(new Float32Array(0), RATE)).toEqual([]);
  expect(framesOf(new Float32Array(10), RATE).map(({ features }) => features.loudness)).toEqual([-140]);
});
