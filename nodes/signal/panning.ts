import { addScaledBlock, type Block } from '../../src/dsp/core/blocks.ts';
import { Cell } from '../../src/dsp/core/unboxed.ts';
import { BLOCK } from '../../src/engine/authoring.ts';

export const POSITION = { min: -1, max: 1, default: 0, perSample: true };

/** Adds a sound to both sides, with the same power at every value of a `perSample` position. */
export class Panner {
  private position = Number.NaN;
  private readonly leftGain = new Cell();
  private readonly rightGain = new Cell();

  constructor(private readonly positions: Float32Array) {}

  add(input: Block, isSteady: boolean, left: Block, right: Block): void {
    if (isSteady) {
      this.moveTo(0);
      addScaledBlock(input, this.leftGain, left);
      addScaledBlock(input, this.rightGain, right);
      return;
    }
    for (let i = 0; i < BLOCK; i++) {
      this.moveTo(i);
      left.samples[i] += this.leftGain.value * input.samples[i];
      right.samples[i] += this.rightGain.value * input.samples[i];
    }
  }

  private moveTo(sample: number): void {
    const position = this.positions[sample];
    if (position === this.position) return;
    this.position = position;
    this.leftGain.value = Math.sin((Math.PI / 4) * (1 - position));
    this.rightGain.value = Math.sin((Math.PI / 4) * (1 + position));
  }
}
