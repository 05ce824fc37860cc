// Moves nodes into a subpatch, keeping the sound and the controls.

import { type Address, addressOf, nodeOf, splitAddress } from '../../../patch/address.ts';
import { distinct, freeId, namer, withField } from '../../../patch/edits.ts';
import { type Cable, findNode, own, type Patch } from '../../../patch/patch.ts';
import { cornerOf } from '../../../patch/positions.ts';
import { isPort } from '../../../patch/subpatches.ts';
import type { Library } from '../../nodes/node.ts';
import { shapeOf, socketOf } from '../wiring.ts';

const COLUMN = 290;
const PORT_ROW = 110;

const unique = <T>(items: readonly T[]): T[] => [...new Set(items)];

function carriedBy(cable: Cable, patch: Patch, library: Library): string {
  const [source, target] = [cable.from, cable.to].map((end) => {
    const node = findNode(patch, nodeOf(end));
    return node && shapeOf(node, library);
  });
  const outlet = own(source?.outlets, splitAddress(cable.from)[1]);
  return outlet?.carries ?? (target && socketOf(target, splitAddress(cable.to)[1])?.takes[0]) ?? 'signal';
}

/**
 * Moves the nodes into a new subpatch, which is the last node of the result. Each outlet whose cables cross its
 * edge gets a port. The patch's own `inlet` and `outlet` nodes stay where they are.
 */
export function fold(patch: Patch, ids: Iterable<string>, library: Library): Patch {
  const chosen = new Set(ids);
  const folded = patch.nodes.filter((node) => chosen.has(node.id) && !isPort(node));
  if (folded.length === 0) return patch;
  const inside = new Set(folded.map((node) => node.id));
  const isInside = (address: Address): boolean => inside.has(nodeOf(address));
  const id = freeId(
    'subpatch',
    patch.nodes.map((node) => node.id),
  );

  const exposed = (patch.controls ?? [])
    .map(({ name, label, targets }) => ({ name, ...(label && { label }), targets: targets.filter(isInside) }))
    .filter(({ targets }) => targets.length > 0);
  const controls = patch.controls?.map((control) => ({
    ...control,
    targets: unique(
      control.targets.map((target) => (isInside(target) ? addressOf(id, control.name) : target)),
    ),
  }));

  const corner = cornerOf(folded);
  const nodes = folded.map((node) => ({ ...node, x: node.x - corner.x + COLUMN, y: node.y - corner.y }));
  const right = Math.max(...nodes.map(({ x }) => x)) + COLUMN;
  const claim = namer([...inside, ...exposed.map(({ name }) => name)]);
  const ports = { inlet: new Map<Address, string>(), outlet: new Map<Address, string>() };
  const portFor = (type: 'inlet' | 'outlet', cable: Cable): string => {
    const known = ports[type].get(cable.from);
    if (known) return known;
    const name = claim(splitAddress(type === 'inlet' ? cable.to : cable.from)[1]);
    const params = { carries: carriedBy(cable, patch, library) };
    nodes.push({ id: name, type, x: type === 'inlet' ? 0 : right, y: PORT_ROW * ports[type].size, params });
    ports[type].set(cable.from, name);
    return name;
  };

  const inner: Cable[] = [];
  const outer: Cable[] = [];
  for (const cable of patch.cables) {
    const { from, to } = cable;
    if (isInside(from) === isInside(to)) {
      (isInside(to) ? inner : outer).push(cable);
    } else if (isInside(to)) {
      const port = portFor('inlet', cable);
      outer.push({ from, to: addressOf(id, port) });
      inner.push({ from: addressOf(port, 'out'), to });
    } else {
      const port = portFor('outlet', cable);
      inner.push({ from, to: addressOf(port, 'in') });
      outer.push({ from: addressOf(id, port), to });
    }
  }
  const held = withField<Patch, 'controls'>({ nodes, cables: distinct(inner) }, 'controls', exposed);
  return {
    ...patch,
    nodes: [
      ...patch.nodes.filter((node) => !inside.has(node.id)),
      { id, type: 'subpatch', ...corner, patch: held },
    ],
    cables: distinct(outer),
    ...(controls && { controls }),
  };
}
