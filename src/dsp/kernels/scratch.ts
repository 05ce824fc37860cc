import { memoize } from '../core/memo.ts';
import { nextPowerOfTwo } from '../core/units.ts';
import { checkFits, type Kernel, roundUp } from './kernel.ts';

/** A run of floats in a kernel's memory. A routine may finish its last vector of four, and goes no further. */
export class Area {
  private floatView = new Float32Array(0);
  private intView = new Int32Array(0);

  constructor(
    private readonly kernel: Kernel<unknown>,
    readonly address: number,
    readonly length: number,
  ) {}

  get floats(): Float32Array {
    // Growth replaces the memory, which empties old views of it.
    if (this.floatView.length === 0)
      this.floatView = new Float32Array(this.kernel.f32.buffer, this.address, this.length);
    return this.floatView;
  }

  get ints(): Int32Array {
    if (this.intView.length === 0)
      this.intView = new Int32Array(this.kernel.f32.buffer, this.address, this.length);
    return this.intView;
  }

  /** The address, for a routine that will use a count that changes from call to call. */
  addressFor(count: number): number {
    checkFits(count, this.length);
    return this.address;
  }

  part(start: number, length: number): Area {
    return new Area(this.kernel, this.addressFor(start + length) + 4 * start, length);
  }
}

/** Values that stay in a kernel for good. */
export function kernelTable(kernel: Kernel<unknown>, values: ArrayLike<number>): Area {
  const area = new Area(kernel, kernel.allocate(values.length), values.length);
  area.floats.set(values);
  return area;
}

/** Working memory for one purpose, which its owner declares and does not export. */
export class Scratch {
  /** Memory is never freed, so the owner's instances share it where their lengths are alike. */
  readonly slotOf: (room: number) => { readonly area: Area; holder?: KernelCopy };

  constructor(kernel: () => Kernel<unknown>) {
    this.slotOf = memoize((room: number) => ({
      area: kernelTable(kernel(), new Float32Array(room)),
      holder: undefined,
    }));
  }

  /** What is written there lasts only until another instance runs. */
  take(length: number): Area {
    return this.slotOf(nextPowerOfTwo(length)).area.part(0, length);
  }
}

/** One instance's values, which are copied into scratch memory only when another's have taken their place. */
export class KernelCopy {
  /** With zeros after them, up to a whole vector. */
  readonly values: Float32Array;
  readonly area: Area;
  private readonly slot: ReturnType<Scratch['slotOf']>;

  constructor(scratch: Scratch, values: Float32Array) {
    this.values = new Float32Array(roundUp(values.length));
    this.values.set(values);
    this.area = scratch.take(this.values.length);
    this.slot = scratch.slotOf(nextPowerOfTwo(this.values.length));
  }

  /** Gives their address. */
  place(): number {
    if (this.slot.holder !== this) this.area.floats.set(this.values);
    this.slot.holder = this;
    return this.area.address;
  }
}
