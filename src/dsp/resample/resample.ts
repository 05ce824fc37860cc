import type { Hertz, Samples } from '../core/units.ts';
import { checkRun, INPUT, MOST_CONVERTED, PolyphaseFilter, rowsBetween } from './polyphase.ts';
import { windowedSinc } from './windowed-sinc.ts';

const ZERO_CROSSINGS = 32;
const STEPS_PER_CROSSING = 512;
/** Puts the kernel's whole transition band below Nyquist, so that nothing folds back. */
const PASSBAND = 0.91;
const KAISER_BETA = 9;

const SINC = windowedSinc(1, ZERO_CROSSINGS, KAISER_BETA);
const KERNEL = new Float32Array(ZERO_CROSSINGS * STEPS_PER_CROSSING + 2).map((_, i) =>
  SINC(i / STEPS_PER_CROSSING),
);

function kernelAt(crossings: number): number {
  const place = crossings * STEPS_PER_CROSSING;
  const index = place | 0;
  return KERNEL[index] + (KERNEL[index + 1] - KERNEL[index]) * (place - index);
}

/** The band-limited value at a fractional position, for a reader that moves `step` samples at a time. */
export function sampleAt(samples: Float32Array, position: number, step: number): number {
  const cutoff = PASSBAND / Math.max(1, step);
  const reach = ZERO_CROSSINGS / cutoff;
  const last = Math.min(samples.length - 1, Math.floor(position + reach));
  let sum = 0;
  for (let i = Math.max(0, Math.ceil(position - reach)); i <= last; i++)
    sum += samples[i] * kernelAt(Math.abs(i - position) * cutoff);
  return sum * cutoff;
}

/** All the usual pairs of rates need fewer rows than this. Others are read sample by sample. */
const MOST_ROWS = 1280;
const LONGEST_STEP = 24;
const tables = new Map<number, PolyphaseFilter>();

function tableFor(from: Hertz, to: Hertz): PolyphaseFilter | undefined {
  const rows = rowsBetween(from, to);
  const step = from / to;
  if (step === 1 || rows > MOST_ROWS || step > LONGEST_STEP) return undefined;
  const cutoff = PASSBAND / Math.max(1, step);
  const table =
    tables.get(step) ??
    new PolyphaseFilter(16 * Math.ceil(ZERO_CROSSINGS / cutoff / 8), rows, (distance) => {
      const crossings = Math.abs(distance) * cutoff;
      return crossings < ZERO_CROSSINGS ? cutoff * kernelAt(crossings) : 0;
    });
  tables.set(step, table);
  return table;
}

/** Reads a recording at another rate, in runs, as `sampleAt` would. Outside the recording it reads silence, or its loop. */
export class RunReader {
  /** Where sample 0 at the new rate lies in the recording. A lap of a loop seldom starts on a sample of both rates. */
  lead = 0;
  /** The length of the loop, if a lap of it comes before this one or after it; else 0. */
  lapBefore: Samples = 0;
  lapAfter: Samples = 0;
  readonly step: number;
  private readonly table: PolyphaseFilter | undefined;

  constructor(from: Hertz, to: Hertz) {
    this.step = from / to;
    this.table = tableFor(from, to);
  }

  /** Writes `count` samples at `at`. `first` is the first of them, counted at the new rate. */
  read(samples: Float32Array, first: Samples, out: Float32Array, at: number, count: Samples): void {
    const { step, table } = this;
    if (step === 1) {
      for (let i = 0; i < count; i++) {
        const index = this.wrap(first + i);
        out[at + i] = index < samples.length ? samples[index] : 0;
      }
    } else if (!table) {
      this.interpolate(samples, first, out, at, count);
    } else {
      const most = Math.floor(MOST_CONVERTED / Math.max(1, step));
      for (let done = 0; done < count; done += most)
        this.gather(table, samples, first + done, out, at + done, Math.min(most, count - done));
    }
  }

  private wrap(index: Samples): Samples {
    const { lapBefore, lapAfter } = this;
    if (index < 0) return lapBefore > 0 ? lapBefore - 1 - ((-1 - index) % lapBefore) : index;
    return lapAfter > 0 ? index % lapAfter : index;
  }

  /** Adds up every lap that is within the kernel's reach. */
  private interpolate(
    samples: Float32Array,
    first: Samples,
    out: Float32Array,
    at: number,
    count: Samples,
  ): void {
    const { step, lead, lapBefore, lapAfter } = this;
    const reach = (ZERO_CROSSINGS * Math.max(1, step)) / PASSBAND;
    for (let i = 0; i < count; i++) {
      const position = lead + (first + i) * step;
      let sum = sampleAt(samples, position, step);
      for (let p = position + lapBefore; lapBefore > 0 && p < samples.length + reach; p += lapBefore)
        sum += sampleAt(samples, p, step);
      for (let p = position - lapAfter; lapAfter > 0 && p > -reach; p -= lapAfter)
        sum += sampleAt(samples, p, step);
      out[at + i] = sum;
    }
  }

  private gather(
    table: PolyphaseFilter,
    samples: Float32Array,
    first: Samples,
    out: Float32Array,
    at: number,
    count: Samples,
  ): void {
    const { f32, routines } = table.kernel;
    const { taps, rows } = table;
    const stride = Math.round(this.step * rows);
    const place = first * stride + Math.round(this.lead * rows);
    const whole = Math.floor(place / rows);
    const start = whole - ((taps >> 1) - 1);
    const needed = Math.ceil(count * this.step) + taps;
    checkRun(needed, count);
    const isInside = start >= 0 && start + needed <= samples.length;
    for (let i = 0; i < needed; i++) {
      const from = isInside ? start + i : this.wrap(start + i);
      f32[INPUT + i] = from >= 0 && from < samples.length ? samples[from] : 0;
    }
    routines.gather(4 * table.at, taps, rows, 4 * INPUT, 0, count, (place - whole * rows) | 0, stride);
    for (let i = 0; i < count; i++) out[at + i] = f32[i];
  }
}

/** The same sound at another rate, with no delay. At the same rate it is the same array. */
export function resample(samples: Float32Array, from: Hertz, to: Hertz): Float32Array {
  if (from === to) return samples;
  const result = new Float32Array(Math.round(samples.length / (from / to)));
  new RunReader(from, to).read(samples, 0, result, 0, result.length);
  return result;
}
