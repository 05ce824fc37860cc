// Delay lines for cables: each reads an outlet, and gives what that held some time ago.
import { BLOCK, type Samples } from '../../dsp/core/units.ts';
import { MAX_ITEMS_PER_BLOCK } from '../../patch/limits.ts';
import { Stream, type Timed } from '../nodes/stream.ts';
import { NumberBuffer, type Outflow, SignalBuffer } from './outflow.ts';

export interface Delay {
  readonly out: Outflow;
  readonly length: Samples;
  /** Until then it holds no past to give. */
  readonly fullAt: Samples;
  run(now: Samples): boolean;
}

class SignalDelay implements Delay {
  readonly out = new SignalBuffer();
  private readonly ring: Float32Array;
  private written = 0;

  constructor(
    private readonly input: SignalBuffer,
    readonly length: Samples,
    readonly fullAt: Samples,
  ) {
    this.ring = new Float32Array(BLOCK * (Math.ceil(length / BLOCK) + 1));
  }

  run(): boolean {
    const { ring, written } = this;
    const { samples } = this.out;
    ring.set(this.input.samples, written);
    const start = (written - this.length + ring.length) % ring.length;
    const first = Math.min(BLOCK, ring.length - start);
    for (let i = 0; i < first; i++) samples[i] = ring[start + i];
    for (let i = first; i < BLOCK; i++) samples[i] = ring[i - first];
    this.written = (written + BLOCK) % ring.length;
    return false;
  }
}

/** To the nearest block. Its past is the first number that it reads. */
class NumberDelay implements Delay {
  readonly out = new NumberBuffer();
  readonly fullAt = 0;
  private readonly ring: Float64Array;
  private written = -1;

  constructor(
    private readonly input: NumberBuffer,
    readonly length: Samples,
  ) {
    this.ring = new Float64Array(Math.round(length / BLOCK) + 1);
  }

  run(): boolean {
    const { ring } = this;
    if (this.written < 0) ring.fill(this.input.value);
    this.written = (this.written + 1) % ring.length;
    ring[this.written] = this.input.value;
    this.out.value = ring[(this.written + 1) % ring.length];
    return false;
  }
}

/** Its length may change as it runs. No item is lost or overtaken then, so no note hangs. */
export class StreamDelay implements Delay {
  readonly out: Stream;
  readonly fullAt = 0;
  private readonly ring: Timed[] = [];
  private first = 0;
  private count = 0;
  private latest: Samples = 0;

  constructor(
    private readonly input: Stream,
    public length: Samples,
  ) {
    this.out = new Stream(input.type);
  }

  run(now: Samples): boolean {
    const { input, out, ring } = this;
    for (let i = 0; i < input.count; i++) {
      if (this.count === ring.length) ring.splice(this.first++, 0, input.newItem());
      this.first %= ring.length;
      const item = input.at(i);
      const copy = ring[(this.first + this.count++) % ring.length];
      input.type.copy(item, copy);
      this.latest = Math.max(this.latest, item.time + this.length);
      copy.time = this.latest;
      copy.span = item.span;
    }
    out.count = 0;
    for (; this.count > 0 && out.count < MAX_ITEMS_PER_BLOCK; this.count--) {
      const item = ring[this.first];
      if (item.time >= now + BLOCK) break;
      input.type.copy(item, out.push(Math.max(now, item.time), item.span));
      this.first = (this.first + 1) % ring.length;
    }
    return false;
  }
}

export function newDelay(input: Outflow, length: Samples, now: Samples): Delay {
  if (input instanceof Stream) return new StreamDelay(input, length);
  if (input instanceof NumberBuffer) return new NumberDelay(input, length);
  // Before the first block, silence is the true past.
  return new SignalDelay(input, length, now && now + length);
}
