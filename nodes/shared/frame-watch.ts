import type { Hertz, Samples, Seconds } from '../../src/dsp/core/units.ts';
import type { Timed } from '../../src/engine/authoring.ts';

const SHORTEST_GLIDE: Samples = 16;
const PATIENCE: Seconds = 0.02;
const FADE: Seconds = 0.02;

/** Keeps time with a stream of frames, and notices when they stop, as they do when a cable further up is pulled. */
export class FrameWatch {
  /** How long to take over fading out. */
  readonly fade: Samples;
  private readonly patience: Samples;
  private end: Samples = 0;
  private deadline = Number.POSITIVE_INFINITY;

  constructor(sampleRate: Hertz) {
    this.fade = Math.round(FADE * sampleRate);
    this.patience = Math.round(PATIENCE * sampleRate);
  }

  /** Notes a frame, and gives the time to glide to it. */
  saw({ time, span }: Readonly<Timed>): Samples {
    this.deadline = time + 2 * span + this.patience;
    return Math.max(SHORTEST_GLIDE, Math.round(span));
  }

  /** The time that a frame adds to its stream: its span, less what it cuts off the frame before. */
  addedBy({ time, span }: Readonly<Timed>): Samples {
    const cut = Math.max(0, Math.min(this.end - time, span)) | 0;
    this.end = time + span;
    return span - cut;
  }

  /** True once, when the next frame is overdue. */
  lapsed(now: Samples): boolean {
    if (now < this.deadline) return false;
    this.deadline = Number.POSITIVE_INFINITY;
    return true;
  }
}
