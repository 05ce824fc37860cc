import { describe, expect, test } from 'vitest';
import { monoSound } from '../../../src/dsp/core/sound.ts';
import { keyToHz } from '../../../src/dsp/core/units.ts';
import { scoreOf } from '../../../src/dsp/notes/score.ts';
import { fitFm } from '../../../src/dsp/packets/fm-fit.ts';
import { groupPackets } from '../../../src/dsp/packets/groups.ts';
import { fitWaveshapers } from '../../../src/dsp/packets/waveshaper-fit.ts';
import { readAsset, writeAsset } from '../../../src/formats/assets.ts';
import { patchOf, render } from '../../support/patches.ts';
import {
  amplitudeAt,
  cents,
  db,
  harmonicTone,
  peak,
  rms,
  roughness,
  strongestFrequency,
  whiteNoise,
  worstSpur,
} from '../../support/signals.ts';
import { brassTracks, toneFrom, tracksFrom } from '../../support/tracks.ts';
import { assets as pcaSpecimens } from '../specimens/pca.ts';

const RATE = 22050;
const part = (samples, from, to) => samples.slice(Math.round(from * RATE), Math.round(to * RATE));
const packetsOf = (tracks) =>
  groupPackets(toneFrom(tracks), { masters: 'greedy', bands: 'even', count: 2 }).packets;

/** By player: the parameter that takes its asset, and a way to make that from tracks. */
const PLAYERS = {
  'tracks-player': ['tracks', (tracks) => tracks],
  'waveshaper-packet': ['fit', (tracks) => fitWaveshapers(packetsOf(tracks), 'match').fit],
  'fm-packet': ['fit', (tracks) => fitFm(packetsOf(tracks), { carrier: 'centroid', refine: false }).fit],
  'space-player': ['space', pcaSpecimens.space],
};

async function play(type, note, { keys = [], params = {}, duration = undefined } = {}) {
  const sendsFrames = type.endsWith('player');
  const nodes = {
    player: [type, { ...(note && { [PLAYERS[type][0]]: 'note' }), ...params }],
    output: 'output~',
    ...(sendsFrames && { sines: 'sinusoids~' }),
    ...(keys.length > 0 && { score: ['midi-file', { score: 'score', loop: false }] }),
  };
  const cables = [
    ...(sendsFrames ? ['player.partials sines.partials', 'sines.out output.in'] : ['player.out output.in']),
    ...(keys.length > 0 ? ['score.notes player.notes'] : []),
  ];
  const score = scoreOf(
    keys.map(([key, start, length]) => ({ key, start, duration: length, velocity: 0.8, channel: 1 })),
  );
  return (await render(patchOf(nodes, cables), { assets: { note, score }, sampleRate: RATE, duration })).left;
}

describe.each(Object.keys(PLAYERS))('%s', (type) => {
  const note = PLAYERS[type][1](brassTracks({ seconds: 0.5, partials: 8 }));

  test('holds a key for longer than the note, at its pitch, and ends without a click', async () => {
    const sound = await play(type, note, { keys: [[64, 0, 1.2]] });
    expect(
      Math.abs(cents(strongestFrequency(part(sound, 0.7, 1.1), RATE, 280, 380), keyToHz(64))),
    ).toBeLessThan(1);
    expect(Math.abs(db(rms(part(sound, 0.9, 1.2)) / rms(part(sound, 0.1, 0.4))))).toBeLessThan(1.5);
    expect(roughness(part(sound, 1.15, 1.6))).toBeLessThan(1.3 * roughness(part(sound, 0.1, 1.1)));
    expect(peak(part(sound, 1.55, 1.6))).toBe(0);
  });

  test('plays chords', async () => {
    const sound = await play(type, note, {
      keys: [
        [60, 0, 0.4],
        [67, 0, 0.4],
      ],
      params: { voices: 2 },
      duration: 0.4,
    });
    const [low, high] = [60, 67].map((key) => amplitudeAt(part(sound, 0.1, 0.4), keyToHz(key), RATE));
    expect(low).toBeGreaterThan(0.03);
    expect(high / low).toBeCloseTo(1, 1);
  });
});

test.each(['tracks-player', 'waveshaper-packet', 'fm-packet'])(
  '%s does not alias when transposed up',
  async (type) => {
    const note = PLAYERS[type][1](tracksFrom((k) => 0.1 / k, { seconds: 0.4, partials: 8 }));
    const pitch = 220 * 2 ** (37 / 12);
    const sound = part(await play(type, note, { params: { transpose: 37 } }), 0.1, 0.35);
    expect(
      worstSpur(
        sound,
        [1, 2, 3, 4, 5].map((k) => k * pitch),
        RATE,
      ),
    ).toBeLessThan(-90);
  },
);

test('a key let go in the attack does not swell', async () => {
  const sound = await play('tracks-player', brassTracks({ attack: 0.3, partials: 1 }), {
    keys: [[69, 0, 0.1]],
  });
  expect(peak(part(sound, 0.1, 0.5))).toBeLessThan(1.2 * peak(part(sound, 0, 0.1)));
});

test('a struck note dies away under a held key', async () => {
  const struck = tracksFrom((_, time) => 0.3 * Math.exp(-8 * time), { partials: 1 });
  const sound = await play('tracks-player', struck, { keys: [[69, 0, 1]] });
  expect(db(peak(part(sound, 0.5, 0.51)))).toBeCloseTo(db(0.3 * Math.exp(-4)), 0);
});

test('an SDIF file plays as it was written', async () => {
  const { bytes } = writeAsset(
    tracksFrom((k) => 0.2 / k, { seconds: 0.4, partials: 2, ratio: (k) => k ** 1.5 }),
  );
  const sound = await play('tracks-player', await readAsset(bytes, 'tracks', 'bell.sdif'));
  expect(sound.length / RATE).toBeCloseTo(0.4, 2);
  expect(amplitudeAt(part(sound, 0.05, 0.35), 220, RATE)).toBeCloseTo(0.2, 4);
  expect(amplitudeAt(part(sound, 0.05, 0.35), 220 * 2 ** 1.5, RATE)).toBeCloseTo(0.1, 4);
});

test('the frames of two players can be morphed', async () => {
  const patch = patchOf(
    {
      a: ['tracks-player', { tracks: 'a' }],
      b: ['tracks-player', { tracks: 'b' }],
      morph: ['morph', { even: false }],
      sines: 'sinusoids~',
      output: 'output~',
    },
    ['a.partials morph.a', 'b.partials morph.b', 'morph.partials sines.partials', 'sines.out output.in'],
  );
  const [a, b] = [0.4, 0.1].map((level) => tracksFrom(() => level, { seconds: 0.3, partials: 1 }));
  const { left } = await render(patch, { assets: { a, b }, sampleRate: RATE });
  expect(amplitudeAt(part(left, 0.05, 0.25), 220, RATE)).toBeCloseTo(0.2, 3);
});

test('waveshaper-packet plays a drawn spectrum at a pitch and a shift', async () => {
  const sound = await play('waveshaper-packet', undefined, {
    params: { spectrum: [0.8, 0, 0.6], pitch: 300, shift: 2.5 },
    duration: 0.3,
  });
  const steady = part(sound, 0.05, 0.3);
  expect(amplitudeAt(steady, 1050, RATE)).toBeCloseTo(0.16, 5);
  expect(amplitudeAt(steady, 1650, RATE)).toBeCloseTo(0.12, 5);
  expect(worstSpur(steady, [1050, 1650], RATE)).toBeLessThan(-90);
});

describe.each(['packets/additive', 'packets/waveshaping', 'packets/fm', 'pca/reduction'])('%s', (name) => {
  const run = (samples) =>
    render(name, { set: { input: 'take' }, assets: { take: monoSound(samples, RATE) } });

  test('renders its input once, at its pitch and level, and lined up with it', async () => {
    const swell = (time) => Math.max(0, Math.min((time - 0.1) / 0.02, 1, (0.45 - time) / 0.05));
    const take = harmonicTone(1200, [0.3, 0.15, 0.1, 0.05], 0.5, RATE).map((x, i) => x * swell(i / RATE));
    const { left } = await run(take);
    expect(left).toHaveLength(take.length);
    expect(Math.abs(cents(strongestFrequency(part(left, 0.15, 0.4), RATE, 1000, 1400), 1200))).toBeLessThan(
      1,
    );
    // In the attack, a millisecond early or late would be almost 1 dB.
    for (const [from, to] of [
      [0.105, 0.115],
      [0.2, 0.3],
      [0.41, 0.43],
    ])
      expect(Math.abs(db(rms(part(left, from, to)) / rms(part(take, from, to))))).toBeLessThan(0.5);
  });

  test('refuses noise plainly', async () => {
    await expect(run(whiteNoise(RATE / 5))).rejects.toThrow(/no pitch.*Use a recording of one pitched note/);
  });
});
