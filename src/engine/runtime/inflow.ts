// The receiving end of cables: each kind gathers its links into what the node reads.

import { addBlocks, type Block, newBlock } from '../../dsp/core/blocks.ts';
import type { Samples } from '../../dsp/core/units.ts';
import { BLOCK } from '../nodes/node.ts';
import type { InletSpec, NumberEnd, SignalEnd } from '../nodes/ports.ts';
import { Stream, type StreamIn, type StreamType, type Timed } from '../nodes/stream.ts';
import type { Link } from './link.ts';
import type { NumberBuffer, SignalBuffer } from './outflow.ts';

export interface Inflow {
  attach(links: readonly Link[]): void;
  /** Called before each block of the node. True means that it has no more to do until the next edit. */
  gather(now: number): boolean;
}

/** What every signal inlet with no cable reads. */
const SILENCE = newBlock();

class SignalInflow implements Inflow, SignalEnd {
  connected = false;
  samples = SILENCE.samples;
  address = SILENCE.address;
  private sum: Block | undefined;
  private links: readonly Link[] = [];

  attach(links: readonly Link[]): void {
    this.links = links;
    this.connected = links.length > 0;
    this.read(SILENCE);
  }

  gather(): boolean {
    const { links } = this;
    if (links.length === 0) return true;
    if (links.length === 1 && links[0].fade.isFullyOpen && !links[0].feedback) {
      this.read(links[0].source as SignalBuffer);
      return true;
    }
    this.sum ??= newBlock();
    const startsWithTwo = links.length > 1 && links[0].fade.isFullyOpen && links[1].fade.isFullyOpen;
    if (startsWithTwo) addBlocks(links[0].source as SignalBuffer, links[1].source as SignalBuffer, this.sum);
    else this.sum.samples.fill(0);
    for (let i = startsWithTwo ? 2 : 0; i < links.length; i++)
      links[i].fade.mix(links[i].source as SignalBuffer, this.sum);
    this.read(this.sum);
    return false;
  }

  private read({ samples, address }: Block): void {
    this.samples = samples;
    this.address = address;
  }
}

/** When its cables change, it glides from the number that it had, as a parameter does. */
class NumberInflow implements Inflow, NumberEnd {
  connected = false;
  value = 0;
  private links: readonly Link[] = [];
  private started = false;
  private blocksToGo = 0;

  constructor(private readonly glide: Samples) {}

  attach(links: readonly Link[]): void {
    const changed = links.length !== this.links.length || links.some((link, i) => link !== this.links[i]);
    if (changed && this.started) this.blocksToGo = Math.ceil(this.glide / BLOCK);
    this.links = links;
    this.connected = links.length > 0;
  }

  gather(): boolean {
    let sum = 0;
    for (let i = 0; i < this.links.length; i++) sum += (this.links[i].source as NumberBuffer).value;
    this.value = this.blocksToGo > 1 ? this.value + (sum - this.value) / this.blocksToGo-- : sum;
    this.started = true;
    return this.links.length === 0 && this.value === 0;
  }
}

class StreamInflow implements Inflow, StreamIn<unknown> {
  connected = false;
  count = 0;
  private readonly merged: Stream;
  private current: Stream;
  private links: readonly Link[] = [];
  private lostCable = false;

  constructor(private readonly type: StreamType<unknown>) {
    this.merged = new Stream(type);
    this.current = this.merged;
  }

  at(index: number): Timed {
    return this.current.at(index);
  }

  attach(links: readonly Link[]): void {
    this.lostCable ||= this.links.some((link) => !links.includes(link));
    this.links = links;
    this.connected = links.length > 0;
  }

  gather(now: number): boolean {
    const { links, merged } = this;
    if (links.length === 1 && !links[0].feedback && !this.lostCable) {
      this.current = links[0].source as Stream;
    } else {
      merged.count = 0;
      if (this.lostCable) this.type.farewell?.(merged.push(now));
      this.lostCable = false;
      for (let i = 0; i < links.length; i++)
        merged.merge(links[i].source as Stream, links[i].feedback ? BLOCK : 0);
      this.current = merged;
    }
    this.count = this.current.count;
    return links.length === 0 && this.count === 0;
  }
}

export function inflowFor(spec: InletSpec, glide: Samples): Inflow {
  if (spec.family === 'signal') return new SignalInflow();
  return spec.family === 'number' ? new NumberInflow(glide) : new StreamInflow(spec.type);
}
