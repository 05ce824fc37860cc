import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Plugin } from 'vite';
import { FACTORY_INDEX, type FactoryEntry } from '../../formats/factory.ts';
import { type Notice, noticesFor, packageFolderOf, printNotices } from './notices.ts';

const LICENCES_FILE = 'licences.txt';

const OWN_LICENCE = join(import.meta.dirname, '../../../LICENSE');
const CODEC_PARSER_KEYS = [
  'codecFrames',
  'data',
  'header',
  'isLastPage',
  'totalSamples',
  'vorbisComments',
  'vorbisSetup',
];

/**
 * The Vorbis decoder imports these, but does not call them when it is handed packets. codec-parser is under
 * the LGPL, and all that is needed of it are the names of some fields.
 */
const STAND_INS = new Map([
  [
    'codec-parser',
    `export default class {}\n${CODEC_PARSER_KEYS.map((key) => `export const ${key} = '${key}';`).join('\n')}`,
  ],
  ['@eshaz/web-worker', 'export default class {}'],
]);
const STAND_IN = '\0stand-in:';

function factoryNotices(publicDir: string): Notice[] {
  const index = join(publicDir, 'factory', FACTORY_INDEX);
  if (!publicDir || !existsSync(index)) return [];
  const entries: FactoryEntry[] = JSON.parse(readFileSync(index, 'utf8'));
  const credits = entries.flatMap(({ file, credit }) =>
    credit.includes('CC BY') ? `${file}: ${credit}` : [],
  );
  const terms = 'Cut, joined and analysed for Timbrel, under https://creativecommons.org/licenses/by/3.0/';
  return [{ name: 'Factory recordings', licence: 'CC-BY-3.0', text: [terms, '', ...credits].join('\n') }];
}

/** Writes the licences of everything in a build beside it, and fails the build if one may not ship. */
export const licences = (): Plugin => ({
  name: 'timbrel-licences',
  apply: 'build',
  enforce: 'pre',
  resolveId: { filter: { id: /^(codec-parser|@eshaz\/web-worker)$/ }, handler: (id) => STAND_IN + id },
  load: { filter: { id: /stand-in:/ }, handler: (id) => STAND_INS.get(id.slice(STAND_IN.length)) },
  writeBundle({ dir = '' }, bundle) {
    const { root, publicDir } = this.environment.config;
    const sources = Object.values(bundle).flatMap((file) =>
      file.type === 'chunk' ? file.moduleIds : file.originalFileNames.map((name) => resolve(root, name)),
    );
    // Timbrel may itself be built inside a node_modules folder.
    const home = packageFolderOf(OWN_LICENCE);
    const folders = new Set(
      sources.flatMap((file) => packageFolderOf(file) ?? []).filter((folder) => folder !== home),
    );
    const own = { name: 'Timbrel', licence: 'MIT', text: readFileSync(OWN_LICENCE, 'utf8') };
    const source = printNotices([own, ...factoryNotices(publicDir), ...noticesFor(folders)]);
    writeFileSync(join(dir, LICENCES_FILE), source);
  },
});
