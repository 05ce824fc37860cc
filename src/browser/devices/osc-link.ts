import { BRIDGE_PATH, type Greeting, type Heard, type Spoken } from '../../formats/osc/message.ts';
import { type Delivery, readPacket, writePacket } from '../../formats/osc/packet.ts';
import { Store } from '../store.ts';

const RETRY_MS = 1000;
/** Some hosts neither take a WebSocket nor refuse it. */
const PATIENCE_MS = 10_000;
/** Every message is handed to the audio thread, which a flood must not hold up. */
const MOST_MESSAGES_A_SECOND = 4000;
const MOST_MESSAGES_AT_ONCE = 256;
/** Bundles that wait for their time. */
const MOST_WAITING = 1000;
const LONGEST_WAIT_MS = 3_600_000;
const MOST_BYTES_WAITING = 65536;

/** `absent` means that there never was a bridge; one that is `lost` is tried again until it is back. */
export type LinkState = 'off' | 'connecting' | 'open' | 'absent' | 'lost';

/** The page's end of the OSC bridge of the server that it came from. */
export class OscLink extends Store {
  state: LinkState = 'off';
  greeting: Greeting | undefined;
  /** Why something that came in was last thrown away. */
  refusal: 'malformed' | 'flood' | undefined;
  private socket: WebSocket | undefined;
  private readonly timers = new Set<unknown>();
  private second = { start: 0, messages: 0 };

  /** `hear` is given the messages that act together, and an empty list each time that the link opens. */
  constructor(private readonly hear: (messages: readonly Heard[]) => void) {
    super();
  }

  open(): void {
    this.close();
    this.enter('connecting');
    this.dial();
    this.later(PATIENCE_MS, () => this.state === 'connecting' && this.socket?.close());
  }

  close(): void {
    for (const timer of this.timers) clearTimeout(timer as number);
    this.timers.clear();
    if (this.socket) Object.assign(this.socket, { onmessage: null, onclose: null }).close();
    this.socket = undefined;
    this.refusal = undefined;
    this.enter('off');
  }

  send(messages: readonly Spoken[]): void {
    const { socket } = this;
    if (this.state === 'open' && socket && socket.bufferedAmount < MOST_BYTES_WAITING)
      socket.send(writePacket(messages));
  }

  private enter(state: LinkState): void {
    this.state = state;
    this.changed();
  }

  private dial(): void {
    this.socket = new WebSocket(new URL(BRIDGE_PATH, location.href).href.replace(/^http/, 'ws'));
    this.socket.binaryType = 'arraybuffer';
    this.socket.onmessage = ({ data }) => (typeof data === 'string' ? this.greet(data) : this.take(data));
    this.socket.onclose = () => {
      if (this.state === 'connecting') return this.enter('absent');
      this.enter('lost');
      this.later(RETRY_MS, () => this.dial());
    };
  }

  /** A static host may have some other WebSocket at this address. */
  private greet(text: string): void {
    if (!text.startsWith('{"version":1,')) return void this.socket?.close();
    this.greeting = JSON.parse(text);
    this.enter('open');
    this.hear([]);
  }

  private take(packet: ArrayBuffer): void {
    const deliveries = readPacket(new Uint8Array(packet));
    if (!deliveries) return void this.refuse('malformed');
    for (const delivery of deliveries) {
      const wait = delivery.due - Date.now();
      if (wait <= 0) this.deliver(delivery);
      else if (wait > LONGEST_WAIT_MS || this.timers.size >= MOST_WAITING) this.refuse('flood');
      else this.later(wait, () => this.deliver(delivery));
    }
  }

  private deliver({ messages }: Delivery): void {
    const now = performance.now();
    if (now - this.second.start > 1000) this.second = { start: now, messages: 0 };
    const total = this.second.messages + messages.length;
    if (total > MOST_MESSAGES_A_SECOND || messages.length > MOST_MESSAGES_AT_ONCE)
      return void this.refuse('flood');
    this.second.messages = total;
    this.hear(messages);
  }

  private refuse(refusal: OscLink['refusal']): void {
    if (refusal === this.refusal) return;
    this.refusal = refusal;
    this.changed();
  }

  private later(milliseconds: number, action: () => void): void {
    const timer = setTimeout(() => {
      this.timers.delete(timer);
      action();
    }, milliseconds);
    this.timers.add(timer);
  }
}
