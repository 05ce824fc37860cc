import { describe, expect, test } from 'vitest';
import stringParts from '../../nodes/lansky/string-parts.ts';
import { trackPitch } from '../../src/dsp/analysis/analyze-sound.ts';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { keyToHz } from '../../src/dsp/core/units.ts';
import { scoreOf } from '../../src/dsp/notes/score.ts';
import { NOTES } from '../../src/engine/authoring.ts';
import { Stream } from '../../src/engine/nodes/stream.ts';
import { levelsOf, powerCentroid } from '../support/lpc.ts';
import { hostWith, patchOf, render } from '../support/patches.ts';
import { amplitudeAt, cents, db, harmonicTone, peak, rms, sine, whiteNoise } from '../support/signals.ts';

const RATE = 16000;
const SAW = Array.from({ length: 24 }, (_, k) => 0.2 / (k + 1));
const STEADY = monoSound(harmonicTone(220, SAW, 0.4, RATE), RATE);
const WITH_VIBRATO = monoSound(
  harmonicTone((time) => keyToHz(57 + 0.3 * Math.sin(35 * time)), SAW, 0.8, RATE),
  RATE,
);

const note = (key, duration, velocity = 1, start = 0) => ({ start, duration, key, velocity, channel: 1 });

function play(notes, params, { sound = STEADY, led = false, gestures = [], fit = {} } = {}) {
  const nodes = {
    analysis: ['lpc-analysis', { sound: 'sound', ...fit }],
    score: ['midi-file', { score: 'score' }],
    section: ['section~', params],
    buzz: ['excitation~', { breath: 0 }],
    warp: 'warp-lpc',
    out: 'output~',
  };
  const cables = ['analysis.analysis section.analysis', 'score.notes section.notes'];
  const bank = ['section.left out.left', 'section.right out.right'];
  const leader = [
    'section.leader buzz.frames',
    'section.leader warp.frames',
    'section.d warp.d',
    'buzz.out warp.in',
    'warp.out out.left',
  ];
  return render(patchOf(nodes, [...cables, ...bank, ...(led ? leader : [])]), {
    assets: { sound, score: scoreOf(notes, gestures) },
    sampleRate: RATE,
  });
}

const during = (samples, from, to) => samples.slice(from * RATE, to * RATE);
const centsFrom = (samples, key) =>
  [...trackPitch(monoSound(samples, RATE), { hop: 0.02, lowest: 150 }).pitches.slice(5, -5)].map((pitch) =>
    cents(pitch, keyToHz(key)),
  );
const SOLO = { players: 1, drift: 0, breath: 0, pan: -1 };

describe('section~', () => {
  test.each([
    [0, 64, false],
    [0, 81, false],
    [-19, 43, false],
    [-27, 33, true],
  ])(
    'a player %i semitones in size, on key %i, sounds as excitation~ and warp-lpc do',
    async (formants, key, fullBand) => {
      const heard = [];
      for (const led of [false, true]) {
        const { left } = await play([note(key, 0.7)], { ...SOLO, formants }, { led, fit: { fullBand } });
        heard.push(during(left, 0.2, 0.7));
        expect(Math.abs(db(rms(heard.at(-1))) + 20)).toBeLessThan(0.5);
      }
      for (const k of [1, 2, 3]) {
        const [own, open] = heard.map((x) => amplitudeAt(x, k * keyToHz(key), RATE));
        expect(Math.abs(db(own / open)), `harmonic ${k}`).toBeLessThan(0.5);
      }
    },
  );

  test('holds a note far longer than the recording, with its vibrato, and never repeats', async () => {
    const held = during((await play([note(62, 5)], SOLO, { sound: WITH_VIBRATO })).left, 0.2, 5);
    for (const level of levelsOf(held, RATE)) expect(Math.abs(level + 20)).toBeLessThan(1);
    const contour = centsFrom(held, 62);
    expect(Math.abs(Math.max(...contour) - 30)).toBeLessThan(3);
    expect(Math.abs(Math.min(...contour) + 30)).toBeLessThan(3);
    // A loop would match itself at its own length, with a correlation of 1.
    for (let lag = 25; lag < 100; lag++) {
      const [early, late] = [contour.slice(0, -lag), contour.slice(lag)];
      const product = early.reduce((sum, x, i) => sum + x * late[i], 0) / early.length;
      expect(product / (rms(early) * rms(late))).toBeLessThan(0.8);
    }
  });

  test('a player drifts within a tenth of a semitone', async () => {
    const contour = centsFrom(during((await play([note(60, 3)], { ...SOLO, drift: 0.1 })).left, 0.2, 3), 60);
    expect(peak(contour)).toBeLessThan(10.5);
    expect(Math.max(...contour) - Math.min(...contour)).toBeGreaterThan(8);
  });

  test('seven players are as loud as one, and differ between left and right', async () => {
    const { left, right } = await play([note(72, 3)], { width: 1 }, { sound: WITH_VIBRATO });
    const [l, r] = [left, right].map((x) => during(x, 0.2, 3));
    expect(Math.abs(db(Math.hypot(rms(l), rms(r))) + 20)).toBeLessThan(2);
    expect(db(rms(l.map((x, i) => x - r[i])) / rms(l))).toBeGreaterThan(-8);
  });

  test('softer is darker, unless darkening is off as in the paper', async () => {
    const brightness = async (velocity, darkening) =>
      powerCentroid(
        during((await play([note(57, 0.5, velocity)], { ...SOLO, darkening })).left, 0.2, 0.5),
        RATE,
      );
    expect((await brightness(0.3, 0.6)) / (await brightness(1, 0.6))).toBeLessThan(0.8);
    expect((await brightness(0.3, 0)) / (await brightness(1, 0))).toBeCloseTo(1, 2);
  });

  test('follows bend and pressure, and ends in exact silence', async () => {
    const gesture = (action, value) => ({ action, value, time: 0.1, key: -1, channel: 1 });
    const { left } = await play([note(60, 0.8, 0.2)], SOLO, {
      gestures: [gesture('bend', 2), gesture('pressure', 1)],
    });
    expect(peak(centsFrom(during(left, 0.4, 0.8), 62))).toBeLessThan(1);
    expect(db(rms(during(left, 0.4, 0.8)))).toBeCloseTo(-20, 0);
    expect(peak(left.slice(-100))).toBe(0);
  });

  test('more notes than voices neither pop nor hang', async () => {
    const flood = Array.from({ length: 40 }, (_, i) => note(36 + ((i * 17) % 60), 0.5, 0.3, i * 0.015));
    const { left } = await play(flood, {});
    expect(db(peak(left)) - Math.max(...levelsOf(left, RATE))).toBeLessThan(16);
    expect(peak(left.slice(-100))).toBe(0);
  });

  test('a recording with no pitch still plays in tune, and a silent one is silent', async () => {
    const noisy = await play([note(60, 0.6)], SOLO, { sound: monoSound(whiteNoise(6000, 0.1), RATE) });
    expect(peak(centsFrom(during(noisy.left, 0.2, 0.6), 60))).toBeLessThan(50);
    const silent = await play([note(60, 0.2)], {}, { sound: monoSound(new Float32Array(3000), RATE) });
    expect(peak(silent.left)).toBe(0);
  });
});

describe('a recording with next to no overtones', () => {
  const hum = (frequency) => monoSound(sine(frequency, 0.6, RATE, 0.03), RATE);

  test.each([
    [50, {}],
    [60, { method: 'covariance' }],
    [100, { preEmphasis: false }],
    [60, { fullBand: true }],
  ])('a sine of %i Hz, fitted with %o, plays every key at the level that is promised', async (hertz, fit) => {
    for (const key of [48, 67, 84]) {
      const { left } = await play([note(key, 0.8)], { players: 1, pan: -1 }, { sound: hum(hertz), fit });
      expect(Math.abs(db(rms(during(left, 0.15, 0.75))) + 20)).toBeLessThan(3);
    }
  });

  test('a sharp peak between the harmonics does not ring louder than the note should be', async () => {
    const options = { sound: hum(5000), fit: { smoothing: 0 } };
    for (let key = 48; key <= 84; key += 3) {
      const { left } = await play([note(key, 0.5)], { players: 1, pan: -1 }, options);
      expect(db(rms(during(left, 0.15, 0.45)))).toBeLessThan(-17);
    }
  });

  test('mains hum gives the note that is played, and not the hum', async () => {
    const held = during((await play([note(67, 0.8)], SOLO, { sound: hum(50) })).left, 0.3, 0.8);
    expect(db(amplitudeAt(held, keyToHz(67), RATE) / Math.SQRT2 / rms(held))).toBeGreaterThan(-3);
  });
});

test.each([
  [1, 55, ['violins']],
  [1, 54, ['violas']],
  [1, 47, ['cellos']],
  [7, 35, ['basses']],
  [3, 66, ['cellos']],
  [4, 80, ['violas']],
  [10, 60, []],
  [2, -1, ['violins', 'violas', 'cellos', 'basses']],
])('string-parts sends channel %i, key %i to %j', (channel, key, wanted) => {
  const notes = new Stream(NOTES);
  const outlets = Object.fromEntries(
    Object.keys(stringParts.outlets).map((name) => [name, new Stream(NOTES)]),
  );
  Object.assign(notes.push(0), { action: key < 0 ? 'bend' : 'on', key, channel });
  stringParts.create({ inlets: { notes }, outlets }).process();
  expect(Object.keys(outlets).filter((name) => outlets[name].count > 0)).toEqual(wanted);
});

test('the chorale has four parts, which meet on a major or minor chord at each of its eight fermatas', async () => {
  const { asset: score } = await hostWith().load('chorale', 'score');
  const chordAt = (time) =>
    score.notes
      .filter(({ start, duration }) => start < time && time < start + duration)
      .sort((a, b) => b.channel - a.channel)
      .map(({ key }) => 'C C# D D# E F F# G G# A A# B'.split(' ')[key % 12])
      .join(' ');
  const line = (score.duration + 0.3) / 8;
  expect(score.duration).toBeGreaterThan(30);
  expect(Array.from({ length: 8 }, (_, i) => chordAt((i + 1) * line - 0.5))).toEqual([
    'D A D F#',
    'B B D B',
    'D A D F#',
    'B B D B',
    'D A F# D',
    'B B D# F#',
    'A E A C#',
    'D A D F#',
  ]);
});
