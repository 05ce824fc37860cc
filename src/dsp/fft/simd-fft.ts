import { memoize } from '../core/memo.ts';
import { TAU } from '../core/units.ts';
import { type Area, kernelTable } from '../kernels/scratch.ts';
import type { RealFft, Reals } from './real-fft.ts';
import { spectraKernel } from './spectra-kernel.ts';

export const SMALLEST_SIMD_FFT = 32;

/** The cosines of four angles, and then their sines. */
export function fourTurns(first: number, step: number, radius = 1): number[] {
  const angles = [0, 1, 2, 3].map((lane) => (first + lane) * step);
  return [...angles.map(Math.cos), ...angles.map(Math.sin)].map((x) => radius * x);
}

/** For transforms of this many points in each lane: three turns for each butterfly, padded to eight floats. */
function laneTwiddles(points: number): number[] {
  const turnsOf = (angle: number): number[] =>
    [1, 2, 3, 0].flatMap((k) => [Math.cos(k * angle), Math.sin(k * angle)]);
  return Array.from({ length: points / 4 }, (_, p) => turnsOf((-TAU * p) / points)).flat();
}

/** The padding keeps the four halves of two buffers out of each other's cache lines. */
const bufferLength = (size: number): number => size + 96;

/** What the kernel needs for a transform: two buffers, and the factors of the first pass, the later ones and the untangling. */
export function planFor(size: number): number[] {
  const each = (end: number, make: (first: number) => number[]): number[] =>
    Array.from({ length: end / 4 }, (_, i) => make(4 * i)).flat();
  return [
    ...new Array(2 * bufferLength(size)).fill(0),
    ...each(size / 8, (p) => [1, 2, 3].flatMap((power) => fourTurns(p, (-2 * TAU * power) / size))),
    ...laneTwiddles(size / 8),
    ...each(size / 4, (k) => fourTurns(k, -TAU / size, 0.5)),
  ];
}

/** One of a transform's two buffers, seen as samples or as bins. */
export class FftBuffer {
  readonly samples: Area;
  readonly real: Area;
  readonly imaginary: Area;

  constructor(area: Area, size: number) {
    this.samples = area.part(0, size);
    this.real = area.part(0, size / 2 + 1);
    this.imaginary = area.part(area.length / 2, size / 2 + 1);
  }
}

function copy(from: Reals, to: Reals): void {
  if (from.length <= to.length) to.set(from);
  else for (let i = 0; i < to.length; i++) to[i] = from[i];
}

/** It keeps nothing between calls, so one of each size serves a whole thread. */
export class SimdFft implements RealFft {
  /** The address of its buffers and tables, and of room for the samples to transform. */
  readonly plan: number;
  private readonly routines = spectraKernel().routines;
  private readonly first: FftBuffer;
  private readonly second: FftBuffer;

  constructor(readonly size: number) {
    const room = bufferLength(size);
    const area = kernelTable(spectraKernel(), planFor(size));
    this.plan = area.address;
    this.first = new FftBuffer(area.part(0, room), size);
    this.second = new FftBuffer(area.part(room, room), size);
  }

  forward(samples: Reals, real: Reals, imaginary: Reals): void {
    copy(samples, this.first.samples.floats);
    const result = this.forwardFrom(this.plan, this.size);
    copy(result.real.floats, real);
    copy(result.imaginary.floats, imaginary);
  }

  inverse(real: Reals, imaginary: Reals, samples: Reals): void {
    copy(real, this.second.real.floats);
    copy(imaginary, this.second.imaginary.floats);
    copy(this.bufferAt(this.routines.inverse(this.plan, 4 * this.size)).samples.floats, samples);
  }

  /** Transforms samples that lie in the kernel. Only the first `bins` of the result are sure. */
  forwardFrom(address: number, bins: number): FftBuffer {
    return this.bufferAt(this.routines.forward(this.plan, 4 * this.size, address, bins));
  }

  private bufferAt(address: number): FftBuffer {
    return address === this.plan ? this.first : this.second;
  }
}

export const simdFft = memoize((size: number) => new SimdFft(size));
