// The built command at its usual size and at ten times that: its CPU time, and the most memory that it held.
import { spawnSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../../src/node/paths.ts';
import { check, printTable } from '../measure.ts';
import { folder } from '../peers.ts';
import { violinRecording } from '../recording.ts';

const REPORT =
  'data:text/javascript,process.on("exit",()=>console.log(JSON.stringify(process.resourceUsage())))';

function timbrel(words) {
  const command = ['--import', REPORT, join(ROOT, 'dist/cli/timbrel.js'), ...words.split(' ')];
  // Through a shell, since a child's peak memory starts at that of its parent.
  const shell = ['-c', '"$@"; exit $?', 'sh', process.execPath, ...command];
  const { status, stdout, stderr } = spawnSync('sh', shell, { cwd: folder, encoding: 'utf8' });
  check(status === 0, stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stdout);
  const written = statSync(join(folder, words.split(' ').at(-1))).size;
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1000, written };
}

for (const minutes of [2, 20])
  writeFileSync(join(folder, `${minutes}.wav`), await violinRecording(60 * minutes));
/** Each has its command for a size, and how many times as much the larger must write. */
const WORKS = {
  '`train`, 2 and 20 minutes': [(times) => `train ${2 * times}.wav -o out.model.json`, 0.2],
  '`analyze`, 2 and 20 minutes': [(times) => `analyze ${2 * times}.wav -o out.csv`, 9.9],
  '`render thesis/cross-synthesis`, 1 and 10 minutes': [
    (times) => `render thesis/cross-synthesis --duration ${60 * times} -o out.wav`,
    9.9,
  ],
  '`render bench/partials` for a minute, 1000 and 10,000 partials': [
    (times) =>
      `render bench/partials --duration 60 --set count=${1000 * times} --set spacing=${19.37 / times} -o out.wav`,
    1,
  ],
};
const rows = Object.entries(WORKS).map(([name, [wordsFor, growth]]) => {
  const [usual, large] = [1, 10].map((times) => timbrel(wordsFor(times)));
  check(large.written >= growth * usual.written, `${name} wrote ${large.written} bytes`);
  return [
    name,
    usual.seconds,
    large.seconds,
    large.seconds / usual.seconds,
    usual.megabytes,
    large.megabytes,
  ];
});
printTable('Ten times the size', ['Work', 'Usual, s', 'Large, s', 'Ratio', 'Usual, MB', 'Large, MB'], rows);
