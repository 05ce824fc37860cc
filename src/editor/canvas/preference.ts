// Which port of a box a cable takes, when the user has not pointed at one.
import type { Shape } from '../../engine/nodes/node.ts';
import { own } from '../../patch/patch.ts';
import type { Port } from './layout/ports.ts';

/** The second operand of `math` and `math~`: a parameter that is as good as an inlet. */
const OPERAND = 'by';

/** The inlets that an outlet is meant for, besides one of its own name. */
const MEANT_FOR: Readonly<Record<string, readonly string[]>> = {
  envelope: [OPERAND, 'amplitude'],
  level: [OPERAND, 'amplitude'],
  velocity: [OPERAND, 'amplitude'],
  pitch: ['frequency'],
  frequency: ['pitch'],
};

const isStereoSide = ({ name }: Port): boolean => name === 'left' || name === 'right';

/** Lower is better. A free port comes before a taken one, and a folded one only if it does the same job. */
function rank(port: Port, anchor: Port, isParam: boolean): number {
  const [outlet, inlet] = anchor.side === 'output' ? [anchor, port] : [port, anchor];
  if (outlet.name === inlet.name) return 0;
  // A stereo pair stays together: both halves add in one inlet, unless there is a plain one for each.
  if (isStereoSide(anchor) && port.folded) return 8;
  const isTaken = port === inlet && port.wired;
  if (!isTaken && own(MEANT_FOR, outlet.name)?.includes(inlet.name)) return 1;
  // Half of a stereo pair is a poor guess at the whole.
  if (isStereoSide(port)) return 7;
  if (isTaken) return isParam ? 6 : 4;
  if (!port.folded) return 2;
  // Events merge and assets are listed, so their folded ports are for other jobs. So are most parameters.
  const isSpare = isParam ? port.name === OPERAND : port.kind !== 'event' && port.kind !== 'asset';
  return isSpare ? 3 : 5;
}

/** Ports of a node with this shape, best first. Equals keep their order. */
export function byPreference(ports: readonly Port[], anchor: Port, shape: Shape | undefined): Port[] {
  const isParam = ({ side, kind, name }: Port): boolean =>
    side === 'input' && kind === 'number' && !own(shape?.inlets, name);
  const rankOf = (port: Port): number => rank(port, anchor, isParam(port));
  return ports.toSorted((a, b) => rankOf(a) - rankOf(b));
}
