// In a patch written by hand, "220.5" is often meant as 220.5. The file's schema cannot tell: only the node can.
import type { FieldFault } from '../patch/document.ts';
import { describeQuoted } from '../patch/json-faults.ts';
import { own, type Patch } from '../patch/patch.ts';
import type { Library } from './node.ts';
import type { ParamSpec } from './params.ts';
import { shapeOf } from './shapes.ts';

/** Why a parameter does not take this value, if quotes are the cause. */
export function quotesFault(spec: ParamSpec | undefined, value: unknown): string | undefined {
  if (spec?.kind !== 'number' && spec?.kind !== 'list' && spec?.kind !== 'toggle') return undefined;
  return [value].flat().map(describeQuoted).find(Boolean);
}

/** In a patch and its subpatches, each with its place in the file. */
export function quotedValuesIn({ nodes }: Patch, library: Library): FieldFault[] {
  return nodes.flatMap((node, i) => {
    const specs = shapeOf(node, library)?.params ?? {};
    const here = Object.entries(node.params ?? {}).flatMap(([name, value]) => {
      const cause = quotesFault(own(specs, name), value);
      return cause ? { path: ['nodes', i, 'params', name], cause } : [];
    });
    const inside = node.patch ? quotedValuesIn(node.patch, library) : [];
    return [...here, ...inside.map(({ path, cause }) => ({ path: ['nodes', i, 'patch', ...path], cause }))];
  });
}
