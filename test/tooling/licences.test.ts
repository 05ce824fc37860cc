import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../src/node/paths.ts';
import { noticesFor, packageFolderOf } from '../../src/tooling/licences/notices.ts';
import { folderWith } from '../support/command.ts';

test.each(['app', 'cli', 'library'])(
  'dist/%s lists its licences, of which only that of mpg123 asks for more than a notice',
  (build) => {
    const folder = join(ROOT, 'dist', build);
    const text = readFileSync(join(folder, 'licences.txt'), 'utf8');
    const table = text.slice(0, text.indexOf('-----')).split('\n');
    expect(table.filter((line) => line.includes('GPL'))).toEqual([
      expect.stringMatching(/^mpg123 +LGPL-2.1/),
    ]);
    expect(text).toContain('GNU LESSER GENERAL PUBLIC LICENSE');
    expect(readdirSync(folder, { recursive: true })).toContainEqual(
      expect.stringMatching(/decode-mp3-.*\.js$/),
    );
  },
);

test.each(['GPL-2.0', 'LGPL-3.0-or-later', undefined])('a package under %s fails the build', (license) => {
  const { at } = folderWith({ 'package.json': JSON.stringify({ name: 'codec', version: '1.0.0', license }) });
  expect(() => noticesFor([at('.')])).toThrow('codec would ship');
});

test('a file belongs to the innermost package', () => {
  expect(packageFolderOf('C:\\a\\node_modules\\b\\node_modules\\@c\\d\\e.js')).toBe(
    'C:/a/node_modules/b/node_modules/@c/d',
  );
});
