import { type Block, multiplyBlocks, newBlock, scaleBlock } from '../../src/dsp/core/blocks.ts';
import { Cell } from '../../src/dsp/core/unboxed.ts';
import { type Decibels, NEPERS_PER_DECIBEL } from '../../src/dsp/core/units.ts';
import { BLOCK, number } from '../../src/engine/authoring.ts';
import type { NumberParam } from '../../src/engine/nodes/params.ts';

/** The bottom of every gain control, where it is off. */
export const OFF: Decibels = -80;

export const gainParam = (max: Decibels, options?: { perSample: boolean }): NumberParam =>
  number({ unit: 'dB', min: OFF, max, default: 0, ...options, about: 'The lowest setting is off.' });

/** Turns the first levels in dB into factors, with one exponential for each run of equal levels. */
function toGains(levels: Float32Array, gains: Float32Array, count: number): void {
  for (let i = 0; i < count; i++) {
    if (i > 0 && levels[i] === levels[i - 1]) gains[i] = gains[i - 1];
    else gains[i] = levels[i] <= OFF ? 0 : Math.exp(levels[i] * NEPERS_PER_DECIBEL);
  }
}

const gains = newBlock();

/** Applies a `perSample` level in dB. One that stands still costs no exponential. */
export class Fader {
  /** The factor for the last level that stood still. */
  readonly gain = new Cell(1);
  private level: Decibels = 0;

  constructor(private readonly levels: Float32Array) {}

  apply(input: Block, isSteady: boolean, out: Block): void {
    const level = this.levels[0];
    if (!isSteady) {
      toGains(this.levels, gains.samples, BLOCK);
      multiplyBlocks(input, gains, out);
      return;
    }
    if (level !== this.level) {
      toGains(this.levels, gains.samples, 1);
      this.gain.value = gains.samples[0];
      this.level = level;
    }
    scaleBlock(input, this.gain, out);
  }
}
