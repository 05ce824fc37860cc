// Everything here runs on the audio thread.
import { library } from '../../../nodes/index.ts';
import { EMPTY_GRAPH } from '../../engine/compile/graph.ts';
import { BLOCK, type Library, libraryOf } from '../../engine/nodes/node.ts';
import type { Asset } from '../../engine/nodes/ports.ts';
import type { TakeNews } from '../../engine/nodes/take.ts';
import { Engine } from '../../engine/runtime/engine.ts';
import type { Report } from '../../engine/runtime/instance.ts';
import { withChanges } from './graph-changes.ts';
import { Handover } from './handover.ts';
import { announced } from './own-nodes.ts';
import {
  CLOSED,
  type Load,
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
  private graph = EMPTY_GRAPH;
  private assets = new Map<string, Asset>();
  private open = true;
  /** An edit that failed halfway has spoilt the engine. Only a throw from `process` tells the page. */
  private breakdown: unknown;
  private busyMilliseconds = 0;
  private load = 0;

  constructor({ processorOptions }: { processorOptions: WorkletOptions }) {
    super();
    const { seed, ownNodes = [], warmsUp, opened = 0, first } = processorOptions;
    this.library = libraryOf([...library.values(), ...announced(ownNodes)]);
    this.seed = seed;
    this.handover = new Handover(this.newEngine(opened));
    this.port.onmessage = ({ data }: MessageEvent<ToWorklet>) => {
      // Edits and pictures take the audio thread's time too.
      const started = Date.now();
      this.obey(data);
      this.busyMilliseconds += Date.now() - started;
    };
    this.obey(first);
    if (warmsUp) this.warmUp(first);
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

  private startAfresh(opened: number): void {
    this.engine.finish();
    this.handover.to(this.newEngine(opened));
  }

  private obey(order: ToWorklet): void {
    const { engine } = this;
    if (order.type === 'load') this.tryChange(order);
    else if (order.type === 'afresh') this.startAfresh(order.opened);
    else if (order.type === 'snapshot') this.port.postMessage(snapshotOf(engine, order.views, this.load));
    else if (order.type === 'deliver') engine.deliver(order.node, order.message);
    else if (order.type === 'broadcast') engine.broadcast(order.device, order.message);
    else if (order.type === 'finish') engine.finish();
    else if (order.type === 'close') this.close();
    else engine[order.type](order.outlet);
  }

  private close(): void {
    this.engine.finish();
    this.open = false;
    this.port.postMessage(CLOSED);
    this.port.close();
  }

  private tryChange(order: Load): void {
    try {
      this.change(order);
    } catch (error) {
      this.breakdown = error;
    }
  }

  private warmUp(first: Load): void {
    if (this.breakdown) return;
    const spare = this.newEngine();
    this.change(first, spare);
    warmUp(spare);
  }

  private change({ changes, bindings, newAssets, glide }: Load, engine = this.engine): void {
    const held = this.assets;
    const assetFor = (key: string): Asset => (held.get(key) ?? newAssets.get(key)) as Asset;
    this.assets = new Map([...bindings.values()].flat().map((key) => [key, assetFor(key)]));
    this.graph = withChanges(this.graph, changes);
    engine.load(
      this.graph,
      new Map([...bindings].map(([address, keys]) => [address, keys.map(assetFor)])),
      glide,
    );
  }
}

registerProcessor(PROCESSOR_NAME, TimbrelProcessor);
