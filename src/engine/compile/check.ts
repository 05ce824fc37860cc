import { nodeOf, splitAddress } from '../../patch/address.ts';
import { distinct } from '../../patch/edits.ts';
import { type Cable, cableId, own, type ParamValue, type Patch, type PatchNode } from '../../patch/patch.ts';
import { didYouMean } from '../../patch/user-error.ts';
import type { Library, Shape } from '../nodes/node.ts';
import { accepts, describeParam } from '../nodes/params.ts';
import { type Fault, nodeFault } from './fault.ts';
import { quotesFault } from './quoted-values.ts';
import { misfit, shapeOf, socketNames, socketOf } from './wiring.ts';

export interface CheckedNode {
  readonly node: PatchNode;
  readonly shape: Shape;
  /** Every parameter, valid. */
  readonly params: Readonly<Record<string, ParamValue>>;
}

/** The sound parts of a patch, and what is wrong with the rest. */
export interface Checked {
  readonly nodes: readonly CheckedNode[];
  readonly cables: readonly Cable[];
  readonly faults: readonly Fault[];
}

type Shapes = ReadonlyMap<string, Shape | undefined>;

/** Checks a patch, but not what its subpatches hold. `path` is the start of its nodes' ids in the engine. */
export function check(patch: Patch, library: Library, path: string): Checked {
  const faults: Fault[] = [];
  const shapes = new Map<string, Shape | undefined>();
  const nodes: CheckedNode[] = [];
  for (const node of patch.nodes) {
    if (shapes.has(node.id)) {
      faults.push(nodeFault(node.id, 'Another node has the same id. Rename one of them.'));
      continue;
    }
    const shape = shapeOf(node, library);
    shapes.set(node.id, shape);
    if (shape) nodes.push({ node, shape, params: checkParams(node, shape, faults) });
    else
      faults.push(
        nodeFault(node.id, `There is no node called "${node.type}".${didYouMean(node.type, library.keys())}`),
      );
  }
  const cables = checkCables(patch.cables, shapes, library, faults);
  checkControls(patch, shapes, faults);
  return { nodes, cables, faults: path ? faults.map((fault) => inside(path, fault)) : faults };
}

const inside = (path: string, { place, message, node }: Fault): Fault => ({
  place: `${place} in "${path.slice(0, -1)}"`,
  message,
  node: node === undefined ? path.slice(0, -1) : path + node,
});

function checkParams(node: PatchNode, shape: Shape, faults: Fault[]): Record<string, ParamValue> {
  const params = Object.fromEntries(Object.entries(shape.params).map(([name, spec]) => [name, spec.default]));
  for (const [name, value] of Object.entries(node.params ?? {})) {
    const spec = own(shape.params, name);
    if (!spec) {
      const hint = didYouMean(name, Object.keys(shape.params));
      faults.push(nodeFault(node.id, `${shape.name} has no parameter "${name}".${hint}`));
    } else if (accepts(spec, value)) {
      params[name] = value;
    } else {
      const refusal = `"${name}" takes ${describeParam(spec)}, not ${JSON.stringify(value)}.`;
      faults.push(nodeFault(node.id, quotesFault(name, spec, value) ?? refusal));
    }
  }
  return params;
}

function checkCables(cables: readonly Cable[], shapes: Shapes, library: Library, faults: Fault[]): Cable[] {
  const taken = new Set<string>();
  const faultOf = (cable: Cable, from: Shape, to: Shape): string | undefined => {
    const [, outletName] = splitAddress(cable.from);
    const [, socketName] = splitAddress(cable.to);
    const outlet = own(from.outlets, outletName);
    const socket = socketOf(to, socketName);
    if (!outlet)
      return `${from.name} has no outlet "${outletName}".${didYouMean(outletName, Object.keys(from.outlets))}`;
    if (!socket) return `${to.name} has no inlet "${socketName}".${didYouMean(socketName, socketNames(to))}`;
    if (!socket.many && taken.has(cable.to)) return `${cable.to} takes one cable, and has one already.`;
    return misfit(outlet, socket, library);
  };
  return distinct(cables).filter((cable) => {
    const ends = [nodeOf(cable.from), nodeOf(cable.to)];
    const missing = ends.find((id) => !shapes.has(id));
    const [from, to] = ends.map((id) => shapes.get(id));
    // The cables of an unknown node are not at fault themselves.
    if (missing === undefined && !(from && to)) return false;
    const message = from && to ? faultOf(cable, from, to) : `There is no node with the id "${missing}".`;
    if (message) faults.push({ place: `cable ${cableId(cable)}`, message, ...(to && { node: ends[1] }) });
    else taken.add(cable.to);
    return !message;
  });
}

function checkControls(patch: Patch, shapes: Shapes, faults: Fault[]): void {
  const names = new Set<string>();
  for (const { name, targets } of patch.controls ?? []) {
    const place = `control "${name}"`;
    if (names.has(name)) faults.push({ place, message: 'Another control has the same name.' });
    if (shapes.get(name)?.structure === 'inlet')
      faults.push({ place, message: 'An inlet has the same name. Rename one of them.' });
    names.add(name);
    for (const target of targets) {
      const [id, param] = splitAddress(target);
      const shape = shapes.get(id);
      if (!shapes.has(id) || (shape && !own(shape.params, param))) {
        faults.push({ place, message: `There is no parameter ${target} for it to set.` });
      }
    }
  }
}
