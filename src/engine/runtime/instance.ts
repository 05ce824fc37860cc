import { isFiniteBlock, type Linear } from '../../dsp/core/blocks.ts';
import { Random, seedFor } from '../../dsp/core/random.ts';
import type { Samples } from '../../dsp/core/units.ts';
import { messageOf } from '../../patch/user-error.ts';
import { hasItsAssets, type Settings } from '../assets/settings.ts';
import type { TakenCue } from '../compile/cue-runner.ts';
import { same } from '../compile/graph.ts';
import { boxIdOf } from '../compile/ids.ts';
import type { CueStep, NodeContext, NodeDefinition, Processor, Surroundings } from '../nodes/node.ts';
import type { Asset } from '../nodes/ports.ts';
import { Stream } from '../nodes/stream.ts';
import { nextTakeNumber, type Take, type TakeNews } from '../nodes/take.ts';
import { type Inflow, inflowFor } from './inflow.ts';
import type { Link } from './link.ts';
import { NumberBuffer, type Outflow, outflowFor, SignalBuffer } from './outflow.ts';
import type { ParamEvent } from './param-events.ts';
import { ParamInflow } from './param-inflow.ts';
import { newParams, type ParamRecord } from './param-values.ts';

/** What a running node tells its host. */
export type Report =
  | { readonly type: 'fault'; readonly node: string; readonly message: string }
  | {
      readonly type: 'keep';
      readonly node: string;
      readonly param: string;
      readonly asset: Asset;
      readonly take?: number;
    }
  | { readonly type: 'send'; readonly node: string; readonly message: unknown }
  | TakenCue;

export interface Environment {
  readonly surroundings: Surroundings;
  readonly seed: number;
  /** How long parameters glide and cables fade. */
  readonly fadeLength: Samples;
  report(report: Report): void;
  stepCues(node: string, step: CueStep, time?: Samples): void;
  onTake?(news: TakeNews): void;
}

/** One node at run time: its buffers, its processor, and the guard that keeps its faults to itself. */
export class Instance {
  readonly outflows = new Map<string, Outflow>();
  readonly paramInflows = new Map<string, ParamInflow>();
  processor: Processor | undefined;
  fault: string | undefined;
  /** The recording that it has under way. */
  take: Take | undefined;
  /** Its place in the order in which the nodes run. */
  turn = 0;
  /** Those that end here. */
  links: readonly Link<Instance>[] = [];
  /** Of each outlet, in their order, as it last said. */
  readonly latencies: Samples[];
  private readonly outletNames: string[];
  private saidFarewell = false;
  private readonly sockets = new Map<string, Inflow>();
  private readonly inflowList: Inflow[];
  /** Whether no inflow has anything to do until the next edit. */
  private settled = false;
  /** Whether none has, for as long as the numbers on its cables stay the same. */
  private still = false;
  private offeredLinear = false;
  private readonly signals: SignalBuffer[];
  private readonly numbers: NumberBuffer[];
  private readonly streams: Stream[];
  private readonly steady: Record<string, boolean> = {};
  private readonly params: ParamRecord;

  constructor(
    /** It changes when the node is folded or unfolded. */
    public id: string,
    readonly definition: NodeDefinition,
    private settings: Settings,
    private readonly environment: Environment,
    private readonly seedName: string,
  ) {
    this.params = newParams(definition, settings);
    for (const [name, spec] of Object.entries(definition.inlets))
      this.sockets.set(name, inflowFor(spec, environment.fadeLength));
    const inlets = Object.fromEntries(this.sockets);
    for (const [name, spec] of Object.entries(definition.params)) {
      if (spec.kind !== 'number') continue;
      const inflow = new ParamInflow(
        name,
        spec,
        settings[name] as number,
        this.params,
        this.steady,
        environment.fadeLength,
      );
      this.paramInflows.set(name, inflow);
      this.sockets.set(name, inflow);
    }
    for (const [name, spec] of Object.entries(definition.outlets)) {
      if (spec.family !== 'asset') this.outflows.set(name, outflowFor(spec));
    }
    this.outletNames = [...this.outflows.keys()];
    this.latencies = this.outletNames.map(() => 0);
    this.inflowList = [...this.sockets.values()];
    const outflows = [...this.outflows.values()];
    this.signals = outflows.filter((outflow) => outflow instanceof SignalBuffer);
    this.numbers = outflows.filter((outflow) => outflow instanceof NumberBuffer);
    this.streams = outflows.filter((outflow) => outflow instanceof Stream);
    if (hasItsAssets(definition, settings)) {
      this.processor = this.guard(() => definition.create?.(this.context(inlets)));
    }
  }

  /** Whether it can take these settings as it runs. Any change gives a muted node a fresh start. */
  canFollow(definition: NodeDefinition, settings: Settings): boolean {
    if (definition !== this.definition) return false;
    return Object.entries(definition.params).every(([name, spec]) => {
      const isLive = spec.kind === 'number' || spec.live;
      return (isLive && !this.fault) || same(settings[name], this.settings[name]);
    });
  }

  follow(settings: Settings, glide?: Samples): void {
    const before = this.settings;
    this.settings = settings;
    this.unsettle();
    for (const [name, value] of Object.entries(settings)) {
      if (same(value, before[name])) continue;
      const inflow = this.paramInflows.get(name);
      if (inflow) inflow.set(value as number, glide);
      else this.params[name] = value;
    }
  }

  /** Takes a change within this block. False if only a number could, or the change is a job's. */
  ramp(event: ParamEvent): boolean {
    const inflow = this.paramInflows.get(event.param);
    if (!inflow || this.fault || this.definition.job) return false;
    this.settings = { ...this.settings, [event.param]: event.value };
    this.unsettle();
    inflow.schedule(event);
    return true;
  }

  latencyOf(outlet: string): Samples {
    return this.latencies[this.outletNames.indexOf(outlet)];
  }

  /** Asks the node again, and says whether any has changed. */
  renewLatencies(): boolean {
    const { latencies, outletNames } = this;
    let changed = false;
    try {
      for (let i = 0; i < latencies.length; i++) {
        const latency = Math.max(0, Math.round(this.processor?.latency?.(outletNames[i]) ?? 0) | 0);
        changed ||= latency !== latencies[i];
        latencies[i] = latency;
      }
    } catch (error) {
      this.mute(error);
    }
    return changed;
  }

  attach(links: readonly Link<Instance>[]): void {
    if (links.length === 0 && this.links.length === 0) return;
    this.unsettle();
    // Most sockets have no cable and had none.
    for (const name of new Set([...this.links, ...links].map(({ socket }) => socket)))
      this.sockets.get(name)?.attach(links.filter(({ socket }) => socket === name));
    this.links = links;
  }

  /** Computes one block. True means that `linear` has its first answer since the last edit. */
  run(now: Samples): boolean {
    if (this.fault) {
      this.runMuted(now);
      return false;
    }
    const { processor, streams, settled } = this;
    try {
      if (!settled) this.gather(now);
      if (!processor) return false;
      for (let i = 0; i < streams.length; i++) streams[i].count = 0;
      processor.process();
      if (!this.holdsFiniteValues()) throw new Error('Its output stopped being a finite number.');
    } catch (error) {
      this.mute(error);
    }
    if (!this.still || this.offeredLinear) return false;
    this.offeredLinear = true;
    return processor?.linear !== undefined;
  }

  /** All that the node will do until an edit or a new number on a cable, if that is only to scale and shift a signal. */
  linear(): Linear | undefined {
    return this.still ? this.processor?.linear?.() : undefined;
  }

  receive(message: unknown): void {
    this.guard(() => this.processor?.receive?.(message));
  }

  finish(): void {
    this.guard(() => this.processor?.finish?.());
    this.take?.end();
  }

  /** Runs some of the node's code. If that throws, the node is muted and the rest plays on. */
  guard<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      this.mute(error);
      return undefined;
    }
  }

  private gather(now: Samples): void {
    const { inflowList } = this;
    let settled = true;
    let still = true;
    for (let i = 0; i < inflowList.length; i++) {
      const inflow = inflowList[i];
      if (inflow.gather(now)) continue;
      settled = false;
      still &&= inflow instanceof ParamInflow && inflow.isStill;
    }
    this.settled = settled;
    this.still = still;
  }

  private unsettle(): void {
    this.settled = false;
    this.still = false;
    this.offeredLinear = false;
  }

  private holdsFiniteValues(): boolean {
    const { signals, numbers, streams } = this;
    for (let i = 0; i < signals.length; i++) if (!isFiniteBlock(signals[i])) return false;
    for (let i = 0; i < numbers.length; i++) if (!Number.isFinite(numbers[i].value)) return false;
    for (let i = 0; i < streams.length; i++) {
      const stream = streams[i];
      for (let k = 0; k < stream.count; k++) if (!stream.type.isFinite(stream.at(k))) return false;
    }
    return true;
  }

  /** A muted node says farewell once, so that no note that it started hangs. */
  private runMuted(now: Samples): void {
    for (let i = 0; i < this.streams.length; i++) {
      const stream = this.streams[i];
      stream.count = 0;
      if (!this.saidFarewell) stream.type.farewell?.(stream.push(now));
    }
    this.saidFarewell = true;
  }

  private mute(error: unknown): void {
    if (this.fault) return;
    this.processor = undefined;
    this.fault = messageOf(error);
    for (const { samples } of this.signals) samples.fill(0);
    for (const number of this.numbers) number.value = 0;
    for (const stream of this.streams) stream.count = 0;
    this.take?.end();
    this.environment.report({ type: 'fault', node: this.id, message: this.fault });
  }

  /** The voices of a poly share one box, so only the first can set its parameter. */
  private get ownsBox(): boolean {
    return boxIdOf(this.id) === this.id;
  }

  private startTake(param: string): Take {
    const { environment } = this;
    const number = nextTakeNumber();
    const isHeard = (): boolean => this.take === take && this.ownsBox;
    const tell = (news?: Partial<TakeNews>): void => {
      if (isHeard()) environment.onTake?.({ type: 'take', take: number, node: this.id, param, ...news });
    };
    const take: Take = {
      add: (part) => tell({ part }),
      end: (asset) => {
        if (!asset) tell({ isOver: true });
        else if (isHeard()) environment.report({ type: 'keep', node: this.id, param, asset, take: number });
        if (this.take === take) this.take = undefined;
      },
    };
    this.take?.end();
    this.take = take;
    tell();
    return take;
  }

  private context(inlets: Record<string, Inflow>): NodeContext {
    const { environment } = this;
    // Named one by one, since a spread here takes a tenth of the time of starting a patch.
    const { sampleRate, clock, hands, microphone, speakers } = environment.surroundings;
    return {
      sampleRate,
      clock,
      hands,
      microphone,
      speakers,
      inlets,
      outlets: Object.fromEntries(this.outflows),
      params: this.params,
      curves: Object.fromEntries(
        [...this.paramInflows].map(([name, inflow]) => [name, inflow.curve?.samples]),
      ),
      steady: this.steady,
      random: new Random(seedFor(this.seedName, environment.seed)),
      keep: (param: string, asset: Asset) => {
        if (this.ownsBox) environment.report({ type: 'keep', node: this.id, param, asset });
      },
      stepCues: (step: CueStep, time?: Samples) => environment.stepCues(this.id, step, time),
      startTake: (param: string) => this.startTake(param),
      send: (message: unknown) => environment.report({ type: 'send', node: this.id, message }),
    } as unknown as NodeContext;
  }
}
