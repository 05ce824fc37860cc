import { expect, test } from 'vitest';
import { analyzeSound } from '../../src/dsp/analysis/analyze-sound.ts';
import { toMono } from '../../src/dsp/core/sound.ts';
import { studyRecording } from '../../src/dsp/timbre/recordings.ts';
import { writeWav } from '../../src/formats/sound/wav-writer.ts';
import { patchOf, render } from '../support/patches.ts';
import { amplitudeAt, cents, db, harmonicTone, median, sine, whiteNoise } from '../support/signals.ts';
import { readSoundFile } from '../support/sound-files.ts';

const PLAYER = patchOf({ player: ['player~', { sound: 'take', loop: false }], out: 'output~' }, [
  'player.out out.in',
]);
const through = (channels, sampleRate = 16000) => readSoundFile(writeWav({ sampleRate, channels }, 32));
const hiss = (tone) => whiteNoise(tone.length, 0.001).map((x) => x + 0.02);
const scaled = (tone, gain, offset = 0) => tone.map((x) => gain * x + offset);

test.each([
  ['a silent left channel', 16000, 1, (tone) => [scaled(tone, 0), tone], /^$/],
  ['an unused input that hisses', 16000, 1, (tone) => [tone, hiss(tone)], /DC offset of 2.0%/],
  ['an inverted channel', 16000, 1, (tone) => [tone, scaled(tone, -1)], /opposite of another/],
  [
    'one channel of sixteen',
    16000,
    1,
    (tone) => Array.from({ length: 16 }, (_, c) => scaled(tone, c === 5)),
    /^$/,
  ],
  ['a DC offset', 16000, 1, (tone) => [scaled(tone, 1, 0.3)], /DC offset of 30.0%/],
  ['a very low level', 16000, 1e-3, (tone) => [scaled(tone, 1e-3)], /very quiet/],
  ['a low level on an offset', 16000, 1e-3, (tone) => [scaled(tone, 1e-3, 0.05)], /very quiet/],
  ...[6000, 8000, 192000, 384000].map((rate) => [`a rate of ${rate} Hz`, rate, 1, (tone) => [tone], /^$/]),
])(
  'a take with %s is analysed, learnt from and played as it should be',
  async (_, rate, gain, spoil, warning) => {
    const sound = await through(spoil(harmonicTone(240, [0.2, 0.1, 0.05], 0.5, rate)), rate);
    expect(sound.warnings).toMatch(warning);

    const frames = Array.from(analyzeSound(sound, { hop: 0.02, lowest: 100 }), ({ features, partials }) => [
      features.pitch,
      partials.amplitudes[0],
    ]);
    expect(Math.abs(cents(median(frames.map(([pitch]) => pitch)), 240))).toBeLessThan(1);
    expect(db(median(frames.map(([, first]) => first)) / (0.2 * gain))).toBeCloseTo(0, 0);

    expect(studyRecording(sound, { partials: 8, hop: 0.01 })).toMatchObject({ dataset: { kind: 'dataset' } });

    const { left } = await render(PLAYER, { assets: { take: sound }, sampleRate: 48000, duration: 0.2 });
    const played = left.slice(4800);
    expect(db(amplitudeAt(played, 240, 48000) / (0.2 * gain))).toBeCloseTo(0, 1);
    expect(Math.abs(played.reduce((sum, x) => sum + x) / played.length)).toBeLessThan(1e-3 * gain);
  },
);

test('real stereo is averaged, and its channels are as they were', async () => {
  const channels = [sine(200, 0.2, 16000, 0.5), sine(300, 0.2, 16000, 0.1)];
  const sound = await through(channels);
  expect(sound.channels).toEqual(channels);
  expect(amplitudeAt(toMono(sound), 200, 16000)).toBeCloseTo(0.25, 3);
});

test('a control curve keeps its offset', async () => {
  const curve = scaled(sine(8, 1, 16000, 0.2), 1, 0.5);
  expect(await through([curve])).toMatchObject({ channels: [curve], warnings: '' });
});

test('samples that are not numbers, or far over full scale, are mended', async () => {
  const { channels, warnings } = await through([Float32Array.of(0, 16384, Number.NaN, -32768, 1 / 0)]);
  expect([...channels[0]]).toEqual([0, 0.5, 0, -1, 0]);
  expect(warnings).toMatch(/not numbers \(2\).*\n.*90 dB over/);
});
