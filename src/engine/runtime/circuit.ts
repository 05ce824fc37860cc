import type { Samples } from '../../dsp/core/units.ts';
import { type Address, addressOf, nodeOf, splitAddress } from '../../patch/address.ts';
import type { Cable } from '../../patch/patch.ts';
import type { Graph, GraphNode } from '../compile/graph.ts';
import { movesBetween, seedNames } from '../compile/ids.ts';
import { schedule } from '../compile/schedule.ts';
import type { Library, NodeDefinition } from '../nodes/node.ts';
import type { Asset } from '../nodes/ports.ts';
import { planSteps, type Step } from './batch.ts';
import { type Environment, Instance, type Settings, same } from './instance.ts';
import { Fade, type Link, type Outflow, SignalBuffer } from './link.ts';

/** The assets that are ready, by the address of their parameter. */
export type AssetBindings = ReadonlyMap<Address, readonly Asset[]>;

export function settingsOf(node: GraphNode, definition: NodeDefinition, assets: AssetBindings): Settings {
  const settings: Record<string, unknown> = { ...node.params };
  for (const [name, spec] of Object.entries(definition.params)) {
    if (spec.kind !== 'asset') continue;
    const bound = assets.get(addressOf(node.id, name)) ?? [];
    settings[name] = spec.many ? bound : bound[0];
  }
  return settings;
}

const sameCables = (a: readonly Cable[], b: readonly Cable[]): boolean =>
  a.length === b.length && a.every(({ from, to }, i) => from === b[i].from && to === b[i].to);

/**
 * The running nodes and their links. An edit is a diff by node id: untouched nodes keep their state, and
 * what was removed plays on, still fed, until its signals have faded.
 */
export class Circuit {
  instances = new Map<string, Instance>();
  /** Every running node, those on their way out too, in the order in which they run. */
  order: readonly Instance[] = [];
  links: readonly Link<Instance>[] = [];
  private steps: readonly Step[] = [];
  private graph: Graph = { nodes: [], cables: [] };
  private assets: AssetBindings = new Map();
  /** Outlets that must be computed although nothing is wired to them. */
  private watched: readonly (Address | undefined)[] = [];
  /** When each node and link that is on its way out will have faded. */
  private readonly leaving = new Map<Instance | Link<Instance>, Samples>();
  private sweepAt = Number.POSITIVE_INFINITY;

  constructor(
    private readonly library: Library,
    private readonly environment: Environment,
  ) {}

  load(graph: Graph, assets: AssetBindings, glide?: Samples): void {
    this.unplan();
    const previous = this.instances;
    const moves = movesBetween(this.graph.nodes, graph.nodes);
    const untouched = this.untouchedBy(assets);
    let seeds: string[] | undefined;
    let rewired = graph.nodes.length !== previous.size || !sameCables(graph.cables, this.graph.cables);
    this.graph = graph;
    this.assets = assets;
    this.instances = new Map();
    for (const node of graph.nodes) {
      let instance = previous.get(moves.get(node.id) ?? node.id);
      if (!instance || !untouched.has(node)) {
        const definition = this.library.get(node.type) as NodeDefinition;
        const settings = settingsOf(node, definition, assets);
        if (instance?.canFollow(definition, settings)) {
          instance.id = node.id;
          instance.follow(settings, glide);
        } else {
          seeds ??= seedNames(graph.nodes);
          instance = new Instance(
            node.id,
            definition,
            settings,
            this.environment,
            seeds[this.instances.size],
          );
          rewired = true;
        }
      }
      this.instances.set(node.id, instance);
    }
    // Changing a number, the commonest edit, ends here.
    if (!rewired) return;
    for (const old of previous.values()) {
      if (this.isCurrent(old)) continue;
      old.finish();
      this.dismiss(old);
    }
    this.rewire(graph.cables);
  }

  run(now: Samples): void {
    if (now >= this.sweepAt) this.sweep(now);
    const { steps } = this;
    // After an edit every node is visited once, and so can say what it will do from then on.
    let changed = steps === this.order;
    for (let i = 0; i < steps.length; i++) if (steps[i].run(now)) changed = true;
    if (changed) this.steps = planSteps(this.order, this.readOutlets());
  }

  /** What an outlet carries. One that only passes cables on, as a subpatch's does, may stand for several. */
  outflowsAt(address: Address | undefined): Outflow[] {
    if (address === undefined) return [];
    return (this.graph.aliases?.[address] ?? [address]).flatMap((source) => this.outflowAt(source) ?? []);
  }

  watch(...addresses: (Address | undefined)[]): void {
    if (addresses.every((address, i) => address === this.watched[i])) return;
    this.watched = addresses;
    this.unplan();
    this.markConnected();
  }

  /** The nodes of the present graph that keep their assets. One that the next graph has too needs no visit. */
  private untouchedBy(assets: AssetBindings): Set<GraphNode> {
    const rebound = new Set<string>();
    for (const address of [...assets.keys(), ...this.assets.keys()])
      if (!same(assets.get(address), this.assets.get(address))) rebound.add(nodeOf(address));
    return new Set(this.graph.nodes.filter(({ id }) => !rebound.has(id)));
  }

  private outflowAt(address: Address): Outflow | undefined {
    const [id, outlet] = splitAddress(address);
    return this.instances.get(id)?.outflows.get(outlet);
  }

  private isCurrent(instance: Instance): boolean {
    return this.instances.get(instance.id) === instance;
  }

  private dismiss(part: Instance | Link<Instance>): void {
    if (this.leaving.has(part)) return;
    const time = this.environment.surroundings.clock.now + this.environment.fadeLength;
    this.leaving.set(part, time);
    this.sweepAt = Math.min(this.sweepAt, time);
  }

  private rewire(cables: readonly Cable[]): void {
    const spare = new Map<Outflow, Link<Instance>[]>();
    for (const link of this.links) spare.get(link.source)?.push(link) ?? spare.set(link.source, [link]);
    const wanted = cables.flatMap((cable) => this.linkFor(cable, spare));
    for (const link of wanted) {
      link.fade.open = true;
      this.leaving.delete(link);
    }
    this.links = [...wanted, ...[...spare.values()].flat().filter((link) => this.letGo(link))];
    this.arrange();
  }

  /** The cable's link, out of `spare` if it is there. A cable of assets has none: the host deals with it. */
  private linkFor(cable: Cable, spare: ReadonlyMap<Outflow, Link<Instance>[]>): Link<Instance>[] {
    const [toId, socket] = splitAddress(cable.to);
    const from = this.instances.get(nodeOf(cable.from));
    const to = this.instances.get(toId);
    const source = this.outflowAt(cable.from);
    if (!from || !to || !source) return [];
    const links = spare.get(source) ?? [];
    const found = links.findIndex((link) => link.to === to && link.socket === socket);
    if (found >= 0) return links.splice(found, 1);
    // Before the first block there is no sound to fade from, and a render must start on its first sample.
    const fade = new Fade(this.environment.fadeLength, true, this.environment.surroundings.clock.now === 0);
    return [{ from, source, to, socket, fade, feedback: false }];
  }

  /** Starts to end a link, and says whether it stays until the fade is over. */
  private letGo(link: Link<Instance>): boolean {
    const feedsLeavingNode = !this.isCurrent(link.to) && link.to.definition.device !== 'speakers';
    if (feedsLeavingNode) return true;
    link.fade.open = false;
    if (!(link.source instanceof SignalBuffer)) return false;
    this.dismiss(link);
    return true;
  }

  private sweep(now: Samples): void {
    this.unplan();
    const gone = new Set<Instance | Link<Instance>>();
    this.sweepAt = Number.POSITIVE_INFINITY;
    for (const [part, time] of this.leaving) {
      if (time <= now) gone.add(part);
      else this.sweepAt = Math.min(this.sweepAt, time);
    }
    for (const part of gone) {
      this.leaving.delete(part);
      // A trigger may have started a take while it was fading.
      if (part instanceof Instance) part.take?.end();
    }
    this.links = this.links.filter((link) => !gone.has(link) && !gone.has(link.from) && !gone.has(link.to));
    this.arrange();
  }

  private arrange(): void {
    const leaving = [...this.leaving.keys()].filter((part) => part instanceof Instance);
    this.order = schedule(
      [...this.instances.values(), ...leaving],
      this.links.map(({ from, to }) => [from, to]),
    );
    this.order.forEach((instance, turn) => {
      instance.turn = turn;
    });
    const incoming = this.order.map((): Link<Instance>[] => []);
    for (const link of this.links) {
      link.feedback = link.from.turn >= link.to.turn;
      incoming[link.to.turn].push(link);
    }
    for (const instance of this.order) instance.attach(incoming[instance.turn]);
    this.steps = this.order;
    this.markConnected();
  }

  private markConnected(): void {
    for (const instance of this.order)
      for (const outflow of instance.outflows.values()) outflow.connected = false;
    for (const outflow of this.readOutlets()) outflow.connected = true;
  }

  private readOutlets(): Outflow[] {
    const watched = this.watched.flatMap((address) => this.outflowsAt(address));
    return this.links.map(({ source }) => source).concat(watched);
  }

  private unplan(): void {
    for (const step of this.steps) step.fillOutlets?.();
    this.steps = this.order;
  }
}
