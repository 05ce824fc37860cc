import type { Seconds } from '../../dsp/core/units.ts';
import type { Keyed } from '../../engine/assets/asset-resolver.ts';
import type { Graph } from '../../engine/compile/graph.ts';
import { EMPTY_GRAPH } from '../../engine/compile/graph.ts';
import type { Address } from '../../patch/address.ts';
import { changesBetween } from './graph-changes.ts';
import {
  CLOSED,
  type FromWorklet,
  type Load,
  PROCESSOR_NAME,
  type ToWorklet,
  type WorkletOptions,
} from './protocol.ts';
import workletUrl from './worklet.ts?worker&url';

type Bindings = ReadonlyMap<Address, readonly Keyed[]>;

export const addEngineModule = (context: BaseAudioContext): Promise<void> =>
  context.audioWorklet.addModule(workletUrl);

/** The page's end of an engine in a worklet. The context needs `addEngineModule` first. */
export class EngineNode {
  readonly node: AudioWorkletNode;
  private graph = EMPTY_GRAPH;
  private held = new Set<string>();

  constructor(
    context: BaseAudioContext,
    graph: Graph,
    bindings: Bindings,
    options: Omit<WorkletOptions, 'first'>,
    onMessage: (message: FromWorklet) => void,
  ) {
    const processorOptions: WorkletOptions = { ...options, first: this.loadOrder(graph, bindings) };
    this.node = new AudioWorkletNode(context, PROCESSOR_NAME, { outputChannelCount: [2], processorOptions });
    const { port } = this.node;
    port.onmessage = ({ data }) => (data === CLOSED ? port.close() : onMessage(data));
  }

  load(graph: Graph, bindings: Bindings, glide?: Seconds): void {
    const order = this.loadOrder(graph, bindings);
    // Copying here and handing the copy over spares the audio thread from unpacking a long recording.
    const newAssets = structuredClone(order.newAssets);
    this.node.port.postMessage({ ...order, newAssets, glide }, [...buffersIn([...newAssets.values()])]);
  }

  post(order: ToWorklet): void {
    this.node.port.postMessage(order);
  }

  close(): void {
    this.post({ type: 'close' });
    this.node.disconnect();
  }

  private loadOrder(graph: Graph, bindings: Bindings): Load {
    const bound = [...bindings.values()].flat();
    const newAssets = new Map(
      bound.filter(({ key }) => !this.held.has(key)).map(({ key, asset }) => [key, asset]),
    );
    this.held = new Set(bound.map(({ key }) => key));
    const keys = new Map([...bindings].map(([address, assets]) => [address, assets.map(({ key }) => key)]));
    const changes = changesBetween(this.graph, graph);
    this.graph = graph;
    return { type: 'load', changes, bindings: keys, newAssets };
  }
}

function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (typeof value === 'object' && value)
    for (const part of Object.values(value)) buffersIn(part, found);
  return found;
}
