import { expect, test } from 'vitest';
import {
  addBlocks,
  blockOf,
  isFiniteBlock,
  multiplyBlocks,
  newBlock,
  scaleBlock,
} from '../../src/dsp/core/blocks.ts';
import { Cell } from '../../src/dsp/core/unboxed.ts';
import { whiteNoise } from '../support/signals.ts';

const plainBlock = () => blockOf(new Float32Array(128));

test.each([newBlock, plainBlock])(
  '%o does its arithmetic to the bit, and finds any sample that is not finite',
  (make) => {
    const [a, b, out] = [1, 2, 3].map((seed) => {
      const block = make();
      block.samples.set(whiteNoise(128, 1e15, seed));
      return block;
    });
    addBlocks(a, b, out);
    expect([...out.samples]).toEqual([...a.samples.map((x, i) => x + b.samples[i])]);
    multiplyBlocks(a, b, out);
    expect([...out.samples]).toEqual([...a.samples.map((x, i) => x * b.samples[i])]);
    scaleBlock(a, new Cell(-0.75), out);
    expect([...out.samples]).toEqual([...a.samples.map((x) => x * -0.75)]);
    for (let i = 0; i < 128; i++) {
      out.samples.fill(i % 2 ? 3.4e38 : -3.4e38);
      expect(isFiniteBlock(out)).toBe(true);
      out.samples[i] = [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY][i % 3];
      expect(isFiniteBlock(out)).toBe(false);
    }
  },
);
