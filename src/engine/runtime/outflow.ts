import { newBlock } from '../../dsp/core/blocks.ts';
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
