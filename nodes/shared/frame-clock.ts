import type { Samples } from '../../src/dsp/core/units.ts';
import { BLOCK, type StreamIn, type Timed } from '../../src/engine/authoring.ts';

/** The samples from one frame to the next, for nodes that make frames out of nothing. */
export const HOP: Samples = 2 * BLOCK;

export const isFrameDue = (now: Samples): boolean => now % HOP === 0;

/**
 * Times the frames of a node that takes events. An event cuts the current frame short, and the frames go on
 * from its sample. In each block: `for (let at = frames.next(); at < BLOCK; at = frames.next())`.
 */
export class FrameClock<T> {
  /** That of the newest frame. */
  span: Samples;
  /** How much of the frame before it was cut off. A node that works a span ahead has that much to take back. */
  cut: Samples = 0;
  /** From the start of this block. */
  private due = 0;
  private taken = 0;

  /** `hop` need not be whole. `hear` is given each event that `matters`, just before the frame that starts with it. */
  constructor(
    private readonly events: StreamIn<T>,
    private readonly clock: { readonly now: Samples },
    private readonly hop: number,
    private readonly hear: (event: Readonly<T & Timed>, offset: Samples) => void,
    private readonly matters?: (event: Readonly<T>) => boolean,
  ) {
    this.span = Math.floor(hop) | 0;
  }

  /** The offset of this block's next frame, or `BLOCK` once there is none. */
  next(): Samples {
    const { events } = this;
    this.cut = 0;
    for (; this.taken < events.count; this.taken++) {
      const event = events.at(this.taken);
      const offset = (event.time - this.clock.now) | 0;
      if (offset > this.due) break;
      if (this.matters?.(event) === false) continue;
      this.cut += (this.due | 0) - offset;
      this.due = offset;
      this.hear(event, offset);
    }
    if (this.due >= BLOCK) {
      this.due -= BLOCK;
      this.taken = 0;
      return BLOCK;
    }
    const offset = this.due | 0;
    this.due += this.hop;
    this.span = (this.due | 0) - offset;
    return offset;
  }
}
