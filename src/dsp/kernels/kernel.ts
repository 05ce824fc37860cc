import { memoize } from '../core/memo.ts';
import { FREE } from './post.ts';

const PAGE_BYTES = 65536;
/** In floats. Runs start on a cache line and lie one apart, so that equal places in them do not share one. */
const CACHE_LINE = 16;

/** By default, up to a whole vector of floats. */
export const roundUp = (count: number, unit = 4): number => unit * Math.ceil(count / unit);

/** Rows of `width` values, each padded with zeros to `stride`. */
export function padRows(values: readonly number[], width: number, stride: number): Float32Array {
  const padded = new Float32Array((values.length / width) * stride);
  for (let row = 0; row * width < values.length; row++)
    padded.set(values.slice(row * width, (row + 1) * width), row * stride);
  return padded;
}

/** A routine checks no bounds, and would write over its neighbour's memory without a word. */
export function checkFits(count: number, room: number): void {
  if (count > room) throw new RangeError(`${count} values do not fit a kernel's room for ${room}.`);
}

/** A locked-down browser has no WebAssembly at all. */
export const canRun = (code: Uint8Array<ArrayBuffer>): boolean =>
  typeof WebAssembly !== 'undefined' && WebAssembly.validate(code);

/** A compiled SIMD module from `assembly/`, and its memory. Either one file lays that out, or `allocate` does. */
export class Kernel<Routines> {
  readonly routines: Routines;
  /** Views of the whole memory. `reserve` may replace them. */
  f32 = new Float32Array(0);
  f64 = new Float64Array(0);
  private readonly memory: WebAssembly.Memory;
  private allocated = FREE;

  constructor(code: Uint8Array<ArrayBuffer>) {
    if (!canRun(code)) {
      throw new Error('This browser has no WebAssembly SIMD, which Timbrel needs. Please update it.');
    }
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code));
    this.routines = exports as Routines;
    this.memory = exports.memory as WebAssembly.Memory;
  }

  reserve(bytes: number): void {
    if (bytes <= this.f32.byteLength) return;
    this.memory.grow(Math.ceil((bytes - this.f32.byteLength) / PAGE_BYTES));
    this.f32 = new Float32Array(this.memory.buffer);
    this.f64 = new Float64Array(this.memory.buffer);
  }

  /** The address of so many floats that nobody else has. They are never freed. */
  allocate(length: number): number {
    const address = 4 * this.allocated;
    this.allocated += roundUp(length, CACHE_LINE) + CACHE_LINE;
    this.reserve(4 * this.allocated);
    return address;
  }
}

/** Compiles the kernel on first use. That instance then serves every node of the thread. */
export const sharedKernel = <Routines>(code: Uint8Array<ArrayBuffer>): (() => Kernel<Routines>) =>
  memoize(() => new Kernel<Routines>(code));
