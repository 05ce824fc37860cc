import { Runs } from '../core/runs.ts';
import type { Hertz, Seconds } from '../core/units.ts';
import { checkRun, INPUT, MOST_CONVERTED, PolyphaseFilter, rowsBetween } from './polyphase.ts';
import { windowedSinc } from './windowed-sinc.ts';

/** The sinc spans about this many samples of the lower rate. */
const SPAN = 32;
const PASSBAND = 0.96;
const KAISER_BETA = 7.5;
/** Rates in a simple ratio need few rows, and are exact. Others round to the nearest of this many. */
const MOST_ROWS = 512;

const tables = new Map<number, PolyphaseFilter>();

function makeTable(from: Hertz, to: Hertz): PolyphaseFilter {
  const narrowing = Math.min(1, to / from);
  const taps = 16 * Math.round(SPAN / narrowing / 16);
  const response = windowedSinc(PASSBAND * narrowing, taps / 2, KAISER_BETA);
  const table = new PolyphaseFilter(taps, Math.min(MOST_ROWS, rowsBetween(from, to)), response);
  tables.set(from / to, table);
  return table;
}

/** Changes the sample rate of a stream. It is flat to 0.40 of the lower rate, and 70 dB down from 0.57. */
export class RateConverter {
  readonly delay: Seconds;
  private readonly table: PolyphaseFilter;
  private readonly history: Float32Array;
  /** From one output to the next, and from the start of the history to the next, in the table's rows. */
  private readonly step: number;
  private phase = 0;
  /** The start of the kernel's memory, where it leaves its output. */
  private made = new Runs(new Float32Array(0));

  constructor(from: Hertz, to: Hertz) {
    this.table = tables.get(from / to) ?? makeTable(from, to);
    this.history = new Float32Array(this.table.taps - 1);
    this.step = (this.table.rows * from) / to;
    this.delay = this.table.taps / 2 / from;
  }

  /** Takes the samples from `from` up to `to`, writes what they become at `at`, and says how many that is. */
  convert(input: Float32Array, from: number, to: number, output: Float32Array, at: number): number {
    const { history, step, phase, table } = this;
    const { f32, routines } = table.kernel;
    const count = to - from;
    const made = Math.max(0, Math.ceil((count * table.rows - phase) / step));
    checkRun(history.length + count, made);
    f32.set(history, INPUT);
    const inputAt = INPUT + history.length - from;
    if (count === input.length) f32.set(input, inputAt);
    else for (let i = from; i < to; i++) f32[inputAt + i] = input[i];
    routines.gather(4 * table.at, table.taps, table.rows, 4 * INPUT, 0, made, phase, step);
    if (this.made.samples !== f32) this.made = new Runs(f32);
    output.set(this.made.first(made), at);
    f32.copyWithin(0, INPUT + count, INPUT + count + history.length);
    history.set(this.made.first(history.length));
    this.phase = Math.max(0, phase + made * step - count * table.rows);
    return made;
  }
}

/** Takes a stream in runs of any length at one rate, and hands it out in runs of any length at another. */
export class ConvertedQueue {
  readonly delay: Seconds;
  /** How many samples are ready. */
  count: number;
  private readonly converter: RateConverter;
  private readonly ready = new Float32Array(2 * MOST_CONVERTED);
  private readonly runs = new Runs(this.ready);

  /** It starts with `reserve` of silence, to hand out while it waits for the next run. */
  constructor(from: Hertz, to: Hertz, reserve: Seconds = 0) {
    this.converter = new RateConverter(from, to);
    this.count = Math.ceil(reserve * to);
    this.delay = this.converter.delay + this.count / to;
  }

  push(samples: Float32Array, length: number): void {
    this.count += this.converter.convert(samples, 0, length, this.ready, this.count);
  }

  take(output: Float32Array, from: number, to: number): void {
    output.set(this.runs.first(to - from), from);
    this.ready.copyWithin(0, to - from, this.count);
    this.count -= to - from;
  }
}
