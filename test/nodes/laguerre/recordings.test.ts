import { describe, expect, test } from 'vitest';
import { monoSound } from '../../../src/dsp/core/sound.ts';
import { energyOf } from '../../../src/dsp/core/statistics.ts';
import { factorySound, job } from '../../support/jobs.ts';
import { centsFromHarmonic, theta } from '../../support/laguerre.ts';
import {
  amplitudeAt,
  db,
  errorDb,
  harmonicTone,
  peak,
  sine,
  spectrumOf,
  whiteNoise,
} from '../../support/signals.ts';

const RATE = 44100;
const sum = (...signals) => signals[0].map((_, n) => signals.reduce((total, signal) => total + signal[n], 0));
const partsOf = (note, settings) =>
  Object.fromEntries(
    Object.entries(job('laguerre-split', { note, ...settings }).outlets).map(([name, part]) => [
      name,
      part.channels[0],
    ]),
  );

/** Partials that b makes harmonics of 300 Hz. */
const stiffTone = (b, seconds) =>
  sum(
    ...Array.from({ length: 16 }, (_, k) =>
      sine(theta(300 * (k + 1), -b, RATE), seconds, RATE, 0.1 / (k + 1)),
    ),
  );

describe('laguerre-fit', () => {
  test.each([0.6, 0.3, 0, -0.3])('finds b = %f from a tone made with it', (b) => {
    const { outlets, warnings } = job('laguerre-fit', { sound: monoSound(stiffTone(b, 0.5), RATE) });
    expect(outlets.note.b).toBeCloseTo(b, 2);
    expect(warnings).toEqual([]);
  });

  test('takes the piano A1 from 21 cents out of harmonic to under 2', async () => {
    const sound = await factorySound('piano-a1');
    const { b } = job('laguerre-fit', { sound }).outlets.note;
    const { amplitudes, binWidth } = spectrumOf(sound.channels[0].slice(0, 2 ** 17), RATE);
    const partials = Array.from({ length: 29 }, (_, i) => {
      const first = Math.round((54.75 * (i + 2) * Math.sqrt(1 + 8.5e-5 * (i + 2) ** 2) - 8) / binWidth);
      const near = amplitudes.slice(first, first + Math.round(16 / binWidth));
      const top = near.indexOf(peak(near));
      const [below, at, above] = near.slice(top - 1, top + 2).map(Math.log);
      return [i + 2, (first + top + (below - above) / (2 * (below - 2 * at + above))) * binWidth];
    });
    expect(centsFromHarmonic(partials)).toBeCloseTo(21, 0);
    expect(centsFromHarmonic(partials.map(([k, frequency]) => [k, theta(frequency, b, RATE)]))).toBeLessThan(
      2,
    );
  });

  test('is not led astray by hum beside a missing fundamental', () => {
    const tone = sum(harmonicTone(40, [0, ...Array(15).fill(0.03)], 1, RATE), sine(30, 1, RATE, 0.01));
    const { note } = job('laguerre-fit', { sound: monoSound(tone, RATE), pitch: 40 }).outlets;
    expect(theta((note.spacing * RATE) / (2 * Math.PI), -note.b, RATE)).toBeCloseTo(40, 1);
  });

  test.each([
    ['silence', new Float32Array(9000), /No pitch/],
    ['noise', whiteNoise(9000, 0.3), /No pitch|clear partials/],
    ['a sine', sine(440, 0.3, RATE), /3 clear partials.*gave 1/],
    ['one sample', Float32Array.of(0.5), /No pitch/],
  ])('refuses %s', (_, samples, message) => {
    expect(() => job('laguerre-fit', { sound: monoSound(samples, RATE) })).toThrow(message);
  });
});

describe('laguerre-split', () => {
  test('lifts the hammer out of the piano C2, and the parts add back to the note', async () => {
    const sound = await factorySound('piano-c2');
    const { resonance, remainder, transient, noise } = partsOf(job('laguerre-fit', { sound }).outlets.note);
    expect(energyOf(remainder.slice(0, 0.15 * RATE)) / energyOf(remainder)).toBeGreaterThan(0.8);
    expect(errorDb(sum(resonance, transient, noise), sound.channels[0])).toBeLessThan(-120);
    expect(errorDb(sum(resonance, remainder), sound.channels[0])).toBeLessThan(-120);
  });

  test.each(['haar', 'daubechies4', 'daubechies20'])(
    'with %s, parts a late stiff tone from its noise',
    (wavelet) => {
      const hiss = whiteNoise(0.8 * RATE, 0.001);
      const samples = sum(hiss, Float32Array.from([...Array(0.1 * RATE).fill(0), ...stiffTone(0.3, 0.7)]));
      const { note } = job('laguerre-fit', { sound: monoSound(samples, RATE) }).outlets;
      const { resonance, transient, noise } = partsOf(note, { wavelet });
      const middle = (signal) => signal.slice(0.42 * RATE, 0.5 * RATE);
      // Half of the hiss, and what little the partials leak.
      const inNoise = energyOf(middle(noise)) / energyOf(middle(hiss));
      expect(inNoise).toBeGreaterThan(0.47);
      expect(inNoise).toBeLessThan(0.7);
      expect(errorDb(middle(resonance), middle(samples))).toBeLessThan(-40);
      expect(errorDb(sum(resonance, transient, noise), samples)).toBeLessThan(-120);
    },
  );

  test.each(['haar', 'daubechies4', 'daubechies20'])(
    'with %s, white noise has half of its energy at the finest scale, and a quarter at the next',
    (wavelet) => {
      const hiss = whiteNoise(2 * RATE, 0.1);
      const { note } = job('laguerre-fit', { sound: monoSound(stiffTone(0.3, 0.5), RATE) }).outlets;
      const parts = partsOf({ ...note, sound: monoSound(hiss, RATE) }, { wavelet });
      const middle = (signal) => energyOf(signal.slice(0.2 * RATE, 1.8 * RATE));
      // Chance alone moves a share of so many samples by about 0.003.
      for (const [name, share] of Object.entries({ noise: 0.5, transient: 0.25, resonance: 0.25 }))
        expect(Math.abs(middle(parts[name]) / middle(hiss) - share), name).toBeLessThan(0.01);
    },
  );
});

describe('laguerre-bank', () => {
  const tones = [100, 1000, 8000];
  const sound = monoSound(sum(...tones.map((frequency) => sine(frequency, 0.3, RATE, 0.2))), RATE);

  test.each([true, false])('gives each band its gain, from the lowest, with decimate %s', (decimate) => {
    const settings = { sound, decimate, bands: 'custom', cutoffs: [3000, 300, 300], gains: [-12, -80] };
    const heard = job('laguerre-bank', settings).outlets.filtered.channels[0];
    const [low, middle, high] = tones.map((frequency) => db(amplitudeAt(heard, frequency, RATE) / 0.2));
    expect(low).toBeCloseTo(-12, 1);
    expect(middle).toBeLessThan(-60);
    expect(high).toBeCloseTo(0, 1);
  });

  test('says so when a cutoff is too high for the recording', () => {
    const slow = monoSound(whiteNoise(500, 0.1), 8000);
    const { warnings, outlets } = job('laguerre-bank', {
      sound: slow,
      bands: 'custom',
      cutoffs: [1000, 6000],
    });
    expect(warnings).toEqual([expect.stringMatching(/above 3800 Hz/)]);
    expect(errorDb(outlets.filtered.channels[0], slow.channels[0])).toBeLessThan(-120);
  });

  test('refuses cutoffs so close that the warp between them would not fit', () => {
    expect(() => job('laguerre-bank', { sound, bands: 'custom', cutoffs: [15000, 15000.1] })).toThrow(
      /further apart/,
    );
  });
});
