// Everything here runs on the audio thread.
import { library } from '../../../nodes/index.ts';
import { BLOCK, type Library, libraryOf } from '../../engine/nodes/node.ts';
import type { Asset } from '../../engine/nodes/ports.ts';
import type { TakeNews } from '../../engine/nodes/take.ts';
import { Engine } from '../../engine/runtime/engine.ts';
import type { Report } from '../../engine/runtime/instance.ts';
import { type Load, type Order, obey } from '../../engine/runtime/orders.ts';
import { Handover } from './handover.ts';
import { announced } from './own-nodes.ts';
import {
  CLOSED,
  type Opening,
  type Packed,
  PROCESSOR_NAME,
  type Told,
  type ToWorklet,
  type WorkletOptions,
} from './protocol.ts';
import { snapshotOf } from './snapshot.ts';
import { warmUp } from './warm-up.ts';

declare const sampleRate: number;
declare function registerProcessor(name: string, processor: unknown): void;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}

/** A worklet's only clock counts whole milliseconds, so the load is an average over many blocks. */
const LOAD_BLOCKS = 256;

class TimbrelProcessor extends AudioWorkletProcessor {
  private readonly library: Library;
  private readonly seed: number;
  private readonly handover: Handover;
  private assets = new Map<string, Asset>();
  private open = true;
  /** An edit that failed halfway has spoilt the engine. Only a throw from `process` tells the page. */
  private breakdown: unknown;
  private busyMilliseconds = 0;
  private load = 0;

  constructor({ processorOptions }: { processorOptions: WorkletOptions }) {
    super();
    const { seed, ownNodes = [], warmsUp, first } = processorOptions;
    this.library = libraryOf([...library.values(), ...announced(ownNodes)]);
    this.seed = seed;
    this.handover = new Handover(this.newEngine(first.opened));
    this.port.onmessage = ({ data }: MessageEvent<ToWorklet>) => {
      // Edits and pictures take the audio thread's time too.
      const started = Date.now();
      this.receive(data);
      this.busyMilliseconds += Date.now() - started;
    };
    this.follow(this.engine, first);
    if (!warmsUp || this.breakdown) return;
    const spare = this.newEngine();
    this.follow(spare, first);
    warmUp(spare);
  }

  process(inputs: Float32Array[][], outputs: Float32Array[][]): boolean {
    if (this.breakdown) throw this.breakdown;
    const { engine } = this;
    const started = Date.now();
    this.handover.process(inputs[0], outputs[0]);
    this.busyMilliseconds += Date.now() - started;
    if (engine.now % (LOAD_BLOCKS * BLOCK) === 0) {
      this.load = (this.busyMilliseconds * sampleRate) / (1000 * LOAD_BLOCKS * BLOCK);
      this.busyMilliseconds = 0;
    }
    return this.open;
  }

  private get engine(): Engine {
    return this.handover.engine;
  }

  private newEngine(opened = 0): Engine {
    // A patch that is fading out, or is only being warmed up, has nothing to say.
    const tell = (news: Report | TakeNews): void => {
      if (engine === this.engine) this.port.postMessage({ ...news, opened } satisfies Told);
    };
    const engine: Engine = new Engine(this.library, {
      sampleRate,
      seed: this.seed,
      onReport: tell,
      onTake: tell,
    });
    return engine;
  }

  private receive(order: ToWorklet): void {
    const { engine } = this;
    if (order.type === 'snapshot') this.port.postMessage(snapshotOf(engine, order.views, this.load));
    else if (order.type === 'deliver') engine.deliver(order.node, order.message);
    else if (order.type === 'broadcast') engine.broadcast(order.device, order.message);
    else if (order.type === 'finish') engine.finish();
    else if (order.type === 'close') this.close();
    else if ('outlet' in order) engine[order.type](order.outlet);
    else if (order.type === 'start') this.startAfresh(order);
    else this.follow(engine, order);
  }

  private startAfresh(opening: Opening): void {
    this.engine.finish();
    this.handover.to(this.newEngine(opening.opened));
    this.follow(this.engine, opening);
  }

  private close(): void {
    this.engine.finish();
    this.open = false;
    this.port.postMessage(CLOSED);
    this.port.close();
  }

  private follow(engine: Engine, order: Opening | Packed<Load> | Exclude<Order, Load>): void {
    try {
      obey(engine, 'keys' in order ? { ...order, bindings: this.unpack(order) } : order);
    } catch (error) {
      this.breakdown = error;
    }
  }

  private unpack({ keys, newAssets }: Opening | Packed<Load>): Load['bindings'] {
    const held = this.assets;
    const assetFor = (key: string): Asset => (held.get(key) ?? newAssets.get(key)) as Asset;
    this.assets = new Map([...keys.values()].flat().map((key) => [key, assetFor(key)]));
    return new Map(
      [...keys].map(([address, bound]) => [address, bound.map((key) => ({ key, asset: assetFor(key) }))]),
    );
  }
}

registerProcessor(PROCESSOR_NAME, TimbrelProcessor);
