import { expect, test } from 'vitest';
import { monoSound } from '../../../src/dsp/core/sound.ts';
import { theta } from '../../support/laguerre.ts';
import { render } from '../../support/patches.ts';
import {
  amplitudeAt,
  cents,
  db,
  errorDb,
  harmonicTone,
  rms,
  sine,
  strongestFrequency,
  whiteNoise,
} from '../../support/signals.ts';

const RATE = 48000;
const SLOW_RATE = 16000;

test('the gong has the warped harmonics of its pulse train, and dies away', async () => {
  const { left } = await render('laguerre/gong', { duration: 2 });
  for (const k of [1, 5, 10]) {
    const wanted = theta(1100 * k, -0.85, RATE);
    const found = strongestFrequency(left.slice(0, RATE), RATE, wanted - 5, wanted + 5);
    expect(Math.abs(cents(found, wanted))).toBeLessThan(1);
  }
  expect(db(rms(left.slice(-4800)) / rms(left.slice(0, 4800)))).toBeLessThan(-12);
});

test('microdetune plays the original beside a copy that is off by the cents set', async () => {
  const assets = { tone: monoSound(sine(440, 0.8, RATE), RATE) };
  const { left } = await render('laguerre/microdetune', { assets, set: { input: 'tone', cents: 60 } });
  for (const frequency of [440, 440 * 2 ** (60 / 1200)])
    expect(db(amplitudeAt(left, frequency, RATE) / 0.5)).toBeCloseTo(-3, 1);
});

/** A struck string after `wait` seconds, in a room with this much noise. */
function struck(wait, seconds, noise = 0) {
  const samples = whiteNoise(Math.round((wait + seconds) * SLOW_RATE), noise);
  const note = harmonicTone(220, [0.2, 0.1, 0.07, 0.05, 0.04, 0.03], seconds, SLOW_RATE);
  for (const [i, x] of note.entries()) samples[wait * SLOW_RATE + i] += x * Math.exp((-3 * i) / note.length);
  return samples;
}

const hammered = (samples, set) =>
  render('laguerre/hammer', {
    assets: { note: monoSound(samples, SLOW_RATE) },
    set: { input: 'note', ...set },
  });

test.each([
  ['long', struck(0, 10)],
  ['late', struck(5, 2)],
  ['late in a noisy room', struck(5, 2, 0.01)],
])('the string and the hammer add up to the whole of a note that is %s', async (_, samples) => {
  const { left } = await hammered(samples, { stringPan: -1, hammerPan: -1 });
  expect(left).toHaveLength(samples.length);
  expect(errorDb(left, samples)).toBeLessThan(-80);
});

test('the other instrument waits for the hammer of a late note', async () => {
  const { left } = await hammered(struck(5, 2, 0.01), { string: -80, hammer: -80, other: 0 });
  expect(left.findIndex((x) => x !== 0) / SLOW_RATE).toBeCloseTo(5, 2);
});
