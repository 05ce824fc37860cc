import type { JSONPath } from 'jsonc-parser';
import * as v from 'valibot';
import { describeJsonFault } from './json-faults.ts';
import { lineFinder } from './json-lines.ts';
import { describeQuoted } from './quoted.ts';
import { UserError } from './user-error.ts';

type Fields = Record<string, unknown>;

/** A kind of versioned JSON file. Its `timbrel` field holds the version. */
export interface DocumentFormat<T> {
  /** What the user calls it: "patch", "model". */
  readonly noun: string;
  readonly version: number;
  /** Entry n turns version n into version n + 1. */
  readonly migrations: Readonly<Record<number, (old: Fields) => Fields>>;
  readonly schema: v.GenericSchema<unknown, T>;
}

/** Of lists and objects. A subpatch takes three. */
const DEEPEST = 200;
/** Past this many characters, listing every fault with its line would be slow, so the first has to do. */
const LONG_TEXT = 1e6;
const MOST_LISTED = 20;

/** Reads a document of any version up to today's, or says everything that is wrong with it. */
export function parseDocument<T>(text: string, format: DocumentFormat<T>): T {
  const data = parseJson(text, format.noun);
  checkDepth(data, format.noun);
  const result = v.safeParse(format.schema, migrate(data, text, format), {
    abortEarly: text.length > LONG_TEXT,
  });
  if (result.success) return result.output;
  throw unreadable(format.noun, text, result.issues.map(faultOf));
}

interface FieldFault {
  readonly path: JSONPath;
  readonly cause: string;
}

/** Lists the faults of a JSON text, each with its line. */
function unreadable(noun: string, text: string, faults: readonly FieldFault[]): UserError {
  const lineOf = text.length > LONG_TEXT ? undefined : lineFinder(text);
  const placeOf = (path: JSONPath): string =>
    `${lineOf ? `line ${lineOf(path)}, ` : ''}${path.join('.') || 'the top level'}`;
  const lines = faults.slice(0, MOST_LISTED).map(({ path, cause }) => `  ${placeOf(path)}: ${cause}`);
  return new UserError([`This ${noun} cannot be read:`, ...lines].join('\n'));
}

function parseJson(text: string, noun: string): unknown {
  if (text.trim() === '') throw new UserError(`This is not a Timbrel ${noun}: it is empty.`);
  try {
    return JSON.parse(text);
  } catch {
    // A line number is of no use in a text that was never meant as JSON.
    if (!/^\s*\{|"timbrel"/.test(text))
      throw new UserError(`This is not a Timbrel ${noun}: it is not JSON that starts with {.`);
    const fault = describeJsonFault(text);
    throw new UserError(
      `This is not a Timbrel ${noun} as it stands: it is not valid JSON${fault ? ` in ${fault}` : '.'}`,
    );
  }
}

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** Goes level by level, because the recursion that follows is what needs the guard. */
function checkDepth(data: unknown, noun: string): void {
  let level = [data].filter(isObject);
  for (let depth = 1; level.length > 0; depth++) {
    if (depth > DEEPEST)
      throw new UserError(`This ${noun} is nested too deeply. The limit is ${DEEPEST} levels.`);
    level = level.flatMap((nest) => Object.values(nest).filter(isObject));
  }
}

function migrate(
  data: unknown,
  text: string,
  { noun, version, migrations }: DocumentFormat<unknown>,
): Fields {
  let fields = (data ?? {}) as Fields;
  const saved = fields.timbrel;
  const quoted = describeQuoted(saved);
  if (quoted) throw unreadable(noun, text, [{ path: ['timbrel'], cause: quoted }]);
  if (typeof saved !== 'number' || !Number.isInteger(saved) || saved < 1) {
    throw new UserError(`This is not a Timbrel ${noun}: it has no "timbrel" version number, such as 1.`);
  }
  if (saved > version) {
    throw new UserError(
      `This ${noun} is from a newer Timbrel (format ${saved}; this one reads up to ${version}). Update Timbrel to open it.`,
    );
  }
  for (let from = saved; from < version; from++) fields = { ...migrations[from](fields), timbrel: from + 1 };
  return fields;
}

const faultOf = (issue: v.BaseIssue<unknown>): FieldFault => ({
  path: issue.path?.map(({ key }) => key as string | number) ?? [],
  cause: causeOf(issue),
});

function causeOf({ kind, input, expected, received, message }: v.BaseIssue<unknown>): string {
  if (expected === 'never') return 'there is no such field';
  if (received === 'undefined') return 'it is missing';
  if (kind !== 'schema') return message;
  const quoted =
    expected === (input === 'true' || input === 'false' ? 'boolean' : 'number') && describeQuoted(input);
  return quoted || `expected ${expected}, but found ${received.slice(0, 60)}`;
}
