import type { Hertz, Samples, Seconds } from '../../dsp/core/units.ts';
import { Limiter } from '../../dsp/effects/limiter.ts';
import { type Address, addressOf } from '../../patch/address.ts';
import type { AssetBindings } from '../assets/settings.ts';
import { CueRunner } from '../compile/cue-runner.ts';
import { type Fault, nodeFault } from '../compile/fault.ts';
import type { Graph, ParamChange } from '../compile/graph.ts';
import { boxIdOf } from '../compile/ids.ts';
import type { CueStep } from '../nodes/node.ts';
import { BLOCK, type Device, type Library } from '../nodes/node.ts';
import type { Plot } from '../nodes/plot.ts';
import type { TakeNews } from '../nodes/take.ts';
import { Circuit } from './circuit.ts';
import type { Report } from './instance.ts';
import { Monitor } from './monitor.ts';
import { RunningTransport } from './transport.ts';

const FADE: Seconds = 0.02;
const CLOSED: readonly Float32Array[] = [];

export interface EngineOptions {
  readonly sampleRate: Hertz;
  readonly seed?: number;
  /** Called on the audio thread. */
  readonly onReport?: (report: Report) => void;
  /** So is this. */
  readonly onTake?: (news: TakeNews) => void;
}

export interface Timing {
  readonly time?: Samples;
  /** By default 20 ms. */
  readonly ramp?: Seconds;
}

/** Plays a graph block by block. It is the same in a worklet, a worker and Node. */
export class Engine {
  readonly sampleRate: Hertz;
  /** The last block, left and right. */
  readonly output = [new Float32Array(BLOCK), new Float32Array(BLOCK)] as const;
  readonly transport: RunningTransport;
  readonly cues = new CueRunner();
  private readonly clock: { now: Samples; end: Samples; transport: RunningTransport };
  private readonly report: (report: Report) => void;
  private readonly microphone = { channels: CLOSED };
  private readonly circuit: Circuit;
  private readonly limiter: Limiter;
  private readonly monitor: Monitor;
  private probed: Address | undefined;
  private soloed: Address | undefined;

  constructor(library: Library, { sampleRate, seed = 1, onReport = () => {}, onTake }: EngineOptions) {
    const fadeLength = Math.round(FADE * sampleRate);
    this.transport = new RunningTransport(sampleRate);
    this.clock = { now: 0, end: Number.POSITIVE_INFINITY, transport: this.transport };
    this.report = onReport;
    const surroundings = {
      sampleRate,
      clock: this.clock,
      hands: { played: false },
      microphone: this.microphone,
      speakers: this.output,
    };
    this.sampleRate = sampleRate;
    const stepCues = this.stepCues.bind(this);
    this.circuit = new Circuit(
      library,
      { surroundings, seed, fadeLength, report: onReport, stepCues, onTake },
      () => {
        this.probe(this.probed);
        this.solo(this.soloed);
      },
    );
    this.limiter = new Limiter(sampleRate);
    this.monitor = new Monitor(sampleRate, fadeLength);
  }

  /** The time of the next block's first sample. */
  get now(): Samples {
    return this.clock.now;
  }

  /** What it plays, with the changes that have come due. */
  currentGraph(): Graph {
    this.circuit.dispatch(this.now + 1);
    return this.circuit.graph;
  }

  /** Changes to this graph without a click. Numbers that differ take `glide` to arrive, if it is given. */
  load(graph: Graph, assets: AssetBindings = new Map(), glide?: Seconds): void {
    this.circuit.load(graph, assets, glide ? glide * this.sampleRate : undefined);
    this.cues.follow(graph);
  }

  /**
   * Sets parameters with no new graph, at a sample or at once. A number starts its ramp on that sample, and any other
   * value takes effect at the next edge of a block.
   */
  set(changes: readonly ParamChange[], { time = this.now, ramp }: Timing = {}): void {
    const length = ramp === undefined ? undefined : ramp * this.sampleRate;
    for (const change of changes) this.circuit.events.add({ ...change, time, ramp: length });
  }

  /** A cue that a cable steps is lined up with the path of each node that it sets, unless a live source steps it. */
  stepCues(node: string, step: CueStep, time?: Samples): void {
    const taken = this.cues.step(node, step);
    if (!taken) return;
    const { alignment, graph } = this.circuit;
    const { latenessOf, isLive } = alignment;
    const waits = time !== undefined && graph.align !== false && !isLive(node);
    for (const change of taken.changes) {
      const wait = waits ? Math.max(0, latenessOf(change.node) - latenessOf(node)) : 0;
      this.set([change], { time: (time ?? this.now) + wait, ramp: taken.glide || undefined });
    }
    this.report(taken);
  }

  /** Computes the next block into `output`. */
  process(microphone: readonly Float32Array[] = CLOSED): void {
    const left = this.output[0].fill(0);
    const right = this.output[1].fill(0);
    this.microphone.channels = microphone;
    this.circuit.run(this.clock.now);
    this.monitor.process(left, right);
    this.limiter.process(left, right);
    this.clock.now += BLOCK;
    this.transport.advance();
    this.circuit.followLatencies(this.clock.now);
  }

  view(node: string, display: string): Plot | undefined {
    const instance = this.circuit.instances.get(node);
    return instance?.guard(() => instance.processor?.view?.(display));
  }

  /** Gives a message from its face to one node, in every voice. */
  deliver(node: string, message: unknown): void {
    for (const instance of this.circuit.instances.values())
      if (boxIdOf(instance.id) === node) instance.receive(message);
  }

  /** Gives a message to every node of a device. */
  broadcast(device: Device, message: unknown): void {
    for (const instance of this.circuit.instances.values())
      if (instance.definition.device === device) instance.receive(message);
  }

  finish(): void {
    for (const instance of this.circuit.instances.values()) instance.finish();
  }

  /** Chooses the outlet that `viewProbe` shows. */
  probe(outlet: Address | undefined): void {
    this.probed = outlet;
    this.circuit.watch(outlet, this.soloed);
    this.monitor.probe(this.circuit.outflowsAt(outlet));
  }

  viewProbe(): Plot | undefined {
    return this.monitor.view();
  }

  /** Plays one signal outlet in place of the patch's output. */
  solo(outlet: Address | undefined): void {
    this.soloed = outlet;
    this.circuit.watch(this.probed, outlet);
    this.monitor.solo(this.circuit.outflowsAt(outlet));
  }

  /** The nodes that are muted now, and why. */
  faults(): Fault[] {
    const faults: Fault[] = [];
    this.circuit.instances.forEach(({ id, fault }) => {
      if (fault) faults.push(nodeFault(boxIdOf(id), fault));
    });
    return faults;
  }

  /** The numbers that cables bring to the parameters of jobs, which run outside the engine. */
  cabledJobParams(): Record<Address, number> {
    const values: Record<Address, number> = {};
    this.circuit.instances.forEach(({ id, definition, paramInflows, links }) => {
      if (!definition.job || links.length === 0) return;
      for (const [name, inflow] of paramInflows)
        if (inflow.isCabled) values[addressOf(id, name)] = inflow.value;
    });
    return values;
  }

  /** The delay along the slowest path to the speakers. */
  latency(): Samples {
    return this.circuit.alignment.latency;
  }

  /** How long the longest source plays, with the tails on the way out; undefined if no source ever ends. */
  duration(): Seconds | undefined {
    const length = this.longestSource();
    return length === undefined ? undefined : length + this.longestTail();
  }

  /** Lets nothing loop or tick once the longest source is over, so that a render ends with its tails. */
  playOnce(): void {
    const length = this.longestSource();
    if (length !== undefined) this.clock.end = Math.floor(length * this.sampleRate);
  }

  /** The greatest sum of tails along the cables to the speakers. */
  private longestTail(): Seconds {
    const totals: Seconds[] = [];
    let longest = 0;
    for (const { links, processor, definition, turn } of this.circuit.order) {
      const heard = links.filter(
        ({ feedback, socket }) => !feedback && !definition.inlets[socket]?.displayOnly,
      );
      totals[turn] = Math.max(0, ...heard.map(({ from }) => totals[from.turn])) + (processor?.tail?.() ?? 0);
      if (definition.device === 'speakers') longest = Math.max(longest, totals[turn]);
    }
    return longest;
  }

  private longestSource(): Seconds | undefined {
    const lengths = this.circuit.order.flatMap((instance) => instance.processor?.duration?.() ?? []);
    return lengths.length > 0 ? Math.max(...lengths) : undefined;
  }
}
