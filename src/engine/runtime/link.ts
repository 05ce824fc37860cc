import { addBlocks, type Block, newBlock } from '../../dsp/core/blocks.ts';
import type { Samples } from '../../dsp/core/units.ts';
import { BLOCK } from '../nodes/node.ts';
import type { InletSpec, NumberEnd, SignalEnd } from '../nodes/ports.ts';
import { Stream } from '../nodes/stream.ts';

export class SignalBuffer implements SignalEnd {
  connected = false;
  readonly samples: Float32Array;
  readonly address: number;

  constructor() {
    const block = newBlock();
    this.samples = block.samples;
    this.address = block.address;
  }
}

export class NumberBuffer implements NumberEnd {
  connected = false;
  value = 0;
}

/** What an outlet holds for the current block. */
export type Outflow = SignalBuffer | NumberBuffer | Stream;

export function outflowFor(spec: InletSpec): Outflow {
  if (spec.family === 'signal') return new SignalBuffer();
  return spec.family === 'number' ? new NumberBuffer() : new Stream(spec.type);
}

/** A gain that moves between 0 and 1 along a smooth step, so that an edit makes no click. */
export class Fade {
  private progress: Samples;

  constructor(
    private readonly length: Samples,
    public open: boolean,
    startsOpen: boolean,
  ) {
    this.progress = startsOpen ? length : 0;
  }

  get isFullyOpen(): boolean {
    return this.open && this.progress === this.length;
  }

  get isShut(): boolean {
    return !this.open && this.progress === 0;
  }

  /** The gain for the next sample. */
  next(): number {
    if (this.open ? this.progress < this.length : this.progress > 0) this.progress += this.open ? 1 : -1;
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
  readonly source: Outflow;
  readonly to: Node;
  readonly socket: string;
  /** Only signals are faded; other links act or end at once. */
  readonly fade: Fade;
  /** Whether its source runs after its destination, so that it delivers the block before. */
  feedback: boolean;
}
