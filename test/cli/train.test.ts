import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { writeAsset } from '../../src/formats/assets.ts';
import { folderWith } from '../support/command.ts';
import { noteOf } from '../support/timbre.ts';

const wav = (sound) => writeAsset(sound).bytes;

test('trains on a folder with the flags given, and the model renders', () => {
  const { run, at } = folderWith({
    'my notes/là.wav': wav(noteOf(220, { rate: 16000 })),
    'my notes/high/e.wav': wav(noteOf(330, { rate: 48000 })),
    'my notes/readme.txt': 'Two notes.',
  });
  const flags = ['--clusters', '3', '--iterations', '5', '--order', '0', '--partials', '12'];
  const { status, stderr } = run('train', 'my notes', '-o', 'mine.model.json', ...flags);
  expect(stderr).toMatch(/^Wrote mine.model.json: 3 clusters, error [\d.]+ dB/);
  expect(status).toBe(0);
  const model = JSON.parse(readFileSync(at('mine.model.json'), 'utf8'));
  expect(model).toMatchObject({ report: { notes: 2 }, levels: { order: 0, outputCount: 12 } });
  const words = ['--input', 'my notes/là.wav', '--set', 'model=mine.model.json', '-o', 'out.wav'];
  expect(run('render', 'thesis/synthesis', ...words).status).toBe(0);
});

test('trains on two tables', () => {
  const rows = (value) => Array.from({ length: 20 }, (_, i) => value(i)).join('\n');
  const { run, at } = folderWith({
    'in.csv': `tilt\n${rows((i) => i)}`,
    'out.csv': `cutoff;gain\n${rows((i) => `${i},5;${-i}`)}`,
  });
  expect(run('train', '--inputs', 'in.csv', '--outputs', 'out.csv', '-o', 'map.json').stderr).toMatch(
    /1 cluster, error \d% on unseen rows/,
  );
  expect(JSON.parse(readFileSync(at('map.json'), 'utf8'))).toMatchObject({
    inputs: ['tilt'],
    outputs: ['cutoff', 'gain'],
  });
});

test.each([
  ['silence.wav', /^"silence" is silent\./],
  ['notes.txt', /^"notes.txt" is not a sound/],
  ['empty', /^The folder "empty" holds no recordings/],
  ['absent.wav', /no such file/],
])('refuses %s in one plain line, and writes nothing', (name, message) => {
  const silence = wav(monoSound(new Float32Array(20000), 44100));
  const { run, at } = folderWith({ 'silence.wav': silence, 'notes.txt': 'do re mi', 'empty/.keep': '' });
  const { status, stderr } = run('train', name, '-o', 'out.json');
  expect(stderr).toMatch(message);
  expect(stderr.trim().split('\n')).toHaveLength(1);
  expect(status).toBe(1);
  expect(existsSync(at('out.json'))).toBe(false);
});
