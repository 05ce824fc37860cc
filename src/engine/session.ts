import type { Seconds } from '../dsp/core/units.ts';
import type { Address } from '../patch/address.ts';
import { editAt, recallPreset } from '../patch/edits.ts';
import { EMPTY_PATCH, type Patch } from '../patch/patch.ts';
import { type AssetHost, AssetResolver } from './assets/asset-resolver.ts';
import { isVariant, originalOf, variantOf, withVariants } from './assets/cue-variants.ts';
import { hasCabledJobParams, openingJobParams } from './assets/job-params.ts';
import { compile } from './compile/compile.ts';
import { cueListAt } from './compile/cue-list.ts';
import { CueRunner, type TakenCue } from './compile/cue-runner.ts';
import { type Fault, nodeFault } from './compile/fault.ts';
import { EMPTY_GRAPH, type Graph, type ParamChange, same, withParams } from './compile/graph.ts';
import { changesBetween, isUnchanged } from './compile/graph-changes.ts';
import { forEachVoice, paramsChanged } from './compile/param-changes.ts';
import { Emitter } from './emitter.ts';
import type { CueStep, Library } from './nodes/node.ts';
import type { Report } from './runtime/instance.ts';
import type { Order, Start } from './runtime/orders.ts';
import { checkTransport, type TransportChange } from './runtime/transport.ts';

/** A cue that has been taken, with the edit that brings a patch up to it. */
export interface CueNews extends TakenCue {
  edit(patch: Patch): Patch;
}

export interface SessionOptions {
  readonly seed: number;
  /** A render cannot wait for a file or a job, so it gets them once, in `ready`. */
  readonly isOffline?: boolean;
}

/**
 * One patch being played, in any host. It compiles the patch, keeps its assets and jobs up to date, tells an
 * engine what has changed, and passes on what that reports. It works with no engine too.
 */
export class Session {
  readonly resolver: AssetResolver;
  /** Its graph, faults or assets have changed. */
  readonly changes = new Emitter();
  readonly reports = new Emitter<Report>();
  readonly cued = new Emitter<CueNews>();
  readonly cues = new CueRunner();
  patch = EMPTY_PATCH;
  graph = EMPTY_GRAPH;
  /** What is wrong with the patch itself. */
  faults: readonly Fault[] = [];
  /** The graph that the resolver was last given, with the variants for its cues. */
  resolved = EMPTY_GRAPH;
  /** What cables bring to the numbers of jobs, once an engine has said. */
  private jobParams: Readonly<Record<Address, number>> | undefined;
  private resolving: Promise<Fault[]> = Promise.resolve([]);
  private transport: TransportChange = {};
  private send: ((order: Order) => void) | undefined;

  constructor(
    readonly library: Library,
    host: AssetHost,
    readonly options: SessionOptions,
  ) {
    this.resolver = new AssetResolver(library, host, options.seed, (what) => {
      if (what === 'bindings') this.push(this.graph);
      this.changes.emit();
    });
  }

  /** Follows an edit. If only values have changed, they are sent as such, and nothing is compiled. */
  load(patch: Patch, glide?: Seconds): void {
    const boxes = this.faults.length === 0 ? paramsChanged(this.patch, patch, this.library) : undefined;
    const changes = boxes?.map((change) => forEachVoice(change, this.graph, this.library));
    this.patch = patch;
    if (changes?.every(({ length }) => length > 0)) this.set(changes.flat(), glide);
    else this.recompile(glide);
    this.changes.emit();
  }

  /** Makes way for another patch, none of whose nodes takes over the state or the assets of one with its id. */
  clear(): void {
    this.disconnect();
    Object.assign(this, {
      patch: EMPTY_PATCH,
      graph: EMPTY_GRAPH,
      faults: [],
      jobParams: undefined,
      transport: {},
    });
    this.cues.follow(EMPTY_GRAPH);
    this.resolve();
  }

  /** Gives the first order for a new engine, to which `send` takes the rest. Its reports go to `hear`. */
  connect(send: (order: Order) => void): Start {
    this.send = send;
    const { graph, resolver, cues, transport } = this;
    this.transport = { ...transport, seek: undefined };
    const changes = changesBetween(EMPTY_GRAPH, graph);
    return { type: 'start', changes, bindings: resolver.bindings, places: cues.places, transport };
  }

  disconnect(): void {
    this.send = undefined;
  }

  /** Call it between the engine's blocks. */
  hear(report: Report): void {
    if (report.type === 'cue') this.followCue(report);
    else this.reports.emit(report);
  }

  stepCues(node: string, step: CueStep): void {
    this.send?.({ type: 'cue', node, step });
    const taken = !this.send && this.cues.step(node, step);
    if (taken) this.followCue(taken);
  }

  /** With no engine, it is kept for the next. A value out of range is a `UserError`. */
  setTransport(change: TransportChange): void {
    checkTransport(change);
    this.transport = { ...this.transport, ...change, ...(this.send && { seek: undefined }) };
    this.send?.({ type: 'transport', change });
  }

  followJobParams(values: Readonly<Record<Address, number>>): void {
    const before = this.jobParams;
    this.jobParams = values;
    if (!same(Object.entries(values).flat(), Object.entries(before ?? {}).flat())) this.resolve();
  }

  /** Asks the host for every asset again. */
  resolve(): void {
    const { graph, library, options } = this;
    const stepped = (id: string): boolean =>
      !options.isOffline || graph.cables.some(({ to }) => to.startsWith(`${id}.`));
    this.resolved = withVariants(graph, library, [...this.cues.places.keys()].filter(stepped));
    const numbers = this.jobParams ?? openingJobParams(graph, library, options.seed);
    this.resolving = this.resolver.resolve(this.resolved, numbers);
  }

  /** Lets go of the node's job, and of its variants', so that one that failed or was cancelled runs afresh. */
  retry(node: string): void {
    const { jobs } = this.resolver;
    for (const id of jobs.claimants()) if (originalOf(id) === node) jobs.release(id);
    this.resolve();
  }

  /** Waits for the files and jobs. `faults` stop a part of the patch from playing, and `warnings` do not. */
  async ready(): Promise<{ faults: Fault[]; warnings: Fault[] }> {
    if (this.options.isOffline) this.resolve();
    // A later change overtakes this one, and finishes its work.
    let awaited: Promise<Fault[]>;
    do {
      awaited = this.resolving;
      await awaited;
    } while (awaited !== this.resolving);
    const failures = await awaited;
    const faults = [...this.faults, ...failures.filter(({ node = '' }) => !isVariant(node))];
    const warnings = this.graph.nodes.flatMap(({ id }) =>
      (this.resolver.statusOf(id)?.warnings ?? []).map((warning) => nodeFault(id, warning)),
    );
    for (const { node = '', message } of failures)
      if (!faults.some((fault) => fault.message === message))
        warnings.push(nodeFault(originalOf(node), `A cue cannot change it. ${message}`));
    return { faults, warnings };
  }

  /** Whether the assets have been resolved for the parameters as they stand now. */
  get isResolved(): boolean {
    const ids = new Set(this.resolved.nodes.map(({ id }) => id));
    return this.graph.nodes.every(
      (node) => !this.resolver.dealsInAssets(node) || ids.has(variantOf(node.id, this.graph)),
    );
  }

  private recompile(glide: Seconds | undefined): void {
    const { graph, faults } = compile(this.patch, this.library);
    const before = this.graph;
    this.faults = faults;
    // Renaming a control, say, leaves the graph as it was.
    if (isUnchanged(before, graph)) return;
    this.graph = graph;
    this.cues.follow(graph);
    // This comes first, since it carries the assets of folded nodes over to their new ids.
    if (!this.options.isOffline) this.resolve();
    this.push(before, glide);
  }

  private set(changes: readonly ParamChange[], glide: Seconds | undefined): void {
    const { graph } = this;
    const news = changes.filter((change) => withParams(graph, [change]) !== graph);
    this.take(news);
    if (news.length > 0) this.send?.({ type: 'set', changes: news, glide });
  }

  private take(changes: readonly ParamChange[]): void {
    const before = this.graph;
    this.graph = withParams(before, changes);
    if (this.graph === before || this.options.isOffline) return;
    const { graph, library, resolver } = this;
    const touchesAssets = graph.nodes.some(
      (node, i) => node !== before.nodes[i] && resolver.dealsInAssets(node),
    );
    if (touchesAssets || (!this.jobParams && hasCabledJobParams(graph, library))) this.resolve();
  }

  /** The engine has these values already, so only what it could not do by itself goes back to it. */
  private followCue(cue: TakenCue): void {
    const values = cueListAt(this.patch, cue.node, this.library)?.recall(cue.from, cue.to) ?? {};
    const edit = (patch: Patch): Patch =>
      editAt(patch, cue.node.split('/').slice(0, -1), (held) => recallPreset(held, { values }));
    this.cues.places.set(cue.node, cue.to);
    this.take(cue.changes);
    this.load(edit(this.patch), cue.glide || undefined);
    this.cued.emit({ ...cue, edit });
  }

  private push(before: Graph, glide?: Seconds): void {
    this.send?.({
      type: 'load',
      changes: changesBetween(before, this.graph),
      bindings: this.resolver.bindings,
      glide,
    });
  }
}
