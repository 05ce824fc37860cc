import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { lpcFrames, notes, triggers } from '../../src/engine/authoring.ts';
import { listener } from '../engine/rig.ts';
import { libraryWith, patchOf, render } from '../support/patches.ts';
import { db, harmonicTone, peak, sine } from '../support/signals.ts';

const looped = (samples, rate, options) =>
  render(
    patchOf({ player: ['player~', { sound: 'loop', pause: 0 }], out: 'output~' }, ['player.out out.in']),
    {
      assets: { loop: monoSound(samples, rate) },
      ...options,
    },
  );

/** The worst error of a looped sine against an endless one, once the first lap's own start is past. */
async function loopError(cycles, length, from, to, duration) {
  const frequency = (cycles * from) / length;
  const { left } = await looped(sine(frequency, length / from, from), from, { sampleRate: to, duration });
  const error = sine(frequency, duration, to).map((x, i) => left[i] - x);
  return db(peak(error.subarray(Math.round(0.01 * to))) / 0.5);
}

describe('a loop in player~', () => {
  test.each([
    [44100, 48000],
    [48000, 44100],
    [96000, 48000],
    [44100, 44100],
    [22254, 48000],
  ])('from %i to %i Hz has no seam', async (from, to) => {
    expect(await loopError(220, 22051, from, to, 3)).toBeLessThan(-80);
  });

  test('is still in phase after two minutes', async () => {
    expect(await loopError(220, 22051, 44100, 48000, 120)).toBeLessThan(-80);
  });

  test('may have any length, down to a single short cycle', async () => {
    const rate = fc.constantFrom(8000, 22050, 44100, 44101, 48000, 96000);
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 40, max: 700 }), rate, rate, async (length, from, to) => {
        expect(await loopError(1, length, from, to, 0.2)).toBeLessThan(-80);
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  test('of one sample is a steady level', async () => {
    const { left } = await looped(Float32Array.of(0.5), 192000, { sampleRate: 8000, duration: 0.1 });
    expect(peak(left.subarray(100).map((x) => x - 0.5))).toBeLessThan(1e-3);
  });

  test('leaves no trace of a next lap in a render that plays it once', async () => {
    const click = new Float32Array(4410).fill(0.5, 0, 1);
    const { left } = await looped(click, 44100, { sampleRate: 48000 });
    expect(peak(left.subarray(100))).toBe(0);
  });
});

/** What comes out of `source.outlet` in a render. */
async function heard(nodes, cables, port, options) {
  const [node, logs] = listener(port);
  await render(patchOf({ ...nodes, ear: 'listener' }, cables), { nodes: libraryWith(node), ...options });
  return logs[0];
}

describe('no other loop drifts', () => {
  test('midi-file', async () => {
    const duration = 0.1 + 0.4 / 48000;
    const score = {
      kind: 'score',
      duration,
      notes: [{ start: 0, duration, key: 60, velocity: 1, channel: 1 }],
    };
    const file = ['midi-file', { score: 'bar', pause: 0 }];
    const log = await heard({ file }, ['file.notes ear.in'], notes(''), {
      assets: { bar: score },
      duration: 10,
    });
    const starts = log.filter(({ action }) => action === 'on').map(({ time }) => time);
    expect(starts).toHaveLength(100);
    expect(peak(starts.map((time, lap) => time - lap * duration * 48000))).toBeLessThanOrEqual(0.5);
  });

  const tone = monoSound(harmonicTone(220, [0.3, 0.2, 0.1], 0.5003, 48000), 48000);
  const toneLength = tone.channels[0].length;

  test('lpc-player', async () => {
    const nodes = { fit: ['lpc-analysis', { sound: 'tone' }], player: ['lpc-player', { pause: 0.1 }] };
    const cables = ['fit.analysis player.analysis', 'player.frames ear.in'];
    const log = await heard(nodes, cables, lpcFrames(''), { assets: { tone }, duration: 20 });
    const starts = log.filter(({ level }, i) => level > 0 && !(log[i - 1]?.level > 0));
    expect(starts).toHaveLength(34);
    for (const [lap, { time, span }] of starts.entries())
      expect(Math.abs(time - lap * (toneLength + 4800))).toBeLessThanOrEqual(span + 1);
  });

  test('the audition of a player of notes', async () => {
    const nodes = { lines: ['spectral-lines', { sound: 'tone' }], player: ['tracks-player', { speed: 1.3 }] };
    const cables = ['lines.tracks player.tracks', 'player.began ear.in'];
    const options = { assets: { tone } };
    const once = await render(patchOf(nodes, cables.slice(0, 1)), options);
    const lap = once.left.length + 0.6 * 48000;
    const log = await heard(nodes, cables, triggers(''), { ...options, duration: 40 });
    // Within a span, and the half sample to which the render's length is known.
    for (const [i, { time }] of log.entries())
      expect(Math.abs(time - i * lap)).toBeLessThanOrEqual(64 + i / 2);
  });
});
