// Compiles each AssemblyScript kernel to a module of bytes, which every host can import like any other code.
import { mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const sources = join(import.meta.dirname, '../dsp/kernels/assembly');
const compiled = join(import.meta.dirname, '../dsp/kernels/compiled');
const OPTIONS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--noAssert', '--use', 'abort='];

const modified = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

async function compile(name: string): Promise<void> {
  const { default: asc } = await import('assemblyscript/asc');
  const { error, stderr } = await asc.main([join(sources, name), '--outFile', 'kernel.wasm', ...OPTIONS], {
    writeFile(_, bytes) {
      writeFileSync(join(compiled, name), `export default new Uint8Array([${[...bytes].join()}]);\n`);
    },
  });
  if (error) throw new Error(`The kernel ${name} does not compile:\n${stderr}`);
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
  if (newest >= modified(join(compiled, name))) await compile(name);
}
