// The blocks on signal cables lie in a SIMD kernel's own memory, so that it can work on them without copying.

import code, { type Routines } from '../kernels/compiled/blocks.ts';
import { canRun, Kernel } from '../kernels/kernel.ts';
import type { Cell } from './unboxed.ts';
import { BLOCK } from './units.ts';

const BYTES = 4 * BLOCK;
/** The memory never grows, since that would spoil every view of it. Blocks beyond these are plain, and slower. */
const CAPACITY = 8192;

export interface Block {
  /** Copy them before posting them to another thread, or the whole memory goes along. */
  readonly samples: Float32Array;
  /** Where they lie in the kernel's memory, or 0 if they do not. Asking the array takes as long as the arithmetic. */
  readonly address: number;
}

// Made at once, since V8 calls a constant routine far faster. Without SIMD, every block is plain.
const kernel = canRun(code) ? new Kernel<Routines>(code) : undefined;
kernel?.reserve(CAPACITY * BYTES);
const { add, multiply, scale, addScaled, allFinite, peak, runLinear } = kernel?.routines ?? ({} as Routines);
const free = Array.from({ length: CAPACITY - 1 }, (_, i) => BYTES * (CAPACITY - 1 - i));
const collected = new FinalizationRegistry((address: number) => free.push(address));

export function newBlock(): Block {
  const address = free.pop();
  if (!kernel || !address) return { samples: new Float32Array(BLOCK), address: 0 };
  const samples = new Float32Array(kernel.f32.buffer, address, BLOCK).fill(0);
  collected.register(samples, address);
  return { samples, address };
}

/** The block that these samples belong to, such as those of a parameter's curve. */
export const blockOf = (samples: Float32Array): Block => ({
  samples,
  address: samples.buffer === kernel?.f32.buffer ? samples.byteOffset : 0,
});

export function addBlocks(a: Block, b: Block, out: Block): void {
  if (a.address && b.address && out.address) add(a.address, b.address, out.address);
  else for (let i = 0; i < BLOCK; i++) out.samples[i] = a.samples[i] + b.samples[i];
}

export function multiplyBlocks(a: Block, b: Block, out: Block): void {
  if (a.address && b.address && out.address) multiply(a.address, b.address, out.address);
  else for (let i = 0; i < BLOCK; i++) out.samples[i] = a.samples[i] * b.samples[i];
}

export function scaleBlock(a: Block, { value }: Readonly<Cell>, out: Block): void {
  if (a.address && out.address) scale(a.address, value, out.address);
  else for (let i = 0; i < BLOCK; i++) out.samples[i] = a.samples[i] * Math.fround(value);
}

export function addScaledBlock(a: Block, { value }: Readonly<Cell>, sum: Block): void {
  if (a.address && sum.address) addScaled(a.address, value, sum.address);
  else for (let i = 0; i < BLOCK; i++) sum.samples[i] += Math.fround(a.samples[i] * Math.fround(value));
}

/** Raises `most` to the block's peak. */
export function holdPeak({ samples, address }: Block, most: Cell): void {
  if (address) most.value = Math.max(most.value, peak(address));
  else for (let i = 0; i < BLOCK; i++) most.value = Math.max(most.value, Math.abs(samples[i]));
}

export const isFiniteBlock = ({ samples, address }: Block): boolean =>
  address ? allFinite(address) !== 0 : samples.every(Number.isFinite);

/** `out` is `input` times `factor`, plus `offset`. */
export interface Linear {
  readonly input: Block;
  readonly factor: number;
  readonly offset?: number;
  readonly out: Block;
}

const WORDS_PER_STEP = 4;
/** Set in the address of a result that only the next step reads. */
const HAND_ON = 1;

/** Linear steps to compute one after another. They are written in a block of their own. */
export class LinearRun {
  private readonly table = newBlock();
  private count = 0;

  /** False if it cannot take the step. An input that nothing else reads need not be stored by the step before. */
  add(linear: Linear, isOnlyReader: boolean): boolean {
    const { input, out } = linear;
    const { samples, address } = this.table;
    const at = WORDS_PER_STEP * this.count;
    if (at === BLOCK || !address || !input.address || !out.address) return false;
    const words = new Int32Array(samples.buffer, address, BLOCK);
    words.set([input.address, 0, 0, out.address], at);
    if (isOnlyReader && words[at - 1] === input.address) words[at - 1] |= HAND_ON;
    this.retune(this.count++, linear);
    return true;
  }

  /** Adding −0 changes nothing, not even the sign of a zero. */
  retune(step: number, { factor, offset = -0 }: Linear): void {
    this.table.samples[WORDS_PER_STEP * step + 1] = factor;
    this.table.samples[WORDS_PER_STEP * step + 2] = offset;
  }

  /** Says whether every result is finite. */
  run(): boolean {
    return runLinear(this.table.address, this.count, HAND_ON) !== 0;
  }

  /** Computes the same block again, and stores every step's result. */
  storeAll(): void {
    runLinear(this.table.address, this.count, 0);
  }
}
