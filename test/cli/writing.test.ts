import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeWhole } from '../../src/node/files.ts';
import { folderWith } from '../support/command.ts';

test('a failure halfway through leaves the earlier output whole, and nothing beside it', async () => {
  const { at } = folderWith({ 'out.wav': 'earlier' });
  function* pieces() {
    for (let i = 0; i < 10; i++) yield new Uint8Array(1e5);
    throw Object.assign(new Error(), { code: 'ENOSPC' });
  }
  await expect(writeWhole(at('out.wav'), pieces())).rejects.toThrow('the disk is full');
  expect(readdirSync(at('.'))).toEqual(['out.wav']);
  expect(readFileSync(at('out.wav'), 'utf8')).toBe('earlier');
});
