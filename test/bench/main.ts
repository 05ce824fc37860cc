// Prints the speed figures: npm run bench -- [--only ROW[,ROW]] [--rounds N] [PATCH...]
// Each file in rows/ is a program that prints a table. It runs bundled, as the product does, in its own process.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'vite';
import { ROOT } from '../../src/node/paths.ts';

const ROWS = join(import.meta.dirname, 'rows');
/** A young generation this large is never collected unasked, so its growth is what was allocated. */
const FLAGS = {
  allocation: [
    '--expose-gc',
    '--no-concurrent-recompilation',
    '--min-semi-space-size=256',
    '--max-semi-space-size=256',
  ],
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, rounds: { type: 'string', default: '5' } },
});
const known = readdirSync(ROWS).map((file) => basename(file, '.ts'));
const chosen = values.only?.split(',') ?? known;
const unknown = chosen.find((row) => !known.includes(row));
if (unknown !== undefined) {
  console.error(`There is no row called "${unknown}". The rows are ${known.join(', ')}.`);
  process.exit(1);
}
if (!/^[1-9]\d*$/.test(values.rounds)) {
  console.error(`--rounds takes a whole number from 1, not "${values.rounds}".`);
  process.exit(1);
}

// Inside the package, so that the bundle finds its patches and factory.
mkdirSync(join(ROOT, 'dist'), { recursive: true });
const outDir = mkdtempSync(join(ROOT, 'dist/bench-'));
process.on('exit', () => rmSync(outDir, { recursive: true }));
process.on('SIGINT', () => process.exit(130));

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.versions.node}\n`);
for (const row of chosen) {
  await build({
    configFile: join(ROOT, 'vite.cli.config.ts'),
    ssr: { external: ['playwright-core'] },
    build: { outDir, rolldownOptions: { input: { timbrel: join(ROWS, `${row}.ts`) } } },
  });
  const words = [...(FLAGS[row] ?? []), join(outDir, 'timbrel.js'), ...positionals];
  const { status, signal } = spawnSync(process.execPath, words, {
    stdio: 'inherit',
    env: { ...process.env, ROUNDS: values.rounds },
  });
  if (status !== 0) process.exitCode = 1;
  if (signal === 'SIGINT') break;
}
