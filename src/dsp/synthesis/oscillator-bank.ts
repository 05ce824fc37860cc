import { memoize } from '../core/memo.ts';
import type { Random } from '../core/random.ts';
import { Cell } from '../core/unboxed.ts';
import type { Hertz, Samples } from '../core/units.ts';
import { noPartials, type Partials } from '../frames/partials.ts';
import { POST } from '../kernels/post.ts';
import { GROUPS, OscillatorKernel, WORDS_PER_GROUP } from './oscillator-kernel.ts';
import { LONGEST_RUN } from './oscillator-shapes.ts';
import { OscillatorSlots } from './oscillator-slots.ts';

/** The kernel takes groups in pairs. */
const WORDS_PER_PAIR = 2 * WORDS_PER_GROUP;
const CYCLE = 2 ** 32;
const NONE = noPartials();
const SILENT = new Cell();

const shared = memoize(() => new OscillatorKernel());

/** Additive synthesis (Jehan 2001, eq. 2.3), with accumulated phase and straight glides between frames. */
export class OscillatorBank {
  private readonly kernel = shared();
  private readonly slots = new OscillatorSlots();
  private state = new Float32Array(0);
  /** How many pairs of groups may be sounding. */
  private pairs = 0;
  private glideLeft: Samples = 0;

  constructor(
    private readonly sampleRate: Hertz,
    private readonly random: Random,
  ) {
    this.grow(8);
  }

  /** Reaches these partials, times `gain`, after `length` samples, and then holds them. It follows them by id. */
  glideTo(partials: Readonly<Partials>, gain: Readonly<Cell>, length: Samples): void {
    const { kernel } = this;
    kernel.admit(this.state);
    const { count, frequencies, amplitudes } = this.slots.assign(partials, 8 * this.pairs, kernel);
    this.pairs = Math.max(this.pairs, (count + 7) >> 3);
    if (this.pairs * WORDS_PER_PAIR > this.state.length) this.grow(this.pairs);
    kernel.admit(this.state);
    const frequenciesAt = GROUPS + this.state.length;
    const amplitudesAt = frequenciesAt + frequencies.length;
    kernel.makeRoom(amplitudesAt + amplitudes.length + 8 * this.pairs);
    kernel.f32.set(frequencies, frequenciesAt);
    kernel.f32.set(amplitudes, amplitudesAt);
    kernel.f64[POST] = gain.value;
    kernel.f64[POST + 1] = this.sampleRate;
    kernel.routines.aim(4 * GROUPS, this.pairs, 4 * frequenciesAt, 4 * amplitudesAt, count, length);
    this.glideLeft = length;
  }

  /** Falls silent at once. */
  stop(): void {
    if (this.pairs === 0) return;
    this.glideTo(NONE, SILENT, 1);
    this.pairs = this.glideLeft = this.kernel.routines.arrive(4 * GROUPS, this.pairs);
  }

  /** Writes the samples from `from` up to `to`. */
  render(out: Float32Array, from: number, to: number): void {
    const { kernel } = this;
    if (this.pairs === 0) {
      out.fill(0, from, to);
      return;
    }
    for (let at = from; at < to; ) {
      const length = Math.min(to - at, LONGEST_RUN, this.glideLeft || LONGEST_RUN);
      kernel.admit(this.state);
      kernel.run(this.pairs, out, at, length);
      at += length;
      if (this.glideLeft === 0) continue;
      this.glideLeft -= length;
      if (this.glideLeft === 0) this.pairs = kernel.routines.arrive(4 * GROUPS, this.pairs);
    }
  }

  private grow(least: number): void {
    const had = this.state.length / WORDS_PER_PAIR;
    const pairs = Math.max(least, Math.ceil(1.25 * had));
    const words = new Int32Array(pairs * WORDS_PER_PAIR);
    // This brings the state up to date, if it lies in the kernel.
    this.kernel.admit(new Float32Array(0));
    words.set(new Int32Array(this.state.buffer));
    // Harmonics that start in step add up to a pulse, with a far higher peak for the same loudness.
    for (let i = 8 * had; i < 8 * pairs; i++)
      words[(i >> 2) * WORDS_PER_GROUP + (i & 3)] = this.random.next() * CYCLE;
    this.state = new Float32Array(words.buffer);
  }
}
