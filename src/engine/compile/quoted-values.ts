// In a patch written by hand, "220.5" is often meant as 220.5. The file's schema cannot tell: only the node can.
import { describeQuoted } from '../../patch/quoted.ts';
import { accepts, describeParam, type ParamSpec } from '../nodes/params.ts';

const unquoted = (value: unknown): unknown => (describeQuoted(value) ? JSON.parse(value as string) : value);

/** Why a parameter does not take this value, if quotes are all that is wrong with it. */
export function quotesFault(name: string, spec: ParamSpec, value: unknown): string | undefined {
  if (accepts(spec, value) || !accepts(spec, Array.isArray(value) ? value.map(unquoted) : unquoted(value)))
    return undefined;
  return `"${name}" takes ${describeParam(spec)}, but ${[value].flat().map(describeQuoted).find(Boolean)}.`;
}
