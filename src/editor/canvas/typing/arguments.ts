import { fileTitles } from '../../../browser/storage/file-titles.ts';
import type { Shape } from '../../../engine/nodes/node.ts';
import { describeParam, type ParamSpec, parseParam } from '../../../engine/nodes/params.ts';
import { own, type ParamValue } from '../../../patch/patch.ts';
import { didYouMean } from '../../../patch/user-error.ts';
import { matchScore, ranked } from './fuzzy.ts';

/** The references that an asset parameter can be set to, by kind of asset. */
export type KnownAssets = ReadonlyMap<string, readonly string[]>;

export interface Arguments {
  readonly params: Record<string, ParamValue>;
  /** Why a word was not understood. */
  readonly problem?: string;
}

const isNumeric = (word: string): boolean => /^[-−+]?\.?\d/.test(word);

/** Words are parted by spaces, unless these are in double quotes. */
const wordsOf = (text: string): string[] =>
  (text.match(/(?:"[^"]*"?|[^\s"])+/g) ?? []).map((word) => word.replaceAll('"', ''));

/** The start of a choice, or of an asset's name, stands for the whole. */
function readWord(spec: ParamSpec, word: string, assets: KnownAssets): ParamValue | undefined {
  const complete = (names: readonly string[], typed: string): string | undefined =>
    ranked(names, (name) => Math.max(0, matchScore(typed, fileTitles.fileName(name)) - 60))[0];
  if (spec.kind === 'choice') return complete(spec.options, word);
  if (spec.kind !== 'asset') return parseParam(spec, word);
  const known = assets.get(spec.carries);
  const names = word.split(',').map((typed) => (known ? complete(known, typed) : typed));
  return names.includes(undefined) ? undefined : parseParam(spec, names.join(','));
}

function refusal(name: string, spec: ParamSpec, word: string, assets: KnownAssets): string {
  if (spec.kind !== 'asset') return `${name} takes ${describeParam(spec)}, not ${word}.`;
  const titles = (assets.get(spec.carries) ?? []).map((reference) => fileTitles.of(reference));
  return `There is no ${spec.carries} called "${word}".${didYouMean(word, titles)}`;
}

/**
 * Reads what follows a node's name. `name=value` sets that parameter. A bare number goes to the next parameter
 * that takes numbers, and a bare word to the next that takes that word: `osc~ saw 110` is `osc~ 110 saw`.
 */
export function parseArguments(shape: Shape, text: string, assets: KnownAssets): Arguments {
  const params: Record<string, ParamValue> = {};
  if (shape.face === 'comment') return { params: text ? { text } : params };
  const words = wordsOf(text);
  for (const [index, word] of words.entries()) {
    const [, named, typed = word] = word.match(/^([A-Za-z][\w-]*)=(.*)$/) ?? [];
    if (named && !own(shape.params, named)) {
      const hint = didYouMean(named, Object.keys(shape.params));
      return { params, problem: `${shape.name} has no parameter "${named}".${hint}` };
    }
    const open = Object.keys(shape.params).filter((name) => !Object.hasOwn(params, name));
    const takes = (name: string): boolean => {
      const spec = shape.params[name];
      if (spec.kind === 'number' || spec.kind === 'list') return isNumeric(typed);
      return readWord(spec, typed, assets) !== undefined;
    };
    const name = named ?? open.find(takes) ?? open[0];
    if (!name) return { params, problem: `${shape.name} has no parameter left for "${word}".` };
    const spec = shape.params[name];
    const takesRest = spec.kind === 'list' && !named && words.slice(index).every(isNumeric);
    const value = readWord(spec, takesRest ? words.slice(index).join(' ') : typed, assets);
    if (value === undefined) return { params, problem: refusal(name, spec, typed, assets) };
    params[name] = value;
    if (takesRest) break;
  }
  return { params };
}
