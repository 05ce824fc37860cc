// What makes the built library usable from outside: the locations of the package's files, and its types.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import type { Plugin } from 'vite';
import { factoryIndex } from '../node/factory.ts';
import { shippedPatchNames } from '../node/patch-files.ts';
import { ROOT } from '../node/paths.ts';
import { PATCH_EXTENSION } from '../patch/text.ts';

/** By name, the path of each file from dist/library. */
const SHIPPED: Readonly<Record<string, () => string[][]>> = {
  factory: () => factoryIndex().map(({ kind, name, file }) => [`${kind}/${name}`, `../app/factory/${file}`]),
  patches: () => shippedPatchNames().map((name) => [name, `../../patches/${name}${PATCH_EXTENSION}`]),
};

/**
 * Each location is spelt out as `new URL(…)`, the one form that both a browser and a bundler follow. The query
 * keeps Vite from turning small files into data URLs, which a strict security policy refuses.
 */
export const shippedLocations = (): Plugin => ({
  name: 'timbrel-shipped-locations',
  resolveId: (id) =>
    id.startsWith('shipped:') ? { id: `./${id.replace(':', '-')}.js`, external: true } : null,
  generateBundle() {
    for (const [group, list] of Object.entries(SHIPPED)) {
      const lines = list().map(
        ([name, path]) => `  '${name}': new URL('${path}?no-inline', import.meta.url),\n`,
      );
      const source = `export default {\n${lines.join('')}};\n`;
      this.emitFile({ type: 'asset', fileName: `shipped-${group}.js`, source });
    }
  },
});

const IMPORT = /(?<=from ['"]|import\(['"]|import ['"])[^'"]+(?=['"])/g;

/** Ships the declarations that the entries lead to, and no others. */
export const declarations = (entries: readonly string[]): Plugin => ({
  name: 'timbrel-declarations',
  generateBundle() {
    const folder = mkdtempSync(join(tmpdir(), 'timbrel-types-'));
    try {
      const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
      execFileSync(process.execPath, [compiler, '-p', 'tsconfig.library.json', '--outDir', folder], {
        cwd: ROOT,
        stdio: 'inherit',
      });
      const reached = new Set(entries);
      for (const file of reached) {
        const name = file.replace(/\.ts$/, '.d.ts');
        const source = readFileSync(join(folder, name), 'utf8').replace(IMPORT, (path) => {
          if (!path.startsWith('.')) this.error(`The public types need "${path}", through ${file}.`);
          reached.add(posix.join(posix.dirname(file), path));
          return path.replace(/\.ts$/, '.js');
        });
        this.emitFile({ type: 'asset', fileName: name.replace(/^src/, 'types'), source });
      }
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
});
