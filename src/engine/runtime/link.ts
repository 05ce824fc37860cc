import { addBlocks, type Block } from '../../dsp/core/blocks.ts';
import type { Samples } from '../../dsp/core/units.ts';
import { BLOCK } from '../nodes/node.ts';
import type { Delay } from './delays.ts';
import type { Outflow } from './outflow.ts';

/** A gain that moves between 0 and 1 along a smooth step, so that an edit makes no click. */
export class Fade {
  private progress: Samples;
  private wait: Samples = 0;

  constructor(
    private readonly length: Samples,
    private open: boolean,
  ) {
    this.progress = open ? length : 0;
  }

  get isFullyOpen(): boolean {
    return this.open && this.progress === this.length;
  }

  get isShut(): boolean {
    return !this.open && this.progress === 0;
  }

  /** Starts to open or to shut, after a wait. */
  turn(open: boolean, wait: Samples = 0): void {
    if (open !== this.open) this.wait = wait;
    this.open = open;
  }

  /** The gain for the next sample. */
  next(): number {
    if (this.wait > 0) this.wait--;
    else if (this.open ? this.progress < this.length : this.progress > 0) this.progress += this.open ? 1 : -1;
    const share = this.progress / this.length;
    return share * share * (3 - 2 * share);
  }

  /** Adds one block of `source`, faded, to `sum`. */
  mix(source: Block, sum: Block): void {
    if (this.isFullyOpen) addBlocks(sum, source, sum);
    else for (let i = 0; i < BLOCK; i++) sum.samples[i] += source.samples[i] * this.next();
  }
}

/** A cable at run time. */
export interface Link<Node = unknown> {
  readonly from: Node;
  readonly outlet: Outflow;
  delay: Delay | undefined;
  /** What its end reads: the outlet, or the delay line after it. */
  source: Outflow;
  readonly to: Node;
  readonly socket: string;
  /** Only signals are faded; other links act or end at once. */
  readonly fade: Fade;
  /** Whether its source runs after its destination, so that it delivers the block before. */
  feedback: boolean;
}
