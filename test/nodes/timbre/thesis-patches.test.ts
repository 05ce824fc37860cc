// The shipped patches, with the factory's models of real instruments.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { monoSound } from '../../../src/dsp/core/sound.ts';
import { readAsset, writeAsset } from '../../../src/formats/assets.ts';
import { factoryIndex } from '../../../src/node/factory.ts';
import { FACTORY_FOLDER } from '../../../src/node/paths.ts';
import { compare } from '../../evaluate/compare.ts';
import { hostWith, render } from '../../support/patches.ts';
import { amplitudeAt, db, harmonicTone, peak, roughness } from '../../support/signals.ts';
import { job, trainOn } from '../../support/timbre.ts';

const RATE = 44100;
const { asset: tune } = await hostWith().load('violin', 'sound');
const saw = (pitch, seconds = 0.7) =>
  monoSound(
    harmonicTone(
      pitch,
      Array.from({ length: 20 }, (_, k) => 0.1 / (k + 1)),
      seconds,
      RATE,
    ),
    RATE,
  );

const play = async (name, source, set = {}, assets = {}) =>
  (await render(name, { set: { input: 'source', ...set }, assets: { source, ...assets } })).left;
const harmonicsOf = (heard, pitch, count) =>
  Array.from({ length: count }, (_, k) =>
    db(amplitudeAt(heard.slice(0.25 * RATE, 0.6 * RATE), (k + 1) * pitch, RATE)),
  );

test('the factory has eight models of tens of kilobytes, and says which are synthetic', () => {
  const models = factoryIndex().filter(({ kind }) => kind === 'model');
  expect(models.map(({ name }) => name).join(' ')).toBe(
    'violin cello flute clarinet trumpet french-horn soprano bass',
  );
  for (const { file } of models) expect(statSync(join(FACTORY_FOLDER, file)).size).toBeLessThan(100_000);
  expect(models.filter(({ title }) => /synthetic/.test(title)).map(({ name }) => name)).toEqual([
    'soprano',
    'bass',
  ]);
});

test('thesis/synthesis gives back the real recording that its model was trained on', async () => {
  const heard = await play('thesis/synthesis', tune, { model: 'own' }, { own: trainOn([tune]) });
  const figures = compare(tune, monoSound(heard, RATE));
  expect(figures.pitch_cents).toBeLessThan(3);
  expect(figures.pitch_within_50).toBeGreaterThan(0.98);
  expect(Math.abs(figures.level_db)).toBeLessThan(1);
  expect(figures.loudness_db).toBeLessThan(0.6);
  expect(figures.bands_db).toBeLessThan(3);
});

describe('thesis/cross-synthesis', () => {
  test('keeps the tune and its loudness, at any transposition', async () => {
    const heard = await play('thesis/cross-synthesis', tune, { transpose: -5 });
    const figures = compare(tune, monoSound(heard, RATE), { shift: -5 });
    expect(figures.pitch_cents).toBeLessThan(3);
    expect(figures.pitch_within_50).toBeGreaterThan(0.98);
    expect(Math.abs(figures.level_db)).toBeLessThan(1);
  });

  test.each([147, 165, 196, 233])(
    "gives a note of %i Hz the clarinet's weak second harmonic",
    async (pitch) => {
      const [first, second, third] = harmonicsOf(
        await play('thesis/cross-synthesis', saw(pitch), { model: 'clarinet' }),
        pitch,
        3,
      );
      expect(second).toBeLessThan(Math.min(first, third) - 12);
    },
  );
});

test('thesis/morph at 0.5 lies between its two ends', async () => {
  const at = async (alpha) =>
    harmonicsOf(
      await play('thesis/morph', saw(220), { modelA: 'clarinet', modelB: 'violin', alpha }),
      220,
      12,
    );
  const [a, half, b] = [await at(1), await at(0.5), await at(0)];
  const offsets = half.map((level, k) => level - (a[k] + b[k]) / 2);
  expect(Math.max(...a.map((level, k) => Math.abs(level - b[k])))).toBeGreaterThan(15);
  // Every harmonic is halfway in dB, but for one gain that keeps the loudness.
  expect(Math.max(...offsets) - Math.min(...offsets)).toBeLessThan(1);
});

test('thesis/morph-zones takes its timbre from the zone that is played in', async () => {
  const secondHarmonic = async (pitch) => {
    const heard = await play('thesis/morph-zones', saw(pitch), { low: 'clarinet', high: 'trumpet' });
    const [first, second] = harmonicsOf(heard, pitch, 2);
    return second - first;
  };
  expect(await secondHarmonic(196)).toBeLessThan(-15);
  expect(await secondHarmonic(587)).toBeGreaterThan(-10);
});

test('thesis/pitch-shift adds the notes of the key to a note', async () => {
  const heard = await play('thesis/pitch-shift', saw(440), { model: 'flute' });
  const [a, f, d, fSharp] = [440, 349.23, 293.66, 369.99].map((pitch) => harmonicsOf(heard, pitch, 1)[0]);
  expect(Math.min(a, f, d)).toBeGreaterThan(fSharp + 25);
});

describe('thesis/compression', () => {
  const { outlets, plots } = job('compress', { sound: tune });
  const { bytes } = writeAsset(outlets.performance);

  test('makes a file of about a kilobyte a second, and shows its true ratio', () => {
    const seconds = tune.channels[0].length / RATE;
    expect(bytes.length / seconds / 1000).toBeCloseTo(1, 1);
    expect(plots.sizes.caption).toContain(`${Math.round((2 * RATE * seconds) / bytes.length)}:1`);
  });

  test('plays the tune from that file, whatever else is wired in', async () => {
    const saved = await readAsset(bytes, 'performance', 'tune.performance');
    const figures = compare(
      tune,
      monoSound(await play('thesis/compression', saw(100), { file: 'saved' }, { saved }), RATE),
    );
    expect(Math.abs(figures.lag_ms)).toBeLessThan(6);
    expect(figures.pitch_cents).toBeLessThan(3);
    expect(figures.loudness_db).toBeLessThan(0.6);
  });

  test('does not click when packets are lost', async () => {
    const heard = (loss) => play('thesis/compression', tune, { loss, model: 'french-horn' });
    const [whole, lossy] = [await heard(0), await heard(70)];
    expect(lossy).not.toEqual(whole);
    expect(roughness(lossy)).toBeLessThan(1.5 * roughness(whole));
    expect(peak(await heard(100))).toBe(0);
  });
});
