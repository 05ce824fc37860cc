import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Option } from 'commander';
import { library } from '../../nodes/index.ts';
import { findControl } from '../engine/compile/controls.ts';
import { type AssetParam, describeParam, parseParam, referencesIn } from '../engine/nodes/params.ts';
import { kindOfFile } from '../formats/assets.ts';
import { findFactoryEntry } from '../formats/factory.ts';
import type { Settings } from '../library/types.ts';
import { factoryIndex, noSuchAsset } from '../node/factory.ts';
import { readBytes } from '../node/files.ts';
import type { Patch } from '../patch/patch.ts';
import { UserError } from '../patch/user-error.ts';

export interface SettingOptions {
  input?: string;
  set?: string[];
}

export const inputOption = (): Option => new Option('--input <file>', 'the same as --set input=FILE');

export const setOption = (): Option =>
  new Option('--set <name=value>', 'set a control, or nodeId.param; repeatable').argParser(
    (next, earlier: string[] = []) => [...earlier, next],
  );

/** The typed settings as the library takes them, in their order, and the files that the user named in them. */
export function parseSettings(
  patch: Patch,
  { input, set = [] }: SettingOptions,
): { settings: Settings; typed: string[] } {
  const typed: string[] = [];
  const settings = new Map<string, Settings[string]>();
  for (const setting of input === undefined ? set : [`input=${input}`, ...set]) {
    const equals = setting.indexOf('=');
    if (equals < 1) throw new UserError(`--set takes NAME=VALUE, not "${setting}".`);
    const [name, text] = [setting.slice(0, equals), setting.slice(equals + 1)];
    const { spec } = findControl(patch, library, name);
    let value = parseParam(spec, text);
    if (value === undefined) throw new UserError(`"${name}" takes ${describeParam(spec)}, not "${text}".`);
    if (spec.kind === 'asset') {
      // A file's own name may hold the comma that otherwise parts a list.
      value = (existsSync(text) ? [text] : referencesIn(value)).flatMap((reference) =>
        locate(reference, spec),
      );
      typed.push(...value.filter((reference) => reference === resolve(reference)));
    }
    settings.delete(name);
    settings.set(name, value);
  }
  return { settings: Object.fromEntries(settings), typed };
}

/** A typed path starts from where the user stands, while a path in a patch starts from the patch's folder. */
function locate(typed: string, { carries, many }: AssetParam): string[] {
  if (findFactoryEntry(factoryIndex(), typed, carries)) return [typed];
  if (!existsSync(typed)) throw noSuchAsset(typed, carries);
  if (!many || !statSync(typed).isDirectory()) return [resolve(typed)];
  const files = filesIn(typed, carries).map((path) => resolve(path));
  if (files.length === 0) throw new UserError(`The folder "${typed}" holds no ${carries}.`);
  return files;
}

/** All of one kind in a folder and below it, but for hidden ones. */
export const filesIn = (folder: string, kind: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => !/(^|[\\/])\./.test(name))
    .sort()
    .map((name) => join(folder, name))
    .filter(
      (path) => statSync(path, { throwIfNoEntry: false })?.isFile() && kindOfFile(readBytes(path)) === kind,
    );
