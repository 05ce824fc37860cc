import { type Address, addressOf, splitAddress } from '../../patch/address.ts';
import { reservedNames, setAtInlet, setControl } from '../../patch/edits.ts';
import { HEAVY_NODE, LimitError, MAX_CABLES, MAX_NESTING, MAX_NODES } from '../../patch/limits.ts';
import type { PatchNode } from '../../patch/patch.ts';
import { EMPTY_PATCH, findNode, own, type Patch } from '../../patch/patch.ts';
import type { Library } from '../nodes/node.ts';
import { type Checked, type CheckedNode, check } from './check.ts';
import { type Fault, nodeFault } from './fault.ts';
import type { GraphNode } from './graph.ts';
import { boxIdOf } from './ids.ts';
import { Junctions } from './junctions.ts';
import { holdsPatch } from './shapes.ts';
import { socketNames, socketOf } from './wiring.ts';

/** Where one copy of a patch lies in the whole. */
interface Place {
  /** The start of its nodes' ids. */
  readonly path: string;
  /** Counts the copies that polys make of it, from 0. */
  readonly copy: number;
  /** The patches that it lies in. */
  readonly within: readonly Patch[];
  /** Which voice it is of each poly that it lies in. */
  readonly voices: ReadonlyMap<string, number>;
  /** The box that holds it. */
  readonly box?: CheckedNode & { readonly id: string };
}

interface Station {
  readonly id: string;
  readonly name: string;
  readonly carries: string;
  readonly voices: Place['voices'];
}

const idAt = ({ path, copy }: Place, id: string): string => `${path}${id}${copy > 0 ? `#${copy + 1}` : ''}`;

function addressAt(place: Place, address: Address): Address {
  const [id, name] = splitAddress(address);
  return addressOf(idAt(place, id), name);
}

/** What a box holds, with the box's settings in it: those of its controls, and the assets named at its inlets. */
export function withSettings(held: Patch, box: PatchNode, values = box.params): Patch {
  let patch = held;
  for (const name of Object.keys(box.params ?? {})) {
    const value = own(values, name);
    if (value === undefined || reservedNames(box.type).includes(name)) continue;
    if (held.controls?.some((control) => control.name === name)) patch = setControl(patch, name, value);
    else if (findNode(held, name)?.type === 'inlet') patch = setAtInlet(patch, name, value);
  }
  return patch;
}

/** Opens every subpatch, leaving the nodes that run and the junctions between them. It may throw a `LimitError`. */
export class Flattened {
  readonly nodes: GraphNode[] = [];
  readonly faults: Fault[] = [];
  readonly junctions = new Junctions();
  /** The outlets that can be seen in the patch, but belong to no node that runs. */
  readonly passingOutlets: Address[] = [];
  private readonly stations = { send: [] as Station[], receive: [] as Station[] };
  private count = 0;

  constructor(
    patch: Patch,
    private readonly library: Library,
  ) {
    const top: Place = { path: '', copy: 0, within: [patch], voices: new Map() };
    this.lay(this.checked(patch, top), top);
    for (const receiver of this.stations.receive) this.tune(receiver);
  }

  private checked(patch: Patch, { path, copy }: Place): Checked {
    if (this.count + patch.nodes.length > MAX_NODES) throw new LimitError('nodes');
    if (patch.cables.length > MAX_CABLES) throw new LimitError('cables');
    const checked = check(patch, this.library, path);
    if (copy === 0) for (const fault of checked.faults) this.faults.push(fault);
    return checked;
  }

  private lay({ nodes, cables }: Checked, place: Place): void {
    // An empty voice counts too, or polys of polys of nothing would take for ever.
    this.count +=
      Math.max(1, nodes.length) + (HEAVY_NODE - 1) * nodes.filter(({ shape }) => shape.heavy).length;
    if (this.count > MAX_NODES) throw new LimitError('nodes');
    for (const { from, to } of cables)
      this.junctions.join(`out ${addressAt(place, from)}`, `in ${addressAt(place, to)}`);
    for (const checked of nodes) {
      const { node, shape, params } = checked;
      const id = idAt(place, node.id);
      if (!node.bypass && !shape.structure) {
        this.run({ id, type: node.type, params });
        continue;
      }
      if (place.copy === 0) for (const name in shape.outlets) this.passingOutlets.push(addressOf(id, name));
      if (node.bypass) this.wireAround(id, checked);
      else if (holdsPatch(shape)) this.open(id, checked, place);
      else if (shape.structure === 'send' || shape.structure === 'receive') {
        const station = {
          id,
          name: String(params.name),
          carries: String(params.carries),
          voices: place.voices,
        };
        this.stations[shape.structure].push(station);
      } else this.port(id, checked, place);
    }
  }

  private run(node: GraphNode): void {
    this.nodes.push(node);
    for (const name in this.library.get(node.type)?.outlets)
      this.junctions.addSource(addressOf(node.id, name));
  }

  /** Each outlet of a bypassed node passes on the inlet of the same name, or else the first of its type. */
  private wireAround(id: string, { shape }: CheckedNode): void {
    const sockets = socketNames(shape);
    for (const [outlet, { carries }] of Object.entries(shape.outlets)) {
      const inlet = [outlet, ...sockets].find((name) => socketOf(shape, name)?.takes[0] === carries);
      if (inlet) this.junctions.join(`in ${addressOf(id, inlet)}`, `out ${addressOf(id, outlet)}`);
    }
  }

  private open(id: string, box: CheckedNode, outer: Place): void {
    const { node, shape, params } = box;
    const held = node.patch ?? EMPTY_PATCH;
    if (node.patch && outer.within.includes(held)) throw new LimitError('itself');
    if (outer.within.length > MAX_NESTING) throw new LimitError('nesting');
    const declared = this.library.get(node.type)?.params;
    const controls = (held.controls ?? []).filter(
      ({ name }) => own(params, name) !== undefined && !own(declared, name),
    );
    const inner = withSettings(held, node, params);
    const count = shape.structure === 'poly' ? Number(params.voices) : 1;
    let checked: Checked | undefined;
    for (let voice = 0; voice < count; voice++) {
      const place: Place = {
        path: `${outer.path}${node.id}/`,
        copy: outer.copy * count + voice,
        within: [...outer.within, held],
        voices: new Map([...outer.voices, [id, voice]]),
        box: { ...box, id },
      };
      checked ??= this.checked(inner, place);
      this.lay(checked, place);
      for (const { name, targets } of controls) {
        // Where the two clash, a cable is the inlet's alone.
        if (findNode(held, name)?.type === 'inlet') continue;
        for (const target of targets)
          this.junctions.join(`in ${addressOf(id, name)}`, `in ${addressAt(place, target)}`);
      }
    }
  }

  private port(id: string, { node, shape, params }: CheckedNode, { box, voices }: Place): void {
    if (!box) return;
    const outside = addressOf(box.id, node.id);
    if (shape.structure === 'outlet') {
      this.junctions.join(`in ${id}.in`, `out ${outside}`);
    } else if (box.shape.structure === 'poly' && params.carries === 'notes') {
      const voice = 1 + Number(voices.get(box.id));
      this.run({ id, type: 'voice', params: { voice, voices: box.params.voices, per: box.params.per } });
      this.junctions.join(`in ${outside}`, `in ${id}.in`);
    } else {
      this.junctions.join(`in ${outside}`, `out ${id}.out`);
    }
  }

  /** A receiver hears every sender of its name, but for those in the other voices of its own poly. */
  private tune({ id, name, carries, voices }: Station): void {
    for (const sender of this.stations.send) {
      if (sender.name !== name) continue;
      if ([...voices].some(([poly, voice]) => (sender.voices.get(poly) ?? voice) !== voice)) continue;
      if (sender.carries !== carries) {
        const message = `"${name}" is sent as ${sender.carries}, but received as ${carries}. Make "carries" the same in both.`;
        if (id === boxIdOf(id)) this.faults.push(nodeFault(id, message));
        return;
      }
      this.junctions.join(`in ${sender.id}.in`, `out ${id}.out`);
    }
  }
}
