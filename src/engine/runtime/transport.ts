import { BLOCK, type Hertz, type Samples, type Seconds } from '../../dsp/core/units.ts';
import { UserError } from '../../patch/user-error.ts';
import type { Metre, Transport } from '../nodes/node.ts';

const [SLOWEST, FASTEST] = [1, 1000];
/** Longer than a block at any rate, so that no block wraps twice. */
const SHORTEST_LOOP: Seconds = 0.02;

/** What is left out stays as it is. */
export interface TransportChange {
  readonly tempo?: number;
  readonly metre?: Metre;
  readonly loop?: readonly [start: Seconds, end: Seconds] | false;
  readonly seek?: Seconds;
}

export function checkTransport({ tempo = SLOWEST, metre = [1, 1], loop, seek = 0 }: TransportChange): void {
  const isTime = (time: Seconds): boolean => time >= 0 && Number.isFinite(time);
  if (!(tempo >= SLOWEST && tempo <= FASTEST))
    throw new UserError(`The tempo is from ${SLOWEST} to ${FASTEST} beats a minute, not ${tempo}.`);
  if (!metre.every((part) => Number.isInteger(part) && part > 0))
    throw new UserError(`A metre is two whole numbers, such as 3/4, not ${metre.join('/')}.`);
  if (loop && !(loop.every(isTime) && loop[1] - loop[0] >= SHORTEST_LOOP))
    throw new UserError(`A loop starts at 0 s or later, and lasts ${SHORTEST_LOOP} s or more.`);
  if (!isTime(seek)) throw new UserError(`A position is 0 s or later, not ${seek}.`);
}

/** It counts whole samples and works the beat out from them, so the beat cannot drift. */
export class RunningTransport implements Transport {
  position: Samples = 0;
  tempo = 120;
  metre: Metre = [4, 4];
  loop: readonly [Samples, Samples] | undefined;
  hasJumped = false;
  wrap: Samples = BLOCK;

  constructor(private readonly sampleRate: Hertz) {}

  positionAt(offset: Samples): Samples {
    return this.loop && offset >= this.wrap ? this.loop[0] + offset - this.wrap : this.position + offset;
  }

  beatAt(offset: Samples): number {
    return (this.positionAt(offset) * this.tempo) / (60 * this.sampleRate);
  }

  /** Between blocks. A new tempo keeps the beat, and so moves the position. */
  change({ tempo = this.tempo, metre = this.metre, loop, seek }: TransportChange): void {
    const samplesOf = (time: Seconds): Samples => Math.round(time * this.sampleRate);
    const position = seek === undefined ? Math.round((this.position * this.tempo) / tempo) : samplesOf(seek);
    this.hasJumped ||= position !== this.position;
    Object.assign(this, { position, tempo, metre });
    if (loop !== undefined) this.loop = loop ? [samplesOf(loop[0]), samplesOf(loop[1])] : undefined;
    this.findWrap();
  }

  /** After each block. */
  advance(): void {
    this.hasJumped = false;
    this.position = this.wrap < BLOCK ? this.positionAt(BLOCK) : this.position + BLOCK;
    this.findWrap();
  }

  /** A position past the loop's end plays on. */
  private findWrap(): void {
    const left = this.loop ? this.loop[1] - this.position : BLOCK;
    this.wrap = left >= 0 && left < BLOCK ? left : BLOCK;
  }
}
