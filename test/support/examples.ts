// The examples in the docs, as a project that uses the package.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from '../../src/node/paths.ts';

const NAMED_BLOCK = /^ *```\w+\n *\/\/ (\S+)\n([\s\S]*?)^ *```/gm;

/** By the file name on its first line. */
export const EXAMPLES = Object.fromEntries(
  ['library', 'writing-a-node'].flatMap((page) => {
    const text = readFileSync(join(ROOT, `docs/${page}.md`), 'utf8').replaceAll('\r\n', '\n');
    return [...text.matchAll(NAMED_BLOCK)].map(([, name, code]) => [name, code]);
  }),
);

export const pageWith = (script) => `<!doctype html><script type="module" src="./${script}"></script>`;

/** A new folder with the examples and these files in it. The caller removes it. */
export function newProject(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'timbrel-'));
  const all = { 'package.json': '{ "type": "module" }', ...EXAMPLES, ...files };
  for (const [name, content] of Object.entries(all)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Copies in what an install would, far from any other package. */
export function copyPackage(folder) {
  for (const part of ['package.json', 'dist/cli', 'dist/library', 'dist/app/factory', 'patches'])
    cpSync(join(ROOT, part), join(folder, 'node_modules/timbrel', part), { recursive: true });
  return folder;
}

export const runNode = (folder, ...words) => execFileSync(process.execPath, words, { cwd: folder });

/** The compiler's complaints about these files and the package's declarations, under its strictest settings. */
export function typeErrors(folder, files, options) {
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    skipLibCheck: false,
    checkJs: true,
    noEmit: true,
    target: 'es2022',
    typeRoots: ['node_modules/@types', 'node_modules'].map((path) => join(ROOT, path)),
    ...options,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  try {
    return String(runNode(folder, join(ROOT, 'node_modules/typescript/bin/tsc')));
  } catch (error) {
    return `${error.stdout}${error.stderr}` || error.message;
  }
}

export const IN_NODE = { module: 'nodenext', lib: ['es2022'], types: ['node'] };
