// Most edits only set parameters. They are found here, and reach the engine with no new compile.

import { reservedNames } from '../../patch/edits.ts';
import { own, type ParamValue, type Patch, type PatchNode } from '../../patch/patch.ts';
import type { Library } from '../nodes/node.ts';
import { accepts } from '../nodes/params.ts';
import { withSettings } from './flatten.ts';
import type { Graph, ParamChange } from './graph.ts';
import { boxIdOf } from './ids.ts';

const keysOf = ({ params = {} }: PatchNode): string => Object.keys(params).join();

/** What two patches differ in, by box. Undefined if that is more than the values of parameters. */
export function paramsChanged(
  before: Patch,
  after: Patch,
  library: Library,
  path = '',
): ParamChange[] | undefined {
  const isSameFrame = (['cables', 'controls', 'presets', 'align'] as const).every(
    (part) => before[part] === after[part],
  );
  if (!isSameFrame || before.nodes.length !== after.nodes.length) return undefined;
  const changes: ParamChange[] = [];
  for (const [i, node] of after.nodes.entries()) {
    const found = node === before.nodes[i] ? [] : changesIn(before.nodes[i], node, library, path);
    if (!found) return undefined;
    changes.push(...found);
  }
  return changes;
}

function changesIn(
  old: PatchNode,
  node: PatchNode,
  library: Library,
  path: string,
): ParamChange[] | undefined {
  if (old.id !== node.id || old.type !== node.type || old.bypass !== node.bypass) return undefined;
  if (old.params === node.params && old.patch === node.patch) return [];
  const definition = library.get(node.type);
  if (!definition) return undefined;
  const names = Object.keys({ ...old.params, ...node.params }).filter(
    (name) => own(old.params, name) !== own(node.params, name),
  );
  if (old.patch && node.patch && definition.structure) {
    const isControl = (name: string): boolean =>
      !reservedNames(node.type).includes(name) && Boolean(node.patch?.controls?.some((c) => c.name === name));
    if (keysOf(old) !== keysOf(node) || !names.every(isControl)) return undefined;
    const [before, after] = [withSettings(old.patch, old), withSettings(node.patch, node)];
    return paramsChanged(before, after, library, `${path}${node.id}/`);
  }
  // The parameters of these shape the graph itself.
  if (definition.structure || definition.face === 'cues') return undefined;
  return names.map((param) => ({
    node: path + node.id,
    param,
    value: own(node.params, param) ?? (own(definition.params, param)?.default as ParamValue),
  }));
}

/** A box's change as those of the graph's nodes, one for each voice. There are none if the value is at fault. */
export function forEachVoice(change: ParamChange, { nodes }: Graph, library: Library): ParamChange[] {
  const voices = nodes.filter(({ id }) => id.startsWith(change.node) && boxIdOf(id) === change.node);
  const spec = own(library.get(voices[0]?.type)?.params, change.param);
  return spec && accepts(spec, change.value) ? voices.map(({ id }) => ({ ...change, node: id })) : [];
}
