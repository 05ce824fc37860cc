// Every edit is a pure function from patch to patch.
import { type Address, nodeOf, splitAddress } from './address.ts';
import {
  type Cable,
  type Control,
  cableId,
  findNode,
  own,
  type ParamValue,
  type Patch,
  type PatchNode,
  type Preset,
} from './patch.ts';

/** An id that reads like `stem` and is not among those taken. */
export function freeId(stem: string, taken: Iterable<string>): string {
  const used = new Set(taken);
  const base = stem.replace(/[^\w-]/g, '').replace(/^[^A-Za-z]+|\d+$/g, '') || 'node';
  let id = base;
  for (let n = 2; used.has(id); n++) id = `${base}${n}`;
  return id;
}

/** The title itself if it is free, or else with the first number that makes it so. */
export function freeTitle(title: string, isTaken: (title: string) => boolean): string {
  let free = title;
  for (let n = 2; isTaken(free); n++) free = `${title} ${n}`;
  return free;
}

/** Gives out names that are not taken: the one asked for, if it can. */
export function namer(taken: Iterable<string>): (wish: string) => string {
  const used = new Set(taken);
  return (wish) => {
    const name = used.has(wish) ? freeId(wish, used) : wish;
    used.add(name);
    return name;
  };
}

/** A field with nothing in it is left out, so that the file stays as it was before the field was used. */
export function withField<T extends object, K extends keyof T>(
  record: T,
  key: K,
  value: T[K] | undefined,
): T {
  const { [key]: _old, ...others } = record;
  const isEmpty = !value || (Array.isArray(value) && value.length === 0);
  return (isEmpty ? others : { ...record, [key]: value }) as T;
}

export const addNode = (patch: Patch, node: PatchNode): Patch => ({
  ...patch,
  nodes: [...patch.nodes, node],
});

export function updateNode(patch: Patch, id: string, change: (node: PatchNode) => PatchNode): Patch {
  return { ...patch, nodes: patch.nodes.map((node) => (node.id === id ? change(node) : node)) };
}

/** Removes the nodes, with their cables and the controls that set nothing else. */
export function removeNodes(patch: Patch, ids: Iterable<string>): Patch {
  const gone = new Set(ids);
  const stays = (address: Address): boolean => !gone.has(nodeOf(address));
  const controls = patch.controls
    ?.map((control) => ({ ...control, targets: control.targets.filter(stays) }))
    .filter((control) => control.targets.length > 0);
  return {
    ...patch,
    nodes: patch.nodes.filter((node) => !gone.has(node.id)),
    cables: patch.cables.filter((cable) => stays(cable.from) && stays(cable.to)),
    ...(controls && { controls }),
  };
}

export const distinct = (cables: readonly Cable[]): Cable[] => [
  ...new Map(cables.map((cable) => [cableId(cable), cable])).values(),
];

export function disconnect(patch: Patch, cable: Cable): Patch {
  return { ...patch, cables: patch.cables.filter((other) => cableId(other) !== cableId(cable)) };
}

export const connect = (patch: Patch, cable: Cable): Patch => ({
  ...patch,
  cables: [...disconnect(patch, cable).cables, cable],
});

/** The parameters that a box has whatever it holds. Nothing inside it may take their names. */
export const reservedNames = (type: string): readonly string[] => (type === 'poly' ? ['voices', 'per'] : []);

/** Sets one parameter of one node. That of a subpatch is set inside it, so that its box and its nodes agree. */
export function setParam(patch: Patch, address: Address, value: ParamValue): Patch {
  const [id, name] = splitAddress(address);
  return updateNode(patch, id, (node) => {
    const inner = node.patch;
    const isOwn = own(node.params, name) !== undefined || reservedNames(node.type).includes(name);
    if (!inner || isOwn || targetsOf(inner, name).length === 0)
      return { ...node, params: { ...node.params, [name]: value } };
    return { ...node, patch: setControl(inner, name, value) };
  });
}

/** The parameters that a control's name, or an address, stands for. */
export function targetsOf(patch: Patch, name: string): readonly Address[] {
  if (name.includes('.')) return [name];
  return patch.controls?.find((control) => control.name === name)?.targets ?? [];
}

/** Sets a control by name, or one parameter by address. */
export function setControl(patch: Patch, name: string, value: ParamValue): Patch {
  return targetsOf(patch, name).reduce((edited, target) => setParam(edited, target, value), patch);
}

/** An `inlet` takes a list of assets. A list of one suits a parameter that takes only one. */
export const unlisted = (references: ParamValue): ParamValue =>
  Array.isArray(references) && references.length < 2 ? (references[0] ?? '') : references;

/** Names an asset for all that an `inlet` node feeds. */
export function setAtInlet(patch: Patch, inlet: string, references: ParamValue): Patch {
  const value = unlisted(references);
  const fed = value === '' ? [] : patch.cables.filter(({ from }) => nodeOf(from) === inlet);
  return fed.reduce((edited, { to }) => setParam(edited, to, value), patch);
}

/** Changes a control, or removes it. The presets follow its name. */
export function changeControl(patch: Patch, name: string, changed: Control | undefined): Patch {
  const controls = patch.controls?.flatMap((control) => (control.name === name ? (changed ?? []) : control));
  const follow = ([key, value]: [string, ParamValue]): [string, ParamValue][] => {
    if (key !== name) return [[key, value]];
    return changed ? [[changed.name, value]] : [];
  };
  const presets = patch.presets?.map((preset) => ({
    ...preset,
    values: Object.fromEntries(Object.entries(preset.values).flatMap(follow)),
  }));
  return withField(withField(patch, 'controls', controls), 'presets', presets);
}

export const recallPreset = (patch: Patch, { values }: Pick<Preset, 'values'>): Patch =>
  Object.entries(values).reduce((edited, [name, value]) => setControl(edited, name, value), patch);

export const subpatchAt = (patch: Patch, path: readonly string[]): Patch | undefined =>
  path.reduce<Patch | undefined>((outer, id) => outer && findNode(outer, id)?.patch, patch);

export function editAt(
  patch: Patch,
  [id, ...deeper]: readonly string[],
  change: (patch: Patch) => Patch,
): Patch {
  if (id === undefined) return change(patch);
  const inner = findNode(patch, id)?.patch;
  const edited = inner && editAt(inner, deeper, change);
  return edited === inner ? patch : updateNode(patch, id, (node) => ({ ...node, patch: edited }));
}
