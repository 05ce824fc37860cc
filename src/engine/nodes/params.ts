import type { ParamValue } from '../../patch/patch.ts';
import type { Asset } from './ports.ts';

interface Described {
  readonly about: string;
}

/** A running node follows a number as it moves, smoothed unless it is an integer. It can take a cable. */
export interface NumberParam extends Described {
  readonly kind: 'number';
  readonly unit?: string;
  readonly min: number;
  readonly max: number;
  readonly default: number;
  readonly integer?: boolean;
  /** Whether its slider is logarithmic. */
  readonly log?: boolean;
  /** The node reads it sample by sample from `curves`, and a signal may drive it. */
  readonly perSample?: boolean;
  /** A new value acts at once, as suits a size or a time that is costly or pointless to glide. */
  readonly stepped?: boolean;
  /** It shapes the patch itself, as a count of voices does, and so takes no cable. */
  readonly fixed?: boolean;
}

/** A change starts a fresh copy of the node and crossfades to it, unless the parameter is `live`. */
interface Setting extends Described {
  readonly live?: boolean;
}

export interface ToggleParam extends Setting {
  readonly kind: 'toggle';
  readonly default: boolean;
}

export interface ChoiceParam<Option extends string = string> extends Setting {
  readonly kind: 'choice';
  readonly options: readonly Option[];
  readonly default: Option;
}

export interface TextParam extends Setting {
  readonly kind: 'text';
  readonly default: string;
}

export interface ListParam extends Setting {
  readonly kind: 'list';
  readonly unit?: string;
  readonly min: number;
  readonly max: number;
  readonly maxLength: number;
  readonly default: readonly number[];
}

/** Set by reference or by a cable. A node waits, silent, for each asset that is not `optional`. */
export interface AssetParam<Value = unknown> extends Setting {
  readonly kind: 'asset';
  readonly carries: string;
  readonly default: string | readonly string[];
  readonly many?: boolean;
  readonly optional?: boolean;
  /** Never set: it only carries the type that the node sees. */
  readonly loaded?: Value;
}

export type ParamSpec = NumberParam | ToggleParam | ChoiceParam | TextParam | ListParam | AssetParam;

/** What a node sees of a parameter. */
export type Param<P> = P extends AssetParam<infer Value> ? Value : P extends ParamSpec ? P['default'] : never;

type Options<P> = Omit<P, 'kind'>;
type AssetOptions = Setting & { readonly default?: string };

export const number = (options: Options<NumberParam>): NumberParam => ({ kind: 'number', ...options });
export const toggle = (options: Options<ToggleParam>): ToggleParam => ({ kind: 'toggle', ...options });
export const text = (options: Options<TextParam>): TextParam => ({ kind: 'text', ...options });
export const list = (options: Options<ListParam>): ListParam => ({ kind: 'list', ...options });

export const choice = <const Option extends string>(
  options: Setting & { readonly options: readonly Option[]; readonly default: NoInfer<Option> },
): ChoiceParam<Option> => ({ kind: 'choice', ...options });

export const asset = <T extends Asset>(carries: T['kind'], options: AssetOptions): AssetParam<T> => ({
  kind: 'asset',
  carries,
  default: '',
  ...options,
});

export const optionalAsset = <T extends Asset>(
  carries: T['kind'],
  options: AssetOptions,
): AssetParam<T | undefined> => ({ ...asset<T>(carries, options), optional: true });

/** Any number of assets: those named, and then those that come by cable. */
export const assetList = <T extends Asset>(
  carries: T['kind'],
  options: Described & { readonly default?: readonly string[]; readonly optional?: boolean },
): AssetParam<readonly T[]> => ({ kind: 'asset', carries, default: [], many: true, ...options });

/** The references in an asset parameter's value. */
export const referencesIn = (value: ParamValue): string[] => [value].flat().map(String).filter(Boolean);

/** What the parameter takes, to finish the sentence "It takes …". */
export function describeParam(spec: ParamSpec): string {
  const range = (p: NumberParam | ListParam): string =>
    `from ${p.min} to ${p.max}${p.unit ? ` ${p.unit}` : ''}`;
  switch (spec.kind) {
    case 'number':
      return `a ${spec.integer ? 'whole ' : ''}number ${range(spec)}`;
    case 'list':
      return `up to ${spec.maxLength} numbers ${range(spec)}`;
    case 'toggle':
      return 'true or false';
    case 'choice':
      return `one of ${spec.options.join(', ')}`;
    case 'text':
      return 'text';
    case 'asset':
      return spec.many ? `a list of ${spec.carries} names or files` : `a ${spec.carries}, by name or file`;
  }
}

export function accepts(spec: ParamSpec, value: unknown): boolean {
  const within = (p: NumberParam | ListParam, x: unknown): boolean =>
    typeof x === 'number' && x >= p.min && x <= p.max;
  switch (spec.kind) {
    case 'number':
      return within(spec, value) && (!spec.integer || Number.isInteger(value));
    case 'list':
      return Array.isArray(value) && value.length <= spec.maxLength && value.every((x) => within(spec, x));
    case 'toggle':
      return typeof value === 'boolean';
    case 'choice':
      return spec.options.includes(value as string);
    case 'text':
      return typeof value === 'string';
    case 'asset':
      if (typeof value === 'string') return true;
      return Boolean(spec.many) && Array.isArray(value) && value.every((x) => typeof x === 'string');
  }
}

const TRUTH = new Map([
  ...['true', 'on', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', '0'].map((word) => [word, false] as const),
]);

/** A value as someone would type it, or undefined if the parameter does not take it. */
export function parseParam(spec: ParamSpec, typed: string): ParamValue | undefined {
  const toNumber = (word: string): number => (word.trim() ? Number(word.replace('−', '-')) : Number.NaN);
  let value: ParamValue | undefined = typed;
  if (spec.kind === 'number') value = toNumber(typed);
  if (spec.kind === 'toggle') value = TRUTH.get(typed.toLowerCase());
  if (spec.kind === 'list')
    value = typed
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(toNumber);
  if (spec.kind === 'asset' && spec.many) value = typed.split(',').filter(Boolean);
  return accepts(spec, value) ? value : undefined;
}
