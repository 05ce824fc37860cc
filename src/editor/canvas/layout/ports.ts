import { type Socket, socketNames, socketOf } from '../../../engine/compile/wiring.ts';
import type { Shape } from '../../../engine/nodes/node.ts';
import type { OutletSpec } from '../../../engine/nodes/ports.ts';
import { describePort, describeSetting } from '../../../engine/nodes/reference.ts';
import { type Address, addressOf, splitAddress } from '../../../patch/address.ts';
import { type Cable, own, type PatchNode } from '../../../patch/patch.ts';

export type Side = 'input' | 'output';

/** Each has its own colour, stroke and socket shape. */
export type CableKind = OutletSpec['family'] | 'features' | 'partials' | 'noise' | 'unknown';

export interface Port {
  readonly node: string;
  readonly side: Side;
  readonly name: string;
  readonly address: Address;
  readonly kind: CableKind;
  /** The type of its cables, as the engine names it. */
  readonly type: string;
  /** What passes through it, with its unit or range. */
  readonly carries: string;
  readonly unit?: string;
  readonly about: string;
  readonly wired: boolean;
  /** Hidden until the box unfolds. */
  readonly folded: boolean;
}

type Declared = Pick<Port, 'name' | 'kind' | 'type' | 'carries' | 'unit' | 'about' | 'folded'>;

export const sideName = (side: Side): string => (side === 'input' ? 'inlet' : 'outlet');

export const samePort = (a: Port | undefined, b: Port): boolean =>
  a?.address === b.address && a.side === b.side;

export const endOf = (cable: Cable, side: Side): Address => (side === 'input' ? cable.to : cable.from);

/** The cable that would join two ports, taken in either order. */
export const cableBetween = (a: Port, b: Port): Cable =>
  a.side === 'output' ? { from: a.address, to: b.address } : { from: b.address, to: a.address };

const kindOf = (family: OutletSpec['family'], carries: string): CableKind =>
  family === 'frame' && (carries === 'features' || carries === 'partials' || carries === 'noise')
    ? carries
    : family;

const declaredPort = (name: string, spec: OutletSpec): Declared => ({
  name,
  kind: kindOf(spec.family, spec.carries),
  type: spec.carries,
  carries: describePort(spec),
  unit: spec.family === 'number' ? spec.unit : undefined,
  about: spec.about,
  folded: Boolean(spec.extra),
});

function declaredInput(node: PatchNode, shape: Shape, name: string): Declared {
  const inlet = own(shape.inlets, name);
  if (inlet) return declaredPort(name, inlet);
  const { family, takes, about } = socketOf(shape, name) as Socket;
  const param = shape.params[name];
  const signal = takes.includes('signal') ? ', or a signal' : '';
  // A node that waits for an asset, or has nothing else to work on, shows where to plug one in.
  const firstAsset = Object.values(shape.params).find(({ kind }) => kind === 'asset');
  const isOnlySource = param === firstAsset && Object.keys(shape.inlets).length === 0;
  const isUnset = param.kind === 'asset' && String(own(node.params, name) ?? param.default) === '';
  const awaited = isUnset && (!param.optional || isOnlySource);
  const carries =
    param.kind === 'number' ? describeSetting(param).replace(/^a(ny)? /, '') + signal : takes[0];
  return { name, kind: family, type: takes[0], carries, about, folded: !awaited };
}

function declaredPorts(node: PatchNode, shape: Shape, side: Side): Declared[] {
  return side === 'input'
    ? socketNames(shape).map((name) => declaredInput(node, shape, name))
    : Object.entries(shape.outlets).map(([name, spec]) => declaredPort(name, spec));
}

/** One side of a box from the top. Folded ports come last, so that unfolding them moves no cable. */
export function portsOf(
  node: PatchNode,
  shape: Shape | undefined,
  side: Side,
  cables: readonly Cable[],
): Port[] {
  const ends = cables.map((cable) => splitAddress(endOf(cable, side)));
  const wired = new Set(ends.filter(([id]) => id === node.id).map(([, name]) => name));
  const declared = shape ? declaredPorts(node, shape, side) : [];
  // A cable to a port that does not exist is still shown, so that nothing is lost unseen.
  const missing = [...wired]
    .filter((name) => !declared.some((port) => port.name === name))
    .map((name): Declared => {
      const about = `There is no such ${sideName(side)}, so its cable carries nothing.`;
      return { name, kind: 'unknown', type: 'unknown', carries: 'unknown', about, folded: false };
    });
  return [...declared, ...missing]
    .map((port) => ({
      ...port,
      node: node.id,
      side,
      address: addressOf(node.id, port.name),
      wired: wired.has(port.name),
      folded: port.folded && !wired.has(port.name),
    }))
    .sort((a, b) => Number(a.folded) - Number(b.folded));
}
