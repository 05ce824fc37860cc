import { type Address, addressOf, nodeOf, splitAddress } from '../../patch/address.ts';
import { contentHash } from '../../patch/content-hash.ts';
import type { Cable } from '../../patch/patch.ts';
import { messageOf, UserError } from '../../patch/user-error.ts';
import { type Fault, nodeFault } from '../compile/fault.ts';
import type { Graph, GraphNode } from '../compile/graph.ts';
import { assetCables } from '../compile/graph.ts';
import { movesBetween } from '../compile/ids.ts';
import { downstreamOf, schedule } from '../compile/schedule.ts';
import type { Library, NodeDefinition } from '../nodes/node.ts';
import { type AssetParam, referencesIn } from '../nodes/params.ts';
import type { Asset } from '../nodes/ports.ts';
import { originalOf } from './cue-variants.ts';
import { type AssetStatus, type Job, JobCache, type JobRunner } from './job-cache.ts';
import { hasItsAssets, settingsOf } from './settings.ts';

/** An asset with the hash of its content, or of all that it was made from. */
export interface Keyed {
  readonly key: string;
  readonly asset: Asset;
}

/** What a host does for the resolver. */
export interface AssetHost extends JobRunner {
  /** Called for every reference after every edit, so it should keep what it has loaded. */
  load(reference: string, kind: string): Promise<Keyed>;
}

type Binding = readonly [Address, readonly Keyed[]];

interface Round {
  readonly cables: readonly Cable[];
  readonly cabled: Readonly<Record<Address, number>>;
  readonly settled: Map<string, Promise<boolean>>;
  readonly failed: Set<string>;
}

const keysOf = (bound: readonly Keyed[] = []): string => bound.map(({ key }) => key).join();

/** Thrown downstream of a node that failed, which is the one to show the fault. */
class Blocked extends Error {}

const BEHIND: AssetStatus = { state: 'stale', message: 'Waiting for the work before it.' };
const BLOCKED: AssetStatus = { state: 'stale', message: 'Out of date, since a node before it failed.' };

/**
 * Loads the assets that a graph names and runs its jobs, away from the audio thread. A binding changes
 * only when its new asset is ready, so the old result plays until then, and after a failure too.
 */
export class AssetResolver {
  readonly bindings = new Map<Address, readonly Keyed[]>();
  /** What the jobs made last, by the address of their outlet. */
  readonly results = new Map<Address, Keyed>();
  readonly jobs: JobCache;
  private readonly statuses = new Map<string, AssetStatus>();
  /** Each job's settings and cables in the last round. */
  private recipes = new Map<string, string>();
  private round: Round | undefined;
  private nodes: readonly GraphNode[] = [];

  constructor(
    private readonly library: Library,
    private readonly host: AssetHost,
    private readonly seed: number,
    private readonly onChange: (what: 'bindings' | 'status') => void = () => {},
  ) {
    this.jobs = new JobCache(host, () => onChange('status'));
  }

  /** The bindings as the engine takes them. */
  assets(): Map<Address, Asset[]> {
    return new Map([...this.bindings].map(([address, bound]) => [address, bound.map(({ asset }) => asset)]));
  }

  statusOf(node: string): AssetStatus | undefined {
    return this.statuses.get(node) ?? this.jobs.of(node)?.status;
  }

  /** What a node's job has made from the patch as it is now, by outlet. A stale result plays on, but is not among them. */
  currentResults(node: string): [outlet: string, asset: Asset][] {
    const job = this.statusOf(node)?.state === 'ready' ? this.jobs.of(node) : undefined;
    return [...this.results].flatMap(([address, { key, asset }]) => {
      const [id, outlet] = splitAddress(address);
      return id === node && key === `${job?.key}.${outlet}` ? [[outlet, asset]] : [];
    });
  }

  /** Brings everything up to date with the graph. A later call overtakes an earlier one. */
  async resolve(graph: Graph, cabled: Readonly<Record<Address, number>> = {}): Promise<Fault[]> {
    const nodes = new Map(
      graph.nodes.filter((node) => this.dealsInAssets(node)).map((node) => [node.id, node]),
    );
    const cables = assetCables(graph, this.library);
    const round: Round = { cables, cabled, settled: new Map(), failed: new Set() };
    this.round = round;
    this.followMoves([...nodes.values()]);
    this.forgetAllBut(nodes);
    this.markChanged(round);

    const faults: Fault[] = [];
    const order = schedule(
      [...nodes.keys()],
      cables.map(({ from, to }) => [nodeOf(from), nodeOf(to)]),
    );
    for (const id of order) {
      const settled = this.settle(nodes.get(id) as GraphNode, round).catch((error) => {
        if (round !== this.round || error instanceof Blocked) return false;
        faults.push(nodeFault(id, messageOf(error)));
        this.statuses.set(id, { state: 'failed', message: messageOf(error) });
        round.failed.add(id);
        this.markAfter(id, BLOCKED, round);
        this.onChange('status');
        return false;
      });
      round.settled.set(id, settled);
    }
    await Promise.all(round.settled.values());
    this.onChange('status');
    return faults;
  }

  /** Frees the results that no node uses, once the nodes have claimed theirs. An edit in the meantime calls it off. */
  async dropSpares(): Promise<void> {
    const { round } = this;
    await Promise.all(round?.settled.values() ?? []);
    if (round === this.round) this.jobs.prune(0);
  }

  dealsInAssets({ type }: GraphNode): boolean {
    const { job, params } = this.library.get(type) as NodeDefinition;
    return Boolean(job) || Object.values(params).some((spec) => spec.kind === 'asset');
  }

  /** Binds the node's assets and runs its job. Says whether the nodes after it may go on. */
  private async settle(node: GraphNode, round: Round): Promise<boolean> {
    const definition = this.library.get(node.type) as NodeDefinition;
    const gathered = await Promise.all(
      Object.entries(definition.params).flatMap(([name, spec]) =>
        spec.kind === 'asset' ? this.gather(node, name, spec, round) : [],
      ),
    );
    if (round !== this.round) return false;
    this.bind(gathered);
    this.statuses.delete(node.id);
    if (!definition.job) return true;

    const job = this.jobFor(node, definition, round);
    if (job?.status.state === 'working') this.markAfter(node.id, BEHIND, round);
    const outcome = await job?.outcome;
    if (round !== this.round) return false;
    for (const outlet of Object.keys(definition.outlets)) {
      const asset = outcome?.outlets[outlet];
      if (asset) this.results.set(addressOf(node.id, outlet), { key: `${job?.key}.${outlet}`, asset });
      else this.results.delete(addressOf(node.id, outlet));
    }
    return true;
  }

  /** A result is stale from the moment of an edit, and not only once the new files have been read. */
  private markChanged(round: Round): void {
    const before = this.recipes;
    this.recipes = new Map();
    for (const { id, type, params } of this.nodes) {
      if (!this.library.get(type)?.job) continue;
      const feeds = round.cables.filter(({ to }) => nodeOf(to) === id);
      const numbers = Object.entries(round.cabled).filter(([address]) => nodeOf(address) === id);
      this.recipes.set(id, JSON.stringify([type, params, feeds, numbers]));
    }
    const changed = [...this.recipes.keys()].filter((id) => this.recipes.get(id) !== before.get(id));
    for (const id of changed) this.statuses.set(id, { state: 'loading' });
    for (const id of changed) this.markAfter(id, BEHIND, round);
  }

  /** Marks every job that a node leads to. What was wrong with their last inputs is no news either. */
  private markAfter(maker: string, status: AssetStatus, { cables, failed }: Round): void {
    const reached = downstreamOf(maker, cables);
    for (const id of [maker, ...failed]) reached.delete(id);
    for (const id of reached) {
      if (this.recipes.has(id)) this.statuses.set(id, status);
      else this.statuses.delete(id);
    }
    if (reached.size > 0) this.onChange('status');
  }

  private async gather(node: GraphNode, name: string, spec: AssetParam, round: Round): Promise<Binding> {
    const address = addressOf(node.id, name);
    const feeds = round.cables.filter((cable) => cable.to === address).map((cable) => cable.from);
    const makers = feeds.map((from) => round.settled.get(nodeOf(from)));
    if (makers.includes(undefined))
      throw new UserError('Its result is wired back into itself. Pull a cable of the loop.');
    const references = feeds.length > 0 && !spec.many ? [] : referencesIn(node.params[name]);
    const named = await Promise.all(references.map((reference) => this.host.load(reference, spec.carries)));
    if ((await Promise.all(makers)).includes(false)) throw new Blocked();
    return [address, [...named, ...feeds.flatMap((from) => this.results.get(from) ?? [])]];
  }

  private bind(bindings: readonly Binding[]): void {
    const changed = bindings.filter(
      ([address, bound]) =>
        !this.bindings.has(address) || keysOf(bound) !== keysOf(this.bindings.get(address)),
    );
    for (const [address, bound] of changed) this.bindings.set(address, bound);
    if (changed.length > 0) this.onChange('bindings');
  }

  private jobFor(node: GraphNode, definition: NodeDefinition, { cabled }: Round): Job | undefined {
    const settings = { ...settingsOf(node, definition, this.assets()) };
    const recipe = Object.entries(definition.params).map(([name, spec]) => {
      const address = addressOf(node.id, name);
      settings[name] = cabled[addressOf(originalOf(node.id), name)] ?? settings[name];
      return spec.kind === 'asset' ? keysOf(this.bindings.get(address)) : settings[name];
    });
    if (!hasItsAssets(definition, settings)) {
      this.jobs.release(node.id);
      this.statuses.set(node.id, { state: 'waiting' });
      return undefined;
    }
    const key = contentHash(JSON.stringify([node.type, this.seed, recipe]));
    return this.jobs.claim(node.id, key, { type: node.type, settings, seed: this.seed });
  }

  /** A node that is folded or unfolded takes its assets and its job along, so that it plays on. */
  private followMoves(nodes: readonly GraphNode[]): void {
    for (const [id, old] of movesBetween(this.nodes, nodes)) {
      this.jobs.share(old, id);
      for (const table of [this.bindings, this.results] as Map<Address, unknown>[]) {
        for (const [address, held] of [...table])
          if (nodeOf(address) === old) table.set(addressOf(id, splitAddress(address)[1]), held);
      }
    }
    this.nodes = nodes;
  }

  private forgetAllBut(nodes: ReadonlyMap<string, GraphNode>): void {
    for (const table of [this.bindings, this.results]) {
      for (const address of table.keys()) if (!nodes.has(nodeOf(address))) table.delete(address);
    }
    for (const id of this.statuses.keys()) if (!nodes.has(id)) this.statuses.delete(id);
    for (const id of this.jobs.claimants()) if (!nodes.has(id)) this.jobs.release(id);
  }
}
