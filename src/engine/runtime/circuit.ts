import type { Samples } from '../../dsp/core/units.ts';
import { type Address, nodeOf, splitAddress } from '../../patch/address.ts';
import { LONGEST_ALIGNMENT } from '../../patch/limits.ts';
import type { Cable } from '../../patch/patch.ts';
import { variantOf } from '../assets/cue-variants.ts';
import { type AssetBindings, settingsOf } from '../assets/settings.ts';
import { EMPTY_GRAPH, type Graph, type GraphNode, same, withParams } from '../compile/graph.ts';
import { movesBetween, seedNames } from '../compile/ids.ts';
import { schedule, upstreamOf } from '../compile/schedule.ts';
import { BLOCK, type Library, type NodeDefinition } from '../nodes/node.ts';
import { align, NO_LATENCY } from './alignment.ts';
import { planSteps, type Step } from './batch.ts';
import { type Environment, Instance } from './instance.ts';
import type { Link } from './link.ts';
import { LinkFinder } from './link-finder.ts';
import { type Outflow, SignalBuffer } from './outflow.ts';
import { type ParamEvent, ParamEvents } from './param-events.ts';

/** A latency may follow a cable or what a node hears, so each is asked for again this often. */
const LATENCY_CHECK: Samples = 16 * BLOCK;

const sameCables = (a: readonly Cable[], b: readonly Cable[]): boolean =>
  a.length === b.length && a.every(({ from, to }, i) => from === b[i].from && to === b[i].to);

/**
 * The running nodes and their links. An edit is a diff by node id: untouched nodes keep their state, and
 * what was removed plays on, still fed, until its signals have faded.
 */
export class Circuit {
  /** With every change that has come due. */
  graph = EMPTY_GRAPH;
  instances = new Map<string, Instance>();
  /** Every running node, those on their way out too, in the order in which they run. */
  order: readonly Instance[] = [];
  links: readonly Link<Instance>[] = [];
  alignment = NO_LATENCY;
  readonly events = new ParamEvents();
  /** The cue lists and all that feeds them. They run first, so that a cue reaches the rest in the same block. */
  private early: readonly Step[] = [];
  private late: readonly Step[] = [];
  /** `late`, in batches where it allows them. */
  private steps: readonly Step[] = [];
  private assets: AssetBindings = new Map();
  /** The graph's nodes as the instances last took them. */
  private loaded: readonly GraphNode[] = [];
  private needsLoad = false;
  private withLatency: readonly Instance[] = [];
  private checkAt: Samples = 0;
  /** Outlets that must be computed although nothing is wired to them. */
  private watched: readonly (Address | undefined)[] = [];
  /** When each node and link that is on its way out will have faded. */
  private readonly leaving = new Map<Instance | Link<Instance>, Samples>();
  private sweepAt = Number.POSITIVE_INFINITY;

  /** `onLoad` hears that outlets may have been replaced. */
  constructor(
    private readonly library: Library,
    private readonly environment: Environment,
    private readonly onLoad: () => void,
  ) {}

  load(graph: Graph, assets: AssetBindings, glide?: Samples): void {
    this.unplan();
    const [previous, before] = [this.instances, this.graph];
    const moves = movesBetween(before.nodes, graph.nodes);
    const untouched = this.untouchedBy(assets);
    let seeds: string[] | undefined;
    let rewired =
      graph.nodes.length !== previous.size ||
      graph.align !== before.align ||
      !sameCables(graph.cables, before.cables);
    Object.assign(this, { graph, assets, loaded: graph.nodes, needsLoad: false, checkAt: 0 });
    this.instances = new Map();
    for (const node of graph.nodes) {
      let instance = previous.get(moves.get(node.id) ?? node.id);
      if (!instance || !untouched.has(node) || graph.cues?.assetInputs.has(node.id)) {
        const definition = this.library.get(node.type) as NodeDefinition;
        const settings = settingsOf(node, definition, assets, variantOf(node.id, graph));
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
    const replaced = [...previous.values()].filter((old) => !this.isCurrent(old));
    for (const old of replaced) old.finish();
    if (rewired) this.rewire(replaced);
    this.onLoad();
  }

  run(now: Samples): void {
    if (now >= this.sweepAt) this.sweep(now);
    // A number can start its ramp within a block. Any other change waits for the block's edge, and is never early.
    this.dispatch(now + 1);
    if (this.needsLoad) this.load(this.graph, this.assets);
    this.dispatch(now + BLOCK);
    const { early } = this;
    for (let i = 0; i < early.length; i++) early[i].run(now);
    this.dispatch(now + BLOCK);
    const { steps } = this;
    // After an edit every node is visited once, and so can say what it will do from then on.
    let changed = steps === this.late;
    for (let i = 0; i < steps.length; i++) if (steps[i].run(now)) changed = true;
    if (changed) this.steps = planSteps(this.late, this.readOutlets());
  }

  /** Between blocks. */
  followLatencies(now: Samples): void {
    if (now < this.checkAt) return;
    this.checkAt = now + LATENCY_CHECK;
    const { withLatency } = this;
    let changed = false;
    for (let i = 0; i < withLatency.length; i++) if (withLatency[i].renewLatencies()) changed = true;
    if (changed) this.rewire([]);
  }

  /** What an outlet carries. One that only passes cables on, as a subpatch's does, may stand for several. */
  outflowsAt(address: Address | undefined): Outflow[] {
    if (address === undefined) return [];
    return (this.graph.aliases?.[address] ?? [address]).flatMap((source) => {
      const [id, outlet] = splitAddress(source);
      return this.instances.get(id)?.outflows.get(outlet) ?? [];
    });
  }

  watch(...addresses: (Address | undefined)[]): void {
    if (addresses.every((address, i) => address === this.watched[i])) return;
    this.watched = addresses;
    this.unplan();
    this.markConnected();
  }

  /** Takes the changes of parameters that come before this time. */
  dispatch(before: Samples): void {
    for (let event = this.events.takeBefore(before); event; event = this.events.takeBefore(before))
      this.apply(event);
  }

  private apply(event: ParamEvent): void {
    const graph = withParams(this.graph, [event]);
    if (graph === this.graph) return;
    this.graph = graph;
    this.unplan();
    if (!this.instances.get(event.node)?.ramp(event)) this.needsLoad = true;
  }

  /** The nodes that keep their settings and their assets. One that the next graph has too needs no visit. */
  private untouchedBy(assets: AssetBindings): Set<GraphNode> {
    const rebound = new Set<string>();
    for (const address of [...assets.keys(), ...this.assets.keys()])
      if (!same(assets.get(address), this.assets.get(address))) rebound.add(nodeOf(address));
    const { nodes } = this.graph;
    return new Set(this.loaded.filter((node, i) => node === nodes[i] && !rebound.has(node.id)));
  }

  private isCurrent(instance: Instance): boolean {
    return this.instances.get(instance.id) === instance;
  }

  private rewire(replaced: readonly Instance[]): void {
    this.unplan();
    const { fadeLength, surroundings } = this.environment;
    const { now } = surroundings.clock;
    const { cables, align: isAligned = true } = this.graph;
    this.withLatency = [...this.instances.values()].filter(({ processor }) => processor?.latency);
    for (const instance of this.withLatency) instance.renewLatencies();
    this.alignment = align(this.instances, cables);
    const longest = isAligned ? LONGEST_ALIGNMENT * surroundings.sampleRate : 0;
    const finder = new LinkFinder(this.links, this.instances, fadeLength, now);
    const wanted = cables.flatMap(
      (cable) => finder.linkFor(cable, Math.min(this.alignment.delays.get(cable) ?? 0, longest)) ?? [],
    );
    // The fades of an edit all wait for its new delay lines to fill, so that the sound has no gap.
    const wait = wanted.reduce((most, { delay }) => Math.max(most, (delay?.fullAt ?? 0) - now), 0);
    const dismiss = (part: Instance | Link<Instance>): void => {
      if (!this.leaving.has(part)) this.leaving.set(part, now + wait + fadeLength);
      this.sweepAt = Math.min(this.sweepAt, now + wait + fadeLength);
    };
    replaced.forEach(dismiss);
    for (const link of wanted) {
      link.fade.turn(true, wait);
      this.leaving.delete(link);
    }
    const lingering = finder.unwanted.filter((link) => {
      const feedsLeavingNode = !this.isCurrent(link.to) && link.to.definition.device !== 'speakers';
      if (feedsLeavingNode) return true;
      link.fade.turn(false, wait);
      if (link.source instanceof SignalBuffer) dismiss(link);
      return link.source instanceof SignalBuffer;
    });
    this.links = [...wanted, ...lingering];
    this.arrange();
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
    const ends = this.links.map(({ from, to }) => [from, to] as const);
    const order = schedule([...this.instances.values(), ...leaving], ends);
    const isEarly = upstreamOf(
      order.filter(({ definition }) => definition.face === 'cues'),
      ends,
    );
    const [early, late] = [true, false].map((is) => order.filter((node) => isEarly.has(node) === is));
    this.order = [...early, ...late];
    this.order.forEach((instance, turn) => {
      instance.turn = turn;
    });
    const incoming = this.order.map((): Link<Instance>[] => []);
    for (const link of this.links) {
      link.feedback = link.from.turn >= link.to.turn;
      incoming[link.to.turn].push(link);
    }
    for (const instance of this.order) instance.attach(incoming[instance.turn]);
    // A delay line runs once, before its first reader.
    const steps: Step[] = [];
    const lines = new Set<Step>();
    for (const node of this.order) {
      for (const { delay } of node.links) {
        if (!delay || lines.has(delay)) continue;
        lines.add(delay);
        steps.push(delay);
      }
      steps.push(node);
    }
    const split = early.length > 0 ? steps.indexOf(early[early.length - 1]) + 1 : 0;
    [this.early, this.late] = [steps.slice(0, split), steps.slice(split)];
    this.steps = this.late;
    this.markConnected();
  }

  private markConnected(): void {
    for (const instance of this.order)
      for (const outflow of instance.outflows.values()) outflow.connected = false;
    for (const outflow of this.readOutlets()) outflow.connected = true;
  }

  private readOutlets(): Outflow[] {
    const watched = this.watched.flatMap((address) => this.outflowsAt(address));
    return this.links.map(({ outlet }) => outlet).concat(watched);
  }

  private unplan(): void {
    if (this.steps === this.late) return;
    for (const step of this.steps) step.fillOutlets?.();
    this.steps = this.late;
  }
}
