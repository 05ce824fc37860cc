import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { ROOT } from '../../src/node/paths.ts';
import { folderWith } from '../support/command.ts';

const TONE = ['render', 'help/osc', '--duration'];

describe.skipIf(!existsSync('/dev/full'))('standard output that cannot be written', () => {
  const shell = (line, words) =>
    spawnSync('sh', ['-c', line, process.execPath, join(ROOT, 'dist/cli/timbrel.js'), ...words], {
      cwd: folderWith().at('.'),
      encoding: 'utf8',
    });

  test.each([[[...TONE, '0.1', '-o', '-']], [['nodes']], [['check', 'help/osc']], [['--help']]])(
    'fails %j with one line',
    (words) => {
      expect(shell('"$0" "$@" > /dev/full', words)).toMatchObject({
        status: 1,
        stderr: 'Cannot write to standard output: the disk is full.\n',
      });
    },
  );

  test.each([[[...TONE, '0.1', '-o', '-']], [['nodes', '--json']]])(
    'fails %j when only its last write is cut short',
    (words) => {
      const { status, stderr } = shell('ulimit -f 4; "$0" "$@" > out', words);
      expect([status, stderr]).toEqual([1, expect.stringMatching(/^Cannot write to standard output/)]);
    },
  );
});

test("the next render clears what a killed one left, but not a running one's file", async () => {
  const { at, run, start } = folderWith();
  const parts = () => readdirSync(at('.')).filter((name) => name.endsWith('.part'));
  const long = start(...TONE, '3000', '-o', 'long.wav');
  await vi.waitUntil(() => parts().length > 0, { timeout: 60_000, interval: 5 });
  long.kill('SIGSTOP');
  try {
    run(...TONE, '0.1', '-o', 'short.wav');
    expect(parts()).toHaveLength(1);
  } finally {
    long.kill('SIGKILL');
  }
  await once(long, 'exit');
  run(...TONE, '0.1', '-o', 'short.wav');
  expect(readdirSync(at('.'))).toEqual(['short.wav']);
});

test("another computer's unfinished file is left for a day, and the user's own for good", () => {
  const [recent, old, own] = ['.timbrel-99999998-other.part', '.timbrel-99999999-other.part', 'song.part'];
  const { at, run } = folderWith({ [recent]: '', [old]: '', [own]: '', '.timbrel-99999999.part': '' });
  for (const name of [old, own]) utimesSync(at(name), 0, 0);
  run(...TONE, '0.1', '-o', 'a.wav');
  expect(readdirSync(at('.')).sort()).toEqual([recent, 'a.wav', own]);
});
