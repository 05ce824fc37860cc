import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { APP_FOLDER } from '../../src/node/paths.ts';
import { printPatch } from '../../src/patch/text.ts';
import { folderWith } from '../support/command.ts';
import { patchOf } from '../support/patches.ts';

test('check lists every fault of every patch, with its place', () => {
  const faulty = patchOf(
    {
      a: 'osx~',
      b: ['osc~', { frequncy: 1 }],
      c: ['player~', { sound: 'gone.wav' }],
      d: '\x1b[2J',
      out: 'output~',
    },
    ['b.out out.inn'],
  );
  const { run } = folderWith({ 'faulty.json': printPatch(faulty), 'empty.json': '' });
  const { status, stdout } = run('check', 'faulty.json', 'empty.json', 'thesis/cross-synthesis');
  expect(status).toBe(1);
  for (const line of [
    /^faulty.json: node "a": .*Did you mean "osc~"/m,
    /^faulty.json: node "b": .*Did you mean "frequency"/m,
    /^faulty.json: node "c": .*"gone.wav"/m,
    /^faulty.json: cable b.out → out.inn: /m,
    /^empty.json: .*it is empty/m,
    /^thesis\/cross-synthesis: no faults/m,
  ]) {
    expect(stdout).toMatch(line);
  }
  expect(stdout).not.toContain('\x1b');
});

test('nodes lists the whole library, as text and as JSON', () => {
  const { run } = folderWith();
  expect(run('nodes').stdout.match(/(?<=^ {2})\S+/gm)).toEqual([...library.keys()]);
  const nodes = JSON.parse(run('nodes', '--json').stdout);
  expect(nodes.map(({ name }) => name)).toEqual([...library.keys()]);
  expect(nodes.find(({ name }) => name === 'osc~').params).toContainEqual(
    expect.objectContaining({ name: 'frequency', unit: 'Hz' }),
  );
});

test('with no command it serves the editor on loopback, compressed, and nothing else', async () => {
  const { start, run } = folderWith({ 'beside.txt': 'not part of the editor' });
  const [line] = await once(start('--port', '0', '--no-open').stdout, 'data');
  const [, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(line);
  async function ask(path, headers = {}, method = 'GET') {
    const [response] = await once(
      get({ host: '127.0.0.1', port, path, headers, method, agent: false }),
      'response',
    );
    return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
  }

  const page = readFileSync(join(APP_FOLDER, 'index.html'));
  const plain = await ask('/?patch=thesis/morph');
  expect(plain.body).toEqual(page);
  expect(plain.headers['content-security-policy']).toContain("default-src 'none'");
  expect(brotliDecompressSync((await ask('/', { 'Accept-Encoding': 'gzip, br' })).body)).toEqual(page);
  expect(gunzipSync((await ask('/', { 'Accept-Encoding': 'gzip, br;q=0' })).body)).toEqual(page);
  expect((await ask('/', { 'If-None-Match': plain.headers.etag })).status).toBe(304);
  expect(JSON.parse((await ask('/patch.schema.json')).body).title).toBe('Timbrel patch');

  for (const path of ['/beside.txt', '/../cli/timbrel.js', '/%2e%2e/%2e%2e/package.json', '/assets/', '/%']) {
    expect((await ask(path)).status).toBe(404);
  }
  expect((await ask('/', {}, 'POST')).status).toBe(405);
  expect(run('--port', port, '--no-open')).toMatchObject({
    status: 1,
    stderr: `Port ${port} is in use. Choose another with --port.\n`,
  });
});
