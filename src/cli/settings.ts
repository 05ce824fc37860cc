import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Option } from 'commander';
import { library } from '../../nodes/index.ts';
import { readControl, typeControl } from '../engine/compile/controls.ts';
import { type AssetParam, referencesIn } from '../engine/nodes/params.ts';
import { kindOfFile } from '../formats/assets.ts';
import { findFactoryEntry } from '../formats/factory.ts';
import { readBytes } from '../node/files.ts';
import { setControl } from '../patch/edits.ts';
import type { Patch } from '../patch/patch.ts';
import { UserError } from '../patch/user-error.ts';
import { factoryIndex, noSuchAsset } from './node-host.ts';

export interface SettingOptions {
  input?: string;
  set?: string[];
}

export const inputOption = (): Option => new Option('--input <file>', 'the same as --set input=FILE');

export const setOption = (): Option =>
  new Option('--set <name=value>', 'set a control, or nodeId.param; repeatable').argParser(
    (next, earlier: string[] = []) => [...earlier, next],
  );

/** The patch as the user set it, and the files that the user named in doing so. */
export function applySettings(start: Patch, options: SettingOptions): { patch: Patch; typed: string[] } {
  const { input, set = [] } = options;
  const typed: string[] = [];
  let patch = start;
  for (const setting of input === undefined ? set : [`input=${input}`, ...set]) {
    const equals = setting.indexOf('=');
    if (equals < 1) throw new UserError(`--set takes NAME=VALUE, not "${setting}".`);
    const [name, value] = [setting.slice(0, equals), setting.slice(equals + 1)];
    patch = typeControl(patch, library, name, value);
    const control = readControl(patch, library, name);
    if (control?.spec.kind !== 'asset') continue;
    const { spec } = control;
    // A file's own name may hold the comma that otherwise parts a list.
    const names = existsSync(value) ? [value] : referencesIn(control.value);
    const references = names.flatMap((reference) => locate(reference, spec));
    typed.push(...references.filter((reference) => reference === resolve(reference)));
    patch = setControl(patch, name, spec.many ? references : (references[0] ?? ''));
  }
  return { patch, typed };
}

/** A typed path starts from where the user stands, while a path in a patch starts from the patch's folder. */
function locate(typed: string, { carries, many }: AssetParam): string[] {
  if (findFactoryEntry(factoryIndex(), typed, carries)) return [typed];
  if (!existsSync(typed)) throw noSuchAsset(typed, carries);
  if (!many || !statSync(typed).isDirectory()) return [resolve(typed)];
  const files = readdirSync(typed, { recursive: true, encoding: 'utf8' })
    .filter((file) => !/(^|[\\/])\./.test(file))
    .map((file) => resolve(join(typed, file)))
    .filter((path) => existsSync(path) && statSync(path).isFile() && kindOfFile(readBytes(path)) === carries);
  if (files.length === 0) throw new UserError(`The folder "${typed}" holds no ${carries}.`);
  return files.sort();
}
