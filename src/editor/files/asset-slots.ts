// Where an asset goes when it is given to a node, or to the patch as a whole.
import { readControl } from '../../engine/compile/controls.ts';
import { shapeOf } from '../../engine/compile/wiring.ts';
import type { Library } from '../../engine/nodes/node.ts';
import { type AssetParam, type ParamSpec, referencesIn } from '../../engine/nodes/params.ts';
import { addressOf } from '../../patch/address.ts';
import { setControl, targetsOf } from '../../patch/edits.ts';
import { own, type Patch, type PatchNode } from '../../patch/patch.ts';
import { contentIdOf } from '../../patch/references.ts';

/** A control's name or a parameter's address, with what it takes. */
export interface Slot {
  readonly name: string;
  readonly spec: AssetParam;
}

/** The box that an asset gets when the patch has no place for it. */
const HOLDERS: Readonly<Record<string, string>> = {
  sound: 'player~',
  model: 'model',
  score: 'midi-file',
  tracks: 'tracks-player',
  table: 'cwm-model',
  dataset: 'cwm-model',
};

const assetParams = (params: Readonly<Record<string, ParamSpec>> = {}): [string, AssetParam][] =>
  Object.entries(params).filter((entry): entry is [string, AssetParam] => entry[1].kind === 'asset');

/** The empty ones come first, so that a second file fills a second parameter. */
export function slotsOfNode(node: PatchNode, library: Library): Slot[] {
  const isFull = ([param, spec]: [string, AssetParam]): number =>
    Math.sign(referencesIn(own(node.params, param) ?? spec.default).length);
  return assetParams(shapeOf(node, library)?.params)
    .sort((a, b) => isFull(a) - isFull(b))
    .map(([param, spec]) => ({ name: addressOf(node.id, param), spec }));
}

/** The controls that take an asset, with `input` first. */
export const slotsOfPatch = (patch: Patch, library: Library): Slot[] =>
  [...new Set(['input', ...(patch.controls ?? []).map((control) => control.name)])].flatMap((name) => {
    const spec = readControl(patch, library, name)?.spec;
    return spec?.kind === 'asset' ? { name, spec } : [];
  });

/** Deals files out to the slots in turn. A list takes all that are left. */
export function deal(
  start: Patch,
  slots: readonly Slot[],
  references: readonly string[],
  library: Library,
): { patch: Patch; spare: string[] } {
  const spare = [...references];
  let patch = start;
  for (const slot of slots) {
    if (spare.length > 0)
      patch = fill(patch, slot, spare.splice(0, slot.spec.many ? spare.length : 1), library);
  }
  return { patch, spare };
}

/**
 * A list keeps the user's own files and takes the new ones in place of the factory's. Anything else takes the
 * first, and loses the cable that would overrule it.
 */
function fill(patch: Patch, { name, spec }: Slot, references: readonly string[], library: Library): Patch {
  if (spec.many) {
    const kept = referencesIn(readControl(patch, library, name)?.value ?? []).filter(contentIdOf);
    return setControl(patch, name, [...new Set([...kept, ...references])]);
  }
  const targets = targetsOf(patch, name);
  const cables = patch.cables.filter(({ to }) => !targets.includes(to));
  return setControl({ ...patch, cables }, name, references[0]);
}

/** The type of node that can hold this kind: its own holder, or else the first that plays it. */
export function holderOf(kind: string, library: Library): string | undefined {
  const all = [...library.values()];
  return [library.get(HOLDERS[kind]), ...all.filter(({ create }) => create), ...all].find((node) =>
    assetParams(node?.params).some(([, spec]) => spec.carries === kind),
  )?.name;
}
