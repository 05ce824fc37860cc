// Edits that must know what fits what. They are pure, like those of src/patch.

import { misfit, shapeOf, socketOf } from '../../engine/compile/wiring.ts';
import type { Library, Shape } from '../../engine/nodes/node.ts';
import { type Address, nodeOf, splitAddress } from '../../patch/address.ts';
import { connect, disconnect, updateNode } from '../../patch/edits.ts';
import { type Cable, cableId, findNode, own, type Patch, type PatchNode } from '../../patch/patch.ts';
import { readdress } from '../../patch/subpatches.ts';
import { cableBetween, type Port, portsOf, type Side } from './layout/ports.ts';
import { byPreference } from './preference.ts';

function lookUp(patch: Patch, address: Address, library: Library): [Shape | undefined, string] {
  const [id, name] = splitAddress(address);
  const node = findNode(patch, id);
  return [node && shapeOf(node, library), name];
}

function endsOf(patch: Patch, cable: Cable, library: Library): Ends {
  const [source, outlet] = lookUp(patch, cable.from, library);
  const [target, inlet] = lookUp(patch, cable.to, library);
  return { outlet: own(source?.outlets, outlet), socket: target && socketOf(target, inlet) };
}

interface Ends {
  readonly outlet: Shape['outlets'][string] | undefined;
  readonly socket: ReturnType<typeof socketOf>;
}

export function fits(patch: Patch, cable: Cable, library: Library): boolean {
  const { outlet, socket } = endsOf(patch, cable, library);
  return Boolean(outlet && socket?.takes.includes(outlet.carries));
}

export const portsFit = (patch: Patch, a: Port, b: Port, library: Library): boolean =>
  a.side !== b.side && fits(patch, cableBetween(a, b), library);

/** Why two ports cannot be joined, and what would help; undefined if they can. */
export function refusal(patch: Patch, a: Port, b: Port, library: Library): string | undefined {
  if (a.side === b.side)
    return 'A cable runs from an outlet, on the right of a box, to an inlet, on the left.';
  const { outlet, socket } = endsOf(patch, cableBetween(a, b), library);
  return outlet && socket ? misfit(outlet, socket, library) : 'Timbrel does not know this port.';
}

/** Adds a cable. Where the inlet has room for one only, it takes the place of the old one. */
export function plug(patch: Patch, cable: Cable, library: Library): Patch {
  if (patch.cables.some((other) => cableId(other) === cableId(cable))) return patch;
  const { socket } = endsOf(patch, cable, library);
  const rivals = socket?.many ? [] : patch.cables.filter((other) => other.to === cable.to);
  return connect(rivals.reduce(disconnect, patch), cable);
}

export const opposite = (side: Side): Side => (side === 'input' ? 'output' : 'input');

/** The ports of a node that could be joined to `anchor`, the likeliest first. */
export function portsFitting(patch: Patch, node: PatchNode, anchor: Port, library: Library): Port[] {
  const pair = { nodes: [node, findNode(patch, anchor.node) ?? node], cables: [] };
  const shape = shapeOf(node, library);
  const ports = portsOf(node, shape, opposite(anchor.side), patch.cables);
  const fitting = ports.filter((port) => portsFit(pair, anchor, port, library));
  return byPreference(fitting, anchor, shape);
}

/** The two cables that would lead a cable through a node, if it shows ports for both. */
export function detour(patch: Patch, cable: Cable, node: PatchNode, library: Library): Cable[] | undefined {
  const ends = patch.nodes.filter(({ id }) => id === nodeOf(cable.from) || id === nodeOf(cable.to));
  const trio = { nodes: [node, ...ends], cables: [] };
  const ports = (side: Side): Port[] =>
    portsOf(node, shapeOf(node, library), side, []).filter((port) => !port.folded);
  const cables = [
    ports('input').map((port) => ({ from: cable.from, to: port.address })),
    ports('output').map((port) => ({ from: port.address, to: cable.to })),
  ].flatMap((choices) => choices.find((choice) => fits(trio, choice, library)) ?? []);
  return cables.length === 2 ? cables : undefined;
}

/** Leads a cable through one of the patch's nodes, if it fits. */
export function insertOnCable(patch: Patch, cable: Cable, id: string, library: Library): Patch {
  const node = findNode(patch, id);
  const cables = node && detour(patch, cable, node, library);
  return cables?.reduce((edited, next) => plug(edited, next, library), disconnect(patch, cable)) ?? patch;
}

/** Makes a node into another kind. Cables move to a port that fits, and controls keep what they can set. */
export function retype(patch: Patch, node: PatchNode, library: Library): Patch {
  const { id } = node;
  const shape = shapeOf(node, library);
  const touching = patch.cables.filter(({ from, to }) => nodeOf(from) === id || nodeOf(to) === id);
  const replaced = updateNode(patch, id, () => node);
  let edited = touching.reduce(disconnect, replaced);
  const choices = (address: Address, side: Side): Address[] => {
    if (nodeOf(address) !== id) return [address];
    const shown = portsOf(node, shape, side, []).filter((port) => !port.folded);
    return [address, ...shown.map((port) => port.address)];
  };
  for (const old of touching) {
    const cable = choices(old.from, 'output')
      .flatMap((from) => choices(old.to, 'input').map((to) => ({ from, to })))
      .find((choice) => fits(edited, choice, library));
    if (cable) edited = plug(edited, cable, library);
  }
  const isSettable = (target: Address): boolean =>
    nodeOf(target) !== id || Boolean(own(shape?.params, splitAddress(target)[1]));
  const controls = readdress(edited, (target) => (isSettable(target) ? target : undefined)).controls;
  return { ...edited, ...(controls && { controls }) };
}
