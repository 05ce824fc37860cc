// What the cables alone say about why a patch, or a part of it, makes no sound. None of it is a fault.
import { type Address, addressOf, nodeOf, splitAddress } from '../../patch/address.ts';
import type { Cable } from '../../patch/patch.ts';
import type { Library, Needs, NodeDefinition } from '../nodes/node.ts';
import { referencesIn } from '../nodes/params.ts';
import { type Fault, nodeFault } from './fault.ts';
import type { Graph, GraphNode } from './graph.ts';
import { boxIdOf } from './ids.ts';

export interface Silence {
  /** The nodes that are listened to, but lack a cable that they cannot do without. */
  readonly hints: readonly Fault[];
  /** Why no sound can reach the speakers, if none can. */
  readonly cause?: string;
}

/** Sockets, of which one at least must be fed. */
type Choice = readonly string[];

const isList = (needs: object): needs is Needs => Array.isArray(needs);

class Wiring {
  private readonly nodes: ReadonlyMap<string, GraphNode>;
  private readonly cablesFrom = new Map<string, Cable[]>();
  private readonly cablesTo = new Map<string, Cable[]>();

  constructor(
    private readonly graph: Graph,
    private readonly library: Library,
  ) {
    this.nodes = new Map(graph.nodes.map((node) => [node.id, node]));
    for (const { id } of graph.nodes) for (const table of [this.cablesFrom, this.cablesTo]) table.set(id, []);
    for (const cable of graph.cables) {
      this.cablesFrom.get(nodeOf(cable.from))?.push(cable);
      this.cablesTo.get(nodeOf(cable.to))?.push(cable);
    }
  }

  definitionOf(id: string): NodeDefinition {
    return this.library.get((this.nodes.get(id) as GraphNode).type) as NodeDefinition;
  }

  /** Every outlet from which cables lead to one of these nodes. */
  outletsBefore(ids: readonly string[]): Set<Address> {
    const reached = new Set(ids);
    const outlets = new Set<Address>();
    for (const id of reached) {
      for (const { from } of this.cablesTo.get(id) ?? []) {
        outlets.add(from);
        reached.add(nodeOf(from));
      }
    }
    return outlets;
  }

  /** What an outlet needs, and no socket in `fed` gives it. */
  lacks(address: Address, fed: ReadonlySet<Address>): Choice[] {
    const [id, outlet] = splitAddress(address);
    const { needs = [], params } = this.definitionOf(id);
    const { params: values } = this.nodes.get(id) as GraphNode;
    const assets = Object.entries(params).flatMap(([name, spec]) =>
      spec.kind === 'asset' && !spec.optional && referencesIn(values[name]).length === 0 ? name : [],
    );
    return [...(isList(needs) ? needs : (needs[outlet] ?? [])), ...assets]
      .map((need) => [need].flat())
      .filter((choice) => !choice.some((name) => fed.has(addressOf(id, name))));
  }

  /** The sockets that something can reach. It spreads from the sources, so a loop with none stays silent. */
  liveSockets(): Set<Address> {
    const live = new Set<Address>();
    const pending = new Set(this.graph.nodes.map(({ id }) => id));
    for (const id of pending) {
      pending.delete(id);
      for (const { from, to } of this.cablesFrom.get(id) ?? []) {
        // A number has a value even when nothing moves it.
        const isNumber = this.definitionOf(id).outlets[splitAddress(from)[1]].family === 'number';
        if (live.has(to) || (!isNumber && this.lacks(from, live).length > 0)) continue;
        live.add(to);
        pending.add(nodeOf(to));
      }
    }
    return live;
  }
}

function hintFor(choices: readonly Choice[], { params }: NodeDefinition): string {
  const wants = choices.map((choice) => {
    const names = choice.map((name) => `"${name}"`).join(' or ');
    return choice[0] in params ? `${names} is wired or set` : `${names} is wired`;
  });
  return `Silent until ${[...new Set(wants)].join(' and ')}.`;
}

function hintsIn(wiring: Wiring, { nodes, cables }: Graph): Fault[] {
  const wired = new Set(cables.map(({ to }) => to));
  const ends = nodes.filter(({ id }) => Object.keys(wiring.definitionOf(id).outlets).length === 0);
  const lacking = new Map<string, Choice[]>();
  for (const outlet of wiring.outletsBefore(ends.map(({ id }) => id))) {
    const id = nodeOf(outlet);
    // The first voice of a poly speaks for them all.
    if (id === boxIdOf(id)) lacking.set(id, [...(lacking.get(id) ?? []), ...wiring.lacks(outlet, wired)]);
  }
  return [...lacking].flatMap(([id, choices]) =>
    choices.length > 0 ? nodeFault(id, hintFor(choices, wiring.definitionOf(id))) : [],
  );
}

function causeIn(wiring: Wiring, { nodes, cables }: Graph): string | undefined {
  const speakers = nodes.filter(({ id }) => wiring.definitionOf(id).device === 'speakers');
  if (speakers.length === 0) return 'The patch has no output~. Add one, and wire a sound to it.';
  const inlets = new Set(
    speakers.flatMap(({ id }) =>
      Object.keys(wiring.definitionOf(id).inlets).map((name) => addressOf(id, name)),
    ),
  );
  // A speaker of someone's own may make its sound itself.
  if (inlets.size === 0) return undefined;
  if (!cables.some(({ to }) => inlets.has(to))) return 'No sound is wired to output~.';
  const live = wiring.liveSockets();
  return [...inlets].some((inlet) => live.has(inlet)) ? undefined : 'No source of sound reaches output~.';
}

export function silenceOf(graph: Graph, library: Library): Silence {
  const wiring = new Wiring(graph, library);
  return { hints: hintsIn(wiring, graph), cause: causeIn(wiring, graph) };
}
