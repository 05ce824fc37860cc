// What has been released keeps working. A frozen list only ever gets a neighbour, and is never edited.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../src/node/paths.ts';
import { copyPackage, newProject, typeErrors } from '../support/examples.ts';
import { namesIn } from './names.ts';

const frozen = (name) => readFileSync(join(import.meta.dirname, 'samples', name), 'utf8');

test('every node, port, parameter, control, flag and export of release one is still there', async () => {
  const released = frozen('release-1.txt').trim().split(/\r?\n/);
  const present = new Set(await namesIn(ROOT));
  expect(released.length).toBe(1889);
  expect(released.filter((name) => !present.has(name))).toEqual([]);
});

test("a program that uses every type and field of release one's package still compiles", () => {
  const folder = copyPackage(newProject({ 'program.ts': frozen('release-1.program.ts') }));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const inPage = { module: 'esnext', moduleResolution: 'bundler', lib: ['es2022', 'dom'], types: [] };
  expect(typeErrors(folder, ['program.ts'], inPage)).toBe('');
});
