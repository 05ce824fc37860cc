import type { Samples } from '../../dsp/core/units.ts';
import { LimitError, MAX_ITEMS_PER_BLOCK } from '../../patch/limits.ts';
import type { Plot } from './plot.ts';

export interface Timed {
  /** The sample at which it takes effect, counted from the engine's start. It lies in the current block. */
  time: Samples;
  /**
   * For a frame, the samples until the next one; 0 for an event. A receiver glides to a frame over its
   * span, so a sender that measures sound counts one span in its latency.
   */
  span: Samples;
}

/** A kind of event or frame that a cable can carry. */
export interface StreamType<T> {
  readonly name: string;
  /** Several cables of events merge in one inlet; an inlet of frames takes one cable. */
  readonly family: 'event' | 'frame';
  make(): T;
  copy(from: Readonly<T>, to: T): void;
  isFinite(item: Readonly<T>): boolean;
  /** What a user sees on hovering over the cable. */
  show(item: Readonly<T>): Plot;
  /** Fills in the last item that an inlet gets when its cable is pulled, so that nothing hangs. */
  farewell?(item: T): void;
}

/** This block's items, in order of time. They are reused in the next block: copy what must last. */
export interface StreamIn<T> {
  readonly connected: boolean;
  readonly count: number;
  at(index: number): Readonly<T & Timed>;
}

export interface StreamOut<T> {
  readonly connected: boolean;
  /** A reused item, all of whose fields must be filled in. Push in order of time. */
  push(time: Samples, span?: Samples): T;
}

export class Stream<T = unknown> implements StreamIn<T>, StreamOut<T> {
  connected = false;
  count = 0;
  /** The newest item, which outlives its block until the next is pushed. */
  latest: (T & Timed) | undefined;
  private readonly pool: (T & Timed)[] = [];

  constructor(readonly type: StreamType<T>) {}

  at(index: number): T & Timed {
    return this.pool[index];
  }

  newItem(): T & Timed {
    return Object.assign(this.type.make() as T & object, { time: 0, span: 0 });
  }

  push(time: Samples, span: Samples = 0): T {
    if (this.count === MAX_ITEMS_PER_BLOCK) throw new LimitError('events');
    if (this.count === this.pool.length) this.pool.push(this.newItem());
    const item = this.pool[this.count++];
    item.time = time;
    item.span = span;
    this.latest = item;
    return item;
  }

  /** Adds copies of another stream's items, `delay` samples later, keeping the order of time. */
  merge(other: Stream<T>, delay: Samples): void {
    for (let i = 0; i < other.count; i++) {
      const item = other.at(i);
      this.type.copy(item, this.push(item.time + delay, item.span));
      for (let j = this.count - 1; j > 0 && this.pool[j - 1].time > this.pool[j].time; j--) {
        const earlier = this.pool[j];
        this.pool[j] = this.pool[j - 1];
        this.pool[j - 1] = earlier;
      }
    }
  }
}
