import type { Load, Start } from '../../engine/runtime/orders.ts';
import type { Session } from '../../engine/session.ts';
import {
  CLOSED,
  type FromWorklet,
  type Opening,
  type Packed,
  PROCESSOR_NAME,
  type ToWorklet,
  type WorkletOptions,
} from './protocol.ts';
import workletUrl from './worklet.ts?worker&url';

export const addEngineModule = (context: BaseAudioContext): Promise<void> =>
  context.audioWorklet.addModule(workletUrl);

export interface EngineNodeOptions extends Omit<WorkletOptions, 'first' | 'seed'> {
  /** The caller's number for the session's patch. */
  readonly opened?: number;
  /** Hears all that the worklet says, whatever patch it is about. */
  onMessage?(message: FromWorklet): void;
}

/** The page's end of an engine in a worklet, which plays one session at a time. The context needs `addEngineModule` first. */
export class EngineNode {
  readonly node: AudioWorkletNode;
  private session: Session | undefined;
  private opened = 0;
  private held = new Set<string>();

  constructor(
    context: BaseAudioContext,
    session: Session,
    { opened = 0, onMessage, ...options }: EngineNodeOptions,
  ) {
    const processorOptions: WorkletOptions = {
      ...options,
      seed: session.options.seed,
      first: this.connect(session, opened),
    };
    this.node = new AudioWorkletNode(context, PROCESSOR_NAME, { outputChannelCount: [2], processorOptions });
    const { port } = this.node;
    port.onmessage = ({ data }: MessageEvent<FromWorklet | typeof CLOSED>) => {
      if (data === CLOSED) return port.close();
      if (data.type !== 'snapshot' && data.type !== 'take' && data.opened === this.opened)
        this.session?.hear(data);
      onMessage?.(data);
    };
  }

  /** Crossfades to a fresh engine. */
  play(session: Session, opened: number): void {
    this.transfer(this.connect(session, opened));
  }

  post(order: ToWorklet): void {
    this.node.port.postMessage(order);
  }

  /** It plays on as it is. */
  release(): void {
    this.session?.disconnect();
    this.session = undefined;
  }

  close(): void {
    this.release();
    this.post({ type: 'close' });
    this.node.disconnect();
  }

  private connect(session: Session, opened: number): Opening {
    this.release();
    [this.session, this.opened] = [session, opened];
    const start = session.connect((order) => {
      if (order.type === 'load') this.transfer(this.pack(order));
      else this.post(order);
    });
    return { ...this.pack(start), opened };
  }

  private pack<T extends Load | Start>({ bindings, ...order }: T): Packed<T> {
    const bound = [...bindings.values()].flat();
    const newAssets = new Map(
      bound.filter(({ key }) => !this.held.has(key)).map(({ key, asset }) => [key, asset]),
    );
    this.held = new Set(bound.map(({ key }) => key));
    const keys = new Map([...bindings].map(([address, assets]) => [address, assets.map(({ key }) => key)]));
    return { ...order, keys, newAssets };
  }

  /** Copying here and handing the copy over spares the audio thread from unpacking a long recording. */
  private transfer(order: Opening | Packed<Load>): void {
    const newAssets = structuredClone(order.newAssets);
    this.node.port.postMessage({ ...order, newAssets }, [...buffersIn([...newAssets.values()])]);
  }
}

function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (typeof value === 'object' && value)
    for (const part of Object.values(value)) buffersIn(part, found);
  return found;
}
