// Installs the last commit as a user would, far from the checkout, and uses it.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../src/node/paths.ts';
import { listen, openEditor, pressPlay, startChromium } from '../support/app.ts';
import { IN_NODE, newProject, runNode, typeErrors } from '../support/examples.ts';
import { soundOf } from '../support/files.ts';
import { amplitudeAt, rms } from '../support/signals.ts';

const SIZE_LIMIT = 15e6;

// What `npm run` tells its scripts about this checkout must not reach the installs.
const env = Object.fromEntries(
  Object.entries(process.env)
    .filter(([name]) => !/^(npm_(?!config_(registry|cache|userconfig)$)|VITEST|NODE_ENV$)/.test(name))
    .map(([name, value]) => [name, name === 'PATH' ? value.replace(/[^:]*node_modules[^:]*:/g, '') : value]),
);
const run = (cwd, command, ...words) => promisify(execFile)(command, words, { cwd, env, maxBuffer: 1e8 });

const scratch = mkdtempSync(join(tmpdir(), 'timbrel-'));
const clone = join(scratch, 'clone');
const gitUrl = `git+${pathToFileURL(clone)}`;

async function pack() {
  await run(clone, 'npm', 'pack', '--pack-destination', scratch);
  return join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );
}

const sizeOf = (folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((file) => statSync(join(folder, file)))
    .reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0);

let browser;
beforeAll(async () => {
  await run(scratch, 'git', 'clone', '--quiet', ROOT, clone);
  browser = await startChromium();
});
afterAll(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true });
});

async function expectRender(folder, command) {
  await run(folder, command, 'render', 'thesis/cross-synthesis', '-o', 'out.wav');
  expect(rms(soundOf(readFileSync(join(folder, 'out.wav'))).channels[0])).toBeGreaterThan(0.01);
}

describe.each([
  ['the tarball', pack],
  ['a git URL', () => gitUrl],
])('from %s', (name, source) => {
  let folder;
  let command;
  beforeAll(async () => {
    folder = newProject();
    command = join(folder, 'node_modules/.bin/timbrel');
    await run(folder, 'npm', 'install', '--no-audit', '--no-fund', await source());
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test('it is under 15 MB, and brings no other package', () => {
    const size = sizeOf(join(folder, 'node_modules/timbrel'));
    console.log(`Installed from ${name}: ${(size / 1e6).toFixed(1)} MB`);
    expect(size).toBeLessThan(SIZE_LIMIT);
    expect(readdirSync(join(folder, 'node_modules')).filter((entry) => entry[0] !== '.')).toEqual([
      'timbrel',
    ]);
  });

  test('timbrel render makes sound', () => expectRender(folder, command));

  test('timbrel serves an editor that plays', async () => {
    const server = spawn(command, ['--port', '0', '--no-open'], { cwd: folder, env });
    onTestFinished(() => void server.kill());
    const [address] = /http:\S+/.exec(String(await once(server.stdout, 'data')));
    const page = await openEditor(browser, address);
    onTestFinished(() => page.context().close());
    await pressPlay(page);
    const level = async () => rms((await listen(page)).samples);
    await expect.poll(level, { timeout: 60_000 }).toBeGreaterThan(0.01);
    expect(page.errors).toEqual([]);
  });

  test('the library renders a node of your own, and its types compile', () => {
    runNode(folder, 'render-ring.js');
    const [left] = soundOf(readFileSync(join(folder, 'ring.wav'))).channels;
    expect(amplitudeAt(left, 590, 48000)).toBeCloseTo(0.125, 4);
    expect(typeErrors(folder, ['render-ring.js'], IN_NODE)).toBe('');
    runNode(folder, '--input-type=module', '-e', "import { mount } from 'timbrel/browser';");
  });
});

describe('globally, from a git URL', () => {
  const prefix = join(scratch, 'global');
  beforeAll(() => run(scratch, 'npm', 'install', '--global', '--install-links', '--prefix', prefix, gitUrl));

  test('timbrel render makes sound', () => expectRender(scratch, join(prefix, 'bin/timbrel')));
});
