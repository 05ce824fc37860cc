// What becomes of the controls and presets of a subpatch that is unfolded.

import { type Address, addressOf, nodeOf, splitAddress } from '../../../patch/address.ts';
import { freeTitle, namer, unlisted, withField } from '../../../patch/edits.ts';
import {
  type Control,
  findNode,
  own,
  type Patch,
  type PatchNode,
  type Preset,
} from '../../../patch/patch.ts';
import { namesShownBy } from '../../../patch/subpatches.ts';

/** A subpatch on its way out of its box. */
export interface Lifted {
  /** That of the box. */
  readonly id: string;
  readonly held: Patch;
  /** Where an address inside ends up. That of a port goes nowhere. */
  renamed(address: Address): Address[];
}

/** The parameters that a parameter of the box sets: those of a control, or those that an inlet of assets feeds. */
function targetsBehind(name: string, { held, renamed }: Lifted): Address[] {
  const control = held.controls?.find((other) => other.name === name);
  const fed = held.cables.filter(({ from }) => from === addressOf(name, 'out')).map(({ to }) => to);
  return (control?.targets ?? fed).flatMap(renamed);
}

/** The controls of both patches, and the name that each inner one now goes by in presets. */
function mergeControls(outer: Patch, lifted: Lifted): { controls: Control[]; names: Map<string, string> } {
  const { id, held } = lifted;
  const { controls: outside = [], presets = [] } = outer;
  const claim = namer([...namesShownBy(outer), ...presets.flatMap(({ values }) => Object.keys(values))]);
  const controls = outside.map((control) => ({
    ...control,
    targets: [
      ...new Set(
        control.targets.flatMap((target) =>
          nodeOf(target) === id ? targetsBehind(splitAddress(target)[1], lifted) : target,
        ),
      ),
    ],
  }));
  const names = new Map<string, string>();
  for (const control of held.controls ?? []) {
    const setters = outside.filter(({ targets }) => targets.includes(addressOf(id, control.name)));
    const twin = setters.find(({ targets }) => targets.length === 1);
    const isInPreset = held.presets?.some(({ values }) => own(values, control.name) !== undefined);
    // An outer control that also sets other things cannot stand in for it in a preset.
    if (!twin && setters.length > 0 && !isInPreset) continue;
    const name = twin?.name ?? claim(control.name);
    names.set(control.name, name);
    const lift = { ...control, name, targets: targetsBehind(control.name, lifted) };
    if (twin) controls[outside.indexOf(twin)] = { ...lift, ...twin, targets: lift.targets };
    else controls.push(lift);
  }
  return { controls: controls.filter(({ targets }) => targets.length > 0), names };
}

/** The free name for each inner preset: "Dark", or else "Dark 2". */
function presetNames(outer: readonly Preset[], inner: readonly Preset[]): Map<string, string> {
  const taken = new Set(outer.map(({ name }) => name));
  const used = new Set([...taken, ...inner.map(({ name }) => name)]);
  return new Map(
    inner.map(({ name }) => {
      const free = taken.has(name) ? freeTitle(name, (title) => used.has(title)) : name;
      used.add(free);
      return [name, free];
    }),
  );
}

/** Keeps a `cues` node to the presets that it had, under their new names. An empty list would take in the others. */
function keepCues(node: PatchNode, names: ReadonlyMap<string, string>): PatchNode {
  if (node.type !== 'cues') return node;
  const follow = (line: string): string => {
    const name = names.has(line.trim()) ? line.trim() : line.replace(/,[^,]*$/, '').trim();
    return line.replace(name, () => names.get(name) ?? name);
  };
  const old = String(own(node.params, 'list') ?? '');
  const list = old.trim() ? old.replace(/[^;\n]+/g, follow) : [...names.values()].join('; ');
  return list === old ? node : { ...node, params: { ...node.params, list } };
}

/** Adds the freed nodes to the outer patch, with their controls and presets. */
export function liftControls(outer: Patch, freed: readonly PatchNode[], lifted: Lifted): Patch {
  const { id, held } = lifted;
  const [outside, inside] = [outer.presets ?? [], held.presets ?? []];
  const { controls, names } = mergeControls(outer, lifted);
  const titles = presetNames(outside, inside);
  const isAtInlet = (name: string): boolean =>
    (outer.controls?.find((control) => control.name === name)?.targets ?? []).some(
      (target) => nodeOf(target) === id && findNode(held, splitAddress(target)[1])?.type === 'inlet',
    );
  const presets = [
    ...outside.map(({ name, values }) => ({
      name,
      values: Object.fromEntries(
        Object.entries(values).map(([key, value]) => [key, isAtInlet(key) ? unlisted(value) : value]),
      ),
    })),
    ...inside.map(({ name, values }) => ({
      name: titles.get(name) as string,
      values: Object.fromEntries(
        Object.entries(values).flatMap(([key, value]) => (names.has(key) ? [[names.get(key), value]] : [])),
      ),
    })),
  ];
  const unchanged = new Map(outside.map(({ name }) => [name, name]));
  const nodes = [
    ...outer.nodes.map((node) => (inside.length > 0 ? keepCues(node, unchanged) : node)),
    ...freed.map((node) => (outside.length > 0 ? keepCues(node, titles) : node)),
  ];
  return withField(
    withField<Patch, 'controls'>({ ...outer, nodes }, 'controls', controls),
    'presets',
    presets,
  );
}
