import * as v from 'valibot';
import { type DocumentFormat, isObject, parseDocument } from './document.ts';
import { decodeText } from './encoding.ts';
import { checkSize, MOST_CONTROLS, MOST_PARTS, MOST_TEXT, PATCH_LIMIT } from './limits.ts';
import { PATCH_VERSION, type Patch } from './patch.ts';
import { patchFileSchema, patchSchema } from './schema.ts';
import { withoutClashes } from './subpatches.ts';
import { UserError } from './user-error.ts';

export const PATCH_EXTENSION = '.timbrel.json';

const FORMAT: DocumentFormat<v.InferOutput<typeof patchFileSchema>> = {
  noun: 'patch',
  version: PATCH_VERSION,
  // Version 2 only adds `align`.
  migrations: { 1: (old) => old },
  schema: patchFileSchema,
};

export function parsePatch(text: string): Patch {
  checkSize('This patch', text.length, PATCH_LIMIT);
  const { timbrel: _version, $schema: _schema, ...patch } = parseDocument(text, FORMAT);
  const parts = partsIn(patch);
  if (parts > MOST_PARTS) {
    throw new UserError(`This patch has ${parts} nodes and cables. The limit is ${MOST_PARTS}.`);
  }
  if (textIn(patch) > MOST_TEXT)
    throw new UserError(`This patch has ${textIn(patch)} characters of text. The limit is ${MOST_TEXT}.`);
  if (longestListIn(patch) > MOST_CONTROLS)
    throw new UserError(
      `This patch has too many controls or presets. The limit is ${MOST_CONTROLS} of each.`,
    );
  return withoutClashes(patch);
}

export function decodePatch(bytes: Uint8Array): Patch {
  checkSize('This patch', bytes.length, PATCH_LIMIT);
  return parsePatch(decodeText(bytes));
}

const partsIn = ({ nodes, cables }: Patch): number =>
  nodes.reduce((sum, node) => sum + 1 + (node.patch ? partsIn(node.patch) : 0), cables.length);

const lengthOf = (values: readonly unknown[]): number =>
  values.flat().reduce((sum: number, value) => sum + (typeof value === 'string' ? value.length : 0), 0);

const textIn = ({ title, about, nodes, controls = [], presets = [] }: Patch): number =>
  nodes.reduce(
    (sum, { id, type, label, params = {}, patch }) =>
      sum + lengthOf([id, type, label, ...Object.values(params)]) + (patch ? textIn(patch) : 0),
    lengthOf([
      title,
      about,
      controls.flatMap(({ name, label }) => [name, label]),
      presets.map(({ name }) => name),
    ]),
  );

const longestListIn = ({ nodes, controls = [], presets = [] }: Patch): number =>
  nodes.reduce(
    (most, { patch }) => Math.max(most, patch ? longestListIn(patch) : 0),
    Math.max(controls.length, presets.length),
  );

/** The lowest that holds it, so that an older Timbrel opens all that it can. */
const versionFor = ({ align, nodes }: Patch): number =>
  align !== undefined || nodes.some(({ patch }) => patch && versionFor(patch) > 1) ? PATCH_VERSION : 1;

/** The patch as a file. Keys have one order, and each node and cable has one line, so that it diffs well. */
export function printPatch(patch: Patch): string {
  return `${print({ timbrel: versionFor(patch), ...v.parse(patchSchema, patch) }, '')}\n`;
}

/** Lists of objects take a line per item, and so does everything that holds such a list. */
const isTall = (value: unknown): boolean =>
  Array.isArray(value) ? value.some(isObject) : isObject(value) && Object.values(value).some(isTall);

function print(value: unknown, indent: string, key = ''): string {
  if (!isObject(value)) return JSON.stringify(value);
  const inner = `${indent}  `;
  const wrap = (parts: string[], padding: string): string =>
    isTall(value)
      ? `\n${inner}${parts.join(`,\n${inner}`)}\n${indent}`
      : padding + parts.join(', ') + padding;
  if (Array.isArray(value)) {
    const items = value.map((item) => print(item, inner));
    return `[${wrap(items, '')}]`;
  }
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  if (fields.length === 0) return '{}';
  if (key === 'params' || key === 'values') fields.sort(([a], [b]) => (a < b ? -1 : 1));
  const pairs = fields.map(([name, field]) => `${JSON.stringify(name)}: ${print(field, inner, name)}`);
  return `{${wrap(pairs, ' ')}}`;
}
