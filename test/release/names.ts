// Every name that a built copy of Timbrel offers to patches, scripts and programs, one to a line.
// `tsx test/release/names.ts FOLDER` prints them, which is how a release's list is frozen.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const jsonAt = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
const moduleAt = (...path) => import(pathToFileURL(join(...path)).href);

async function* nodeNames(root) {
  const { library } = await moduleAt(root, 'nodes/index.ts');
  for (const { name, inlets, outlets, params, displays = {} } of library.values()) {
    yield `node ${name}`;
    for (const port in inlets) yield `inlet ${name}.${port} ${inlets[port].carries}`;
    for (const port in outlets) yield `outlet ${name}.${port} ${outlets[port].carries}`;
    for (const display in displays) yield `display ${name}.${display}`;
    for (const [param, { kind, carries, options = [] }] of Object.entries(params)) {
      yield `parameter ${name}.${param} ${carries ?? kind}`;
      for (const option of options) yield `option ${name}.${param} ${option}`;
    }
  }
}

export const patchesIn = (root) =>
  readdirSync(join(root, 'patches'), { recursive: true })
    .filter((file) => file.endsWith('.timbrel.json'))
    .map((file) => file.replace('.timbrel.json', '').replaceAll('\\', '/'))
    .sort();

function* shippedNames(root) {
  for (const patch of patchesIn(root)) {
    yield `patch ${patch}`;
    const { controls = [] } = jsonAt(root, 'patches', `${patch}.timbrel.json`);
    for (const { name } of controls) yield `control ${patch} ${name}`;
  }
  for (const { kind, name } of jsonAt(root, 'dist/app/factory/index.json')) yield `asset ${kind} ${name}`;
}

function* commandNames(root) {
  const help = (...words) =>
    String(execFileSync(process.execPath, [join(root, 'dist/cli/timbrel.js'), ...words, '--help']));
  const commands = [...help().matchAll(/^ {2}([a-z]+) /gm)].map(([, name]) => name);
  for (const command of ['', ...commands.filter((name) => name !== 'help')]) {
    const title = `timbrel ${command}`.trim();
    yield `command ${title}`;
    for (const [flags] of help(...(command ? [command] : [])).matchAll(/^ {2}(-\w, )?--[\w-]+/gm))
      for (const flag of flags.trim().split(', ')) yield `flag ${title} ${flag}`;
  }
}

async function* exportNames(root) {
  for (const [path, entry] of Object.entries(jsonAt(root, 'package.json').exports)) {
    if (!entry.default) continue;
    // The bundler adds names of a letter or two, by which its own chunks find each other.
    for (const name in await moduleAt(root, entry.default))
      if (name.length > 2) yield `export timbrel${path.slice(1)} ${name}`;
  }
}

export async function namesIn(root) {
  const names = [];
  for (const list of [nodeNames, shippedNames, commandNames, exportNames])
    for await (const name of list(root)) names.push(name);
  return names;
}

if (resolve(process.argv[1]) === import.meta.filename)
  console.log((await namesIn(resolve(process.argv[2] ?? '.'))).join('\n'));
