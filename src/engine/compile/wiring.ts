// The rules for what may be wired to what.
import { own } from '../../patch/patch.ts';
import type { Library, Shape } from '../nodes/node.ts';
import type { OutletSpec } from '../nodes/ports.ts';

export { shapeOf } from './shapes.ts';

/** Where a cable can end: an inlet, or a parameter that is a number or an asset. */
export interface Socket {
  readonly family: OutletSpec['family'];
  /** What it can be given; the first is its own type. */
  readonly takes: readonly string[];
  /** Whether it has room for more than one cable. */
  readonly many: boolean;
  readonly about: string;
}

export function socketOf(shape: Shape, name: string): Socket | undefined {
  const inlet = own(shape.inlets, name);
  if (inlet)
    return {
      family: inlet.family,
      takes: [inlet.carries],
      many: inlet.family !== 'frame',
      about: inlet.about,
    };
  const param = own(shape.params, name);
  if (param?.kind === 'number' && !param.fixed) {
    return {
      family: 'number',
      takes: param.perSample ? ['number', 'signal'] : ['number'],
      many: true,
      about: param.about,
    };
  }
  if (param?.kind === 'asset') {
    return { family: 'asset', takes: [param.carries], many: Boolean(param.many), about: param.about };
  }
  return undefined;
}

export const socketNames = (shape: Shape): string[] =>
  [...new Set([...Object.keys(shape.inlets), ...Object.keys(shape.params)])].filter((name) =>
    socketOf(shape, name),
  );

/** Why the outlet does not fit the socket, with the nodes that would convert; undefined if it fits. */
export function misfit(outlet: OutletSpec, socket: Socket, library: Library): string | undefined {
  if (socket.takes.includes(outlet.carries)) return undefined;
  const [wanted] = socket.takes;
  const converters = [...library.values()]
    .filter(({ converts = [] }) => converts.some(([from, to]) => from === outlet.carries && to === wanted))
    .map(({ name }) => name);
  if (converters.length === 0) converters.push(...bridges(outlet.carries, wanted, library));
  const cure = converters.length ? ` Put ${converters.slice(0, 3).join(' or ')} between them.` : '';
  return `The outlet gives ${outlet.carries}, but the inlet takes ${socket.takes.join(' or ')}.${cure}`;
}

/** The nodes that take the one and give the other, those with the fewest ports first. */
function bridges(given: string, wanted: string, library: Library): string[] {
  const takesIt = (shape: Shape): boolean =>
    socketNames(shape).some(
      (name) => own(shape.params, name)?.kind !== 'number' && socketOf(shape, name)?.takes.includes(given),
    );
  const size = ({ inlets, outlets }: Shape): number =>
    Object.keys(inlets).length + Object.keys(outlets).length;
  return [...library.values()]
    .filter(
      (shape) => takesIt(shape) && Object.values(shape.outlets).some(({ carries }) => carries === wanted),
    )
    .sort((a, b) => size(a) - size(b))
    .map(({ name }) => name);
}
