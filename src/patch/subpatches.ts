// Edits inside a subpatch that keep the patches around it whole.

import { type Address, addressOf, splitAddress } from './address.ts';
import { changeControl, namer, reservedNames, updateNode } from './edits.ts';
import { EMPTY_PATCH, findNode, type ParamValue, type Patch, type PatchNode } from './patch.ts';
import { UserError } from './user-error.ts';

export const isPort = ({ type }: Pick<PatchNode, 'type'>): boolean => type === 'inlet' || type === 'outlet';

const controlNames = ({ controls = [] }: Patch): string[] => controls.map(({ name }) => name);
const hasPort = (patch: Patch, type: 'inlet' | 'outlet', name: string): boolean =>
  findNode(patch, name)?.type === type;

/** The ports and parameters that a patch gives its box. */
export const namesShownBy = (patch: Patch): string[] => [
  ...patch.nodes.filter(isPort).map(({ id }) => id),
  ...controlNames(patch),
];

/** `next` gives the new address for each use of an old one, or undefined to drop it. */
export function readdress(
  patch: Patch,
  next: (address: Address, use: 'from' | 'to' | 'target') => Address | undefined,
): Patch {
  const cables = patch.cables.flatMap((cable) => {
    const [from, to] = [next(cable.from, 'from'), next(cable.to, 'to')];
    return from && to ? { from, to } : [];
  });
  const controls = patch.controls
    ?.map((control) => ({
      ...control,
      targets: control.targets.flatMap((target) => next(target, 'target') ?? []),
    }))
    .filter(({ targets }) => targets.length > 0);
  return { ...patch, cables, ...(controls && { controls }) };
}

const withHeld = (patch: Patch, box: string, held: Patch): Patch =>
  updateNode(patch, box, (node) => ({ ...node, patch: held }));

/**
 * Edits the subpatch at a path. A port or parameter that it loses takes its outer cables and settings with it,
 * and one that it gains under a reserved name is numbered.
 */
export function editWithin(
  patch: Patch,
  [id, ...deeper]: readonly string[],
  change: (inner: Patch) => Patch,
): Patch {
  if (id === undefined) return change(patch);
  const before = findNode(patch, id)?.patch;
  const after = before && editWithin(before, deeper, change);
  if (!before || !after || after === before) return patch;
  const lost = [
    ...before.nodes
      .filter((node) => isPort(node) && findNode(after, node.id)?.type !== node.type)
      .map((node) => node.id),
    ...controlNames(before).filter((name) => !controlNames(after).includes(name)),
  ];
  const edited = lost.reduce(
    (outer, name) => renameOnBox(outer, id, name, undefined),
    withHeld(patch, id, after),
  );
  return resolveClashes(edited, id);
}

/** Renames an `inlet` or `outlet` node of the subpatch `box`, and with it the port of that box. */
export function renamePort(patch: Patch, box: string, old: string, name: string): Patch {
  const { type = '', patch: inner } = findNode(patch, box) ?? {};
  if (!inner || name === old) return patch;
  if (!/^[A-Za-z][\w-]*$/.test(name))
    throw new UserError(
      'The name of a port starts with a letter, and has only letters, digits, "-" and "_".',
    );
  if (findNode(inner, name) || [...namesShownBy(inner), ...reservedNames(type)].includes(name))
    throw new UserError(`This ${type} already has something called "${name}". Choose another name.`);
  const renamed = readdress(
    updateNode(inner, old, (node) => ({ ...node, id: name })),
    (address) => (splitAddress(address)[0] === old ? addressOf(name, splitAddress(address)[1]) : address),
  );
  return renameOnBox(withHeld(patch, box, renamed), box, old, name);
}

/** Renames a control of the subpatch `box`, and with it the parameter of that box. */
export function renameControl(patch: Patch, box: string, old: string, name: string): Patch {
  const inner = findNode(patch, box)?.patch;
  const control = inner?.controls?.find((other) => other.name === old);
  if (!inner || !control) return patch;
  return renameOnBox(withHeld(patch, box, changeControl(inner, old, { ...control, name })), box, old, name);
}

/**
 * Moves the cables, controls and setting of a box's port or parameter to the name that it now has inside, or drops
 * them if it has none. Whatever still answers to the old name keeps its own.
 */
export function renameOnBox(patch: Patch, box: string, old: string, name: string | undefined): Patch {
  const { type = '', patch: held = EMPTY_PATCH } = findNode(patch, box) ?? {};
  const [isInlet, isControl] = [hasPort(held, 'inlet', old), controlNames(held).includes(old)];
  const stays = {
    from: hasPort(held, 'outlet', old),
    to: isInlet || isControl,
    // Only assets can be set at an inlet, so a control that has left takes the settings along.
    target: isControl || reservedNames(type).includes(old) || (isInlet && !name),
  };
  const follow = ([key, value]: [string, ParamValue]): [string, ParamValue][] => {
    const isForInlet = isInlet && Array.isArray(value) && typeof value[0] !== 'number';
    if (key !== old || stays.target || isForInlet) return [[key, value]];
    return name ? [[name, value]] : [];
  };
  const edited = updateNode(patch, box, (node) =>
    node.params ? { ...node, params: Object.fromEntries(Object.entries(node.params).flatMap(follow)) } : node,
  );
  return readdress(edited, (address, use) =>
    address !== addressOf(box, old) || stays[use] ? address : name && addressOf(box, name),
  );
}

/**
 * Numbers each control of the subpatch `box` that has the name of an inlet, and each control or inlet that has a
 * name which a box of this type reserves.
 */
export function resolveClashes(patch: Patch, box: string, type = findNode(patch, box)?.type ?? ''): Patch {
  const held = findNode(patch, box)?.patch ?? EMPTY_PATCH;
  const reserved = reservedNames(type);
  const claim = namer([...held.nodes.map(({ id }) => id), ...controlNames(held), ...reserved]);
  let edited = patch;
  for (const name of controlNames(held)) {
    if (reserved.includes(name) || hasPort(held, 'inlet', name))
      edited = renameControl(edited, box, name, claim(name));
  }
  for (const name of reserved) {
    if (hasPort(held, 'inlet', name)) edited = renamePort(edited, box, name, claim(name));
  }
  return edited;
}

/** The same for every subpatch, at any depth. A patch with no clash is given back as it is. */
export function withoutClashes(patch: Patch): Patch {
  return patch.nodes.reduce((outer, { id, patch: held }) => {
    if (!held) return outer;
    const inner = withoutClashes(held);
    return resolveClashes(inner === held ? outer : withHeld(outer, id, inner), id);
  }, patch);
}
