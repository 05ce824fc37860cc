import fc from 'fast-check';
import { expect, test } from 'vitest';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { patchOf, render } from '../support/patches.ts';
import { db, peak, rms, sine, whiteNoise } from '../support/signals.ts';

const RATE = 48000;
const PATCH = patchOf(
  {
    a: ['player~', { sound: 'a' }],
    b: ['player~', { sound: 'b' }],
    ab: ['ab~', { hear: 'b' }],
    out: 'output~',
  },
  ['a.out ab.a', 'b.out ab.b', 'ab.out out.in'],
);

const matched = async (a, b) =>
  (await render(PATCH, { assets: { a: monoSound(a, RATE), b: monoSound(b, RATE) } })).left;

test('ab~ does not blast when b comes late, out of faint noise', async () => {
  const a = sine(440, 3, RATE, 0.1);
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  await fc.assert(
    fc.asyncProperty(between(0, 1), between(0.001, 0.2), between(-20, 0), async (late, rise, level) => {
      const hiss = whiteNoise(a.length, 5e-4);
      const swell = (i) => Math.max(0, Math.min((i / RATE - late) / rise, 1));
      const b = sine(660, 3, RATE, 0.1 * 10 ** (level / 20)).map((x, i) => x * swell(i) + hiss[i]);
      const out = await matched(a, b);
      expect(db(peak(out) / peak(a))).toBeLessThan(4);
      expect(Math.abs(db(rms(out.slice(-RATE / 2)) / rms(a)))).toBeLessThan(1);
    }),
    { seed: 1, numRuns: 25, endOnFailure: true },
  );
});

test.each([
  ['short bursts', (x, i) => (i % 12000 < 1200 ? x : 0.01 * x)],
  ['spikes', (x) => x ** 9],
])('ab~ still matches the power of %s, whose peaks are far higher', async (_, shape) => {
  const a = sine(440, 10, RATE, 0.05);
  const b = whiteNoise(a.length).map((x, i) => 0.05 * shape(x, i));
  expect(Math.abs(db(rms((await matched(a, b)).slice(-4 * RATE)) / rms(a)))).toBeLessThan(0.5);
});

test('thesis/train opens no louder than the original that it is matched to', async () => {
  const opening = async (hear) => peak((await render('thesis/train', { set: { hear }, duration: 0.3 })).left);
  expect(db((await opening('b')) / (await opening('a')))).toBeLessThan(3);
});
