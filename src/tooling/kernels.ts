// Compiles each AssemblyScript kernel to a module of its bytes and its types, which every host can import.
import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const sources = join(import.meta.dirname, '../dsp/kernels/assembly');
const compiled = join(import.meta.dirname, '../dsp/kernels/compiled');
const OPTIONS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='];

const modified = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** The exports, from the declarations that asc writes. Without its glue code, a `bool` comes back as a number. */
const signaturesIn = (declarations: string): string[] =>
  [...declarations.matchAll(/export function (.*)/g)].map(([, line]) => line.replaceAll('boolean', 'number'));

async function compile(name: string): Promise<void> {
  const { default: asc } = await import('assemblyscript/asc');
  const made = new Map<string, Uint8Array | string>();
  const words = [join(sources, name), '--outFile', 'kernel.wasm', '--bindings', 'raw', ...OPTIONS];
  const { error, stderr } = await asc.main(words, {
    writeFile: (file, content) => void made.set(file, content),
  });
  if (error) throw new Error(`The kernel ${name} does not compile:\n${stderr}`);
  const routines = `export interface Routines {\n${signaturesIn(`${made.get('kernel.d.ts')}`).join('\n')}\n}`;
  writeFileSync(
    join(compiled, name),
    `${routines}\nexport default new Uint8Array([${made.get('kernel.wasm')}]);\n`,
  );
}

mkdirSync(compiled, { recursive: true });
const files = readdirSync(sources, { recursive: true, encoding: 'utf8' }).filter((name) =>
  name.endsWith('.ts'),
);
// Those in folders are parts, which any kernel may import.
const kernels = files.filter((name) => dirname(name) === '.');
const parts = files.filter((name) => !kernels.includes(name));
for (const name of kernels) {
  const newest = Math.max(...[name, ...parts].map((file) => modified(join(sources, file))));
  if (Math.max(newest, modified(import.meta.filename)) >= modified(join(compiled, name))) await compile(name);
}
