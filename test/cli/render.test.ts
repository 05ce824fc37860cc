import { once } from 'node:events';
import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, truncateSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { wavPieces } from '../../src/formats/sound/wav-pieces.ts';
import { readWav } from '../../src/formats/sound/wav-reader.ts';
import { writeWav } from '../../src/formats/sound/wav-writer.ts';
import { printPatch } from '../../src/patch/text.ts';
import { folderWith } from '../support/command.ts';
import { patchOf } from '../support/patches.ts';
import { amplitudeAt, sine } from '../support/signals.ts';

const TAKE = writeWav({ kind: 'sound', sampleRate: 22050, channels: [sine(441, 1, 22050)] }, 16);
const TONE = printPatch(patchOf({ tone: 'osc~', out: 'output~' }, ['tone.out out.in']));
const playing = (sound) =>
  printPatch({
    ...patchOf({ player: ['player~', { sound }], out: 'output~' }, ['player.out out.in']),
    controls: [{ name: 'input', targets: ['player.sound'] }],
  });
const soundOf = (bytes) => readWav(bytes, () => {});

test('a render takes the rate and length of its input, and is 24-bit', () => {
  const { run, at } = folderWith({ 'patches/p.json': playing('violin'), 'prise, é.wav': TAKE });
  expect(run('render', 'patches/p.json', '--input', 'prise, é.wav', '-o', 'out.wav')).toMatchObject({
    status: 0,
    stdout: '',
  });
  const file = readFileSync(at('out.wav'));
  const { sampleRate, channels } = soundOf(file);
  expect([sampleRate, channels[0].length, file.readUInt16LE(34)]).toEqual([22050, 22050, 24]);
  expect(amplitudeAt(channels[0], 441, 22050)).toBeCloseTo(0.5, 2);
});

test('flags set a parameter, the length, the rate and the format, and - is standard output', () => {
  const { run } = folderWith({ 'p.json': TONE });
  const { bytes } = run(
    ...'render p.json -o - --set tone.frequency=1000 --duration 0.5 --rate 8000 --bits 32'.split(' '),
  );
  const [left] = soundOf(bytes).channels;
  expect(bytes.length).toBe(58 + 4000 * 2 * 4);
  expect(amplitudeAt(left, 1000, 8000)).toBeGreaterThan(100 * amplitudeAt(left, 440, 8000));
});

test('a bundle checks, and renders the same file, far from its recording; so does its unzipped patch', () => {
  const home = folderWith({ 'p.json': playing('takes/a.wav'), 'takes/a.wav': TAKE });
  expect(home.run('bundle', 'p.json', '-o', 'p.timbrel.zip').status).toBe(0);
  const expected = home.run('render', 'p.json', '-o', '-').bytes;
  expect(expected.length).toBeGreaterThan(22050);
  const bundle = readFileSync(home.at('p.timbrel.zip'));
  const away = folderWith({ 'p.timbrel.zip': bundle });
  expect(away.run('check', 'p.timbrel.zip')).toMatchObject({
    status: 0,
    stdout: 'p.timbrel.zip: no faults\n',
  });
  expect(away.run('render', 'p.timbrel.zip', '-o', '-').bytes.equals(expected)).toBe(true);
  expect(
    folderWith(unzipSync(bundle)).run('render', 'patch.timbrel.json', '-o', '-').bytes.equals(expected),
  ).toBe(true);
});

test('a patch reads outside its folder only when the user allows it', () => {
  const { run, at } = folderWith({
    'private/take.wav': TAKE,
    'gift/up.json': playing('../private/take.wav'),
    'gift/probe.json': playing('../private/absent.wav'),
    'gift/linked.json': playing('link.wav'),
  });
  symlinkSync(at('private/take.wav'), at('gift/link.wav'));
  const { stdout } = run('check', 'gift/up.json', 'gift/probe.json', 'gift/linked.json');
  expect(stdout.match(/outside the patch's folder.*--allow-read/g)).toHaveLength(3);
  for (const command of ['render', 'bundle']) {
    expect(run(command, 'gift/up.json', '-o', 'out')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('outside'),
    });
  }
  expect(run('render', 'gift/up.json', '-o', 'out.wav', '--allow-read', 'private').status).toBe(0);
});

test.each([
  ['render thesis/cross-synthesys -o out.wav', /Did you mean "thesis\/cross-synthesis"/],
  ['render p.json -o out.wav --set inptu=take.wav', /Did you mean "input"/],
  ['render p.json -o out.wav --input nowhere.wav', /no sound called "nowhere.wav".*violin/],
  ['render p.json -o out.wav --input p.json', /not a sound/],
  ['render p.json -o out.wav --input huge.wav', /limit for a file is 1 GB/],
  ['render p.json -o out.wav --duration 99999', /from 0.001 to 14400/],
  ['render p.json -o out.wav --duration 14000 --rate 192000', /too long for a WAV file/],
  ['render p.json -o nowhere/out.wav', /no such file or folder/],
  ['render p.json -o take.wav', /also an input/],
  ['render p.json -o out.mp3', /renders WAV, not .mp3/],
  ['render newer.json -o out.wav', /newer.json: .*newer Timbrel/],
  ['render take.wav -o out.wav', /is a sound, not a patch.*--input/],
  ['rendr', /Did you mean "render"/],
])('"%s" gives one plain line, and leaves every file as it was', (line, message) => {
  const files = {
    'p.json': playing('take.wav'),
    'take.wav': TAKE,
    'out.wav': 'earlier',
    'newer.json': '{"timbrel":9}',
    'huge.wav': '',
  };
  const { run, at } = folderWith(files);
  if (line.includes('huge')) truncateSync(at('huge.wav'), 1.5e9);
  const { status, stderr } = run(...line.split(' '));
  expect(status).toBe(1);
  expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(message)]);
  expect(readdirSync(at('.')).sort()).toEqual(Object.keys(files).sort());
  expect([readFileSync(at('out.wav'), 'utf8'), statSync(at('take.wav')).size]).toEqual([
    'earlier',
    TAKE.length,
  ]);
});

test('a render is written as it goes, and Ctrl-C leaves the earlier output whole', async () => {
  const { start, at } = folderWith({ 'p.json': TONE, 'out.wav': 'earlier' });
  const child = start('render', 'p.json', '-o', 'out.wav', '--duration', '14000');
  const part = () => readdirSync(at('.')).find((name) => name.endsWith('.part'));
  const written = () => (part() ? statSync(at(part())).size : 0);
  await expect.poll(written, { timeout: 60_000 }).toBeGreaterThan(1e5);
  child.kill('SIGINT');
  expect((await once(child, 'exit'))[0]).toBe(130);
  expect(readdirSync(at('.')).sort()).toEqual(['out.wav', 'p.json']);
  expect(readFileSync(at('out.wav'), 'utf8')).toBe('earlier');
});

test('an output that is a link stays one', () => {
  const { run, at } = folderWith({ 'p.json': TONE, 'real.wav': 'earlier' });
  symlinkSync(at('real.wav'), at('out.wav'));
  run('render', 'p.json', '-o', 'out.wav', '--duration', '0.1');
  expect(lstatSync(at('out.wav')).isSymbolicLink()).toBe(true);
  expect(soundOf(readFileSync(at('real.wav'))).channels[0]).toHaveLength(4800);
});

test('a patch that would play for too long is refused before its first block', () => {
  const endless = { sampleRate: 8000, length: 8000 * 5 * 3600, blocks: () => [] };
  expect(() => wavPieces(endless, 16, () => {}).next()).toThrow(/5.0 hours. The limit is 4 hours/);
});
