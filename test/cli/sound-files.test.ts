import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { decodeWithFfmpeg } from '../../src/node/ffmpeg.ts';
import { folderWith } from '../support/command.ts';
import { PLAIN, soundOf } from '../support/files.ts';
import { amplitudeAt } from '../support/signals.ts';
import { readSoundFile, soundSample, toneError } from '../support/sound-files.ts';

const hasFfmpeg = !spawnSync('ffmpeg', ['-version']).error;
const NO_FFMPEG = /needs ffmpeg.*Install ffmpeg, or convert/;

test('the built command has every decoder, and knows a file by its content under any name', () => {
  const names = ['vorbis.ogg', 'tone.opus', 'tone.mp3', 's16.flac'];
  const odd = (i) => `Zoë's takes, 100%/n° #${i} é.wav`;
  const patch = {
    timbrel: 1,
    nodes: [
      ...names.map((_, i) => ({ id: `p${i}`, type: 'player~', params: { sound: odd(i) } })),
      { id: 'soft', type: 'gain~', params: { gain: -20 } },
      PLAIN.nodes[1],
    ],
    cables: [
      ...names.map((_, i) => ({ from: `p${i}.left`, to: 'soft.in' })),
      { from: 'soft.out', to: 'out.in' },
    ],
  };
  const files = Object.fromEntries(names.map((name, i) => [odd(i), soundSample(name)]));
  const { run, at } = folderWith({ ...files, 'p.json': JSON.stringify(patch) });
  expect(run('render', 'p.json', '-o', 'out.wav', '--duration', '0.2').stderr).toMatch(/^Wrote/);
  const [left] = soundOf(readFileSync(at('out.wav'))).channels;
  expect(amplitudeAt(left.slice(2400, 7200), 440, 48000)).toBeCloseTo(4 * 0.5 * 0.1, 1);
});

test.each(['aac.m4a', 'opus.webm'])('%s is read by ffmpeg if it is there', async (name) => {
  const reading = readSoundFile(soundSample(name), decodeWithFfmpeg);
  if (hasFfmpeg) expect(toneError(await reading, 0.5)).toBeLessThan(-20);
  else await expect(reading).rejects.toThrow(NO_FFMPEG);
});

test('without ffmpeg, the message says what to do', async () => {
  vi.stubEnv('PATH', folderWith().at('.'));
  const reading = readSoundFile(soundSample('aac.m4a'), decodeWithFfmpeg).finally(() => vi.unstubAllEnvs());
  await expect(reading).rejects.toThrow(NO_FFMPEG);
});
