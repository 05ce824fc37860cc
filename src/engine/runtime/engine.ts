import type { Hertz, Samples, Seconds } from '../../dsp/core/units.ts';
import { Limiter } from '../../dsp/effects/limiter.ts';
import { type Address, addressOf } from '../../patch/address.ts';
import { type Fault, nodeFault } from '../compile/fault.ts';
import type { Graph } from '../compile/graph.ts';
import { boxIdOf } from '../compile/ids.ts';
import { BLOCK, type Device, type Library } from '../nodes/node.ts';
import type { Plot } from '../nodes/plot.ts';
import type { TakeNews } from '../nodes/take.ts';
import { type AssetBindings, Circuit } from './circuit.ts';
import type { Report } from './instance.ts';
import { Monitor } from './monitor.ts';
import { longestPath } from './paths.ts';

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

/** Plays a graph block by block. It is the same in a worklet, a worker and Node. */
export class Engine {
  readonly sampleRate: Hertz;
  /** The last block, left and right. */
  readonly output = [new Float32Array(BLOCK), new Float32Array(BLOCK)] as const;
  private readonly clock = { now: 0, end: Number.POSITIVE_INFINITY };
  private readonly microphone = { channels: CLOSED };
  private readonly circuit: Circuit;
  private readonly limiter: Limiter;
  private readonly monitor: Monitor;
  private probed: Address | undefined;
  private soloed: Address | undefined;

  constructor(library: Library, { sampleRate, seed = 1, onReport = () => {}, onTake }: EngineOptions) {
    const fadeLength = Math.round(FADE * sampleRate);
    const surroundings = {
      sampleRate,
      clock: this.clock,
      hands: { played: false },
      microphone: this.microphone,
      speakers: this.output,
    };
    this.sampleRate = sampleRate;
    this.circuit = new Circuit(library, { surroundings, seed, fadeLength, report: onReport, onTake });
    this.limiter = new Limiter(sampleRate);
    this.monitor = new Monitor(sampleRate, fadeLength);
  }

  /** The time of the next block's first sample. */
  get now(): Samples {
    return this.clock.now;
  }

  /** Changes to this graph without a click. Numbers that differ take `glide` to arrive, if it is given. */
  load(graph: Graph, assets: AssetBindings = new Map(), glide?: Seconds): void {
    this.circuit.load(graph, assets, glide ? glide * this.sampleRate : undefined);
    this.probe(this.probed);
    this.solo(this.soloed);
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
    return Math.round(longestPath(this.circuit.order, (instance) => instance.processor?.latency?.('') ?? 0));
  }

  /** How long the longest source plays, with the tails on the way out; undefined if no source ever ends. */
  duration(): Seconds | undefined {
    const length = this.longestSource();
    if (length === undefined) return undefined;
    return length + longestPath(this.circuit.order, (instance) => instance.processor?.tail?.() ?? 0);
  }

  /** Lets nothing loop or tick once the longest source is over, so that a render ends with its tails. */
  playOnce(): void {
    const length = this.longestSource();
    if (length !== undefined) this.clock.end = Math.floor(length * this.sampleRate);
  }

  private longestSource(): Seconds | undefined {
    const lengths = this.circuit.order.flatMap((instance) => instance.processor?.duration?.() ?? []);
    return lengths.length > 0 ? Math.max(...lengths) : undefined;
  }
}
