import { type Hertz, type Samples, type Seconds, TAU } from '../core/units.ts';
import code, { type Routines } from '../kernels/compiled/reverb.ts';
import { sharedKernel } from '../kernels/kernel.ts';

const shared = sharedKernel<Routines>(code);

const LINES = 16;
/** Allpass delays that smear an attack before it enters the network. */
const DIFFUSERS: readonly Seconds[] = [0.0047, 0.0036, 0.0127, 0.0093];
/** Where the shorter decay of the treble sets in. */
const TREBLE: Hertz = 3500;
/** Sixteen signs with a flat Hadamard spectrum, so that the first echoes reach every line alike. */
const SIGNS = [1, 1, 1, -1, 1, 1, 1, -1, 1, 1, 1, -1, -1, -1, -1, 1];

const LONGEST_RUN: Samples = 128;
// The kernel's memory, in floats. It starts with the bass in each line, and ends with a row for each delay.
const [BASS_GAINS, TREBLE_GAINS, SIGNS_AT, CROSSOVER, INPUT_GAIN, LEFT] = [16, 32, 48, 64, 65, 80];
const ROW = LONGEST_RUN + 4;
const RIGHT = LEFT + ROW;
const ROWS = RIGHT + ROW;
const END = ROWS + (LINES + DIFFUSERS.length) * ROW;

function primeFrom(start: number): number {
  for (let n = Math.max(3, Math.round(start)) | 1; ; n += 2) {
    let factor = 3;
    while (factor * factor <= n && n % factor !== 0) factor += 2;
    if (factor * factor > n) return n;
  }
}

/** A delay as long as its ring of samples: each is read just before it is replaced. */
interface Ring {
  readonly start: number;
  readonly length: Samples;
  head: number;
}

interface Room {
  /** The time to fall by 60 dB. */
  readonly decay: Seconds;
  /** The share of it that the treble loses. */
  readonly damping: number;
}

/** A feedback delay network: delays of prime lengths, mixed by a Hadamard matrix, each losing what its length calls for. */
export class Reverb {
  private readonly kernel = shared();
  /** The lines, and then the diffusers. */
  private readonly rings: Ring[];
  /** A copy of the kernel's memory, and then the rings. Within one array, runs can be copied without new views. */
  private readonly memory: Float32Array;
  private readonly own: Float32Array;
  private readonly mirror: Float32Array;
  private readonly sides: readonly Float32Array[];
  private decay = 0;
  private damping = 0;
  private isEmpty = true;

  /** The delays run from `shortest` to three times that. */
  constructor(
    shortest: Seconds,
    private readonly sampleRate: Hertz,
  ) {
    let end = END;
    this.rings = [...SIGNS.map((_, i) => shortest * 3 ** (i / (LINES - 1))), ...DIFFUSERS].map((time) => {
      const length = primeFrom(time * sampleRate);
      end += length;
      return { start: end - length, length, head: 0 };
    });
    this.memory = new Float32Array(end);
    this.memory.set(SIGNS, SIGNS_AT);
    this.memory[CROSSOVER] = 1 - Math.exp((-TAU * TREBLE) / sampleRate);
    this.kernel.reserve(4 * END);
    this.own = this.memory.subarray(0, END);
    this.sides = [LEFT, RIGHT].map((row) => this.memory.subarray(row, row + LONGEST_RUN));
    this.mirror = this.kernel.f32.subarray(0, END);
  }

  /** The input is scaled so that a longer decay is no louder. */
  tune(room: Room): void {
    if (room.decay === this.decay && room.damping === this.damping) return;
    this.decay = room.decay;
    this.damping = room.damping;
    const { decay } = this;
    const trebleDecay = decay * (1 - this.damping);
    let lost = 0;
    for (let i = 0; i < LINES; i++) {
      const time = this.rings[i].length / this.sampleRate;
      const gain = 0.001 ** (time / decay);
      // The kernel's matrix is one of ones, and would raise the level by this root.
      this.memory[BASS_GAINS + i] = gain / Math.sqrt(LINES);
      this.memory[TREBLE_GAINS + i] = 0.001 ** (time / trebleDecay) / Math.sqrt(LINES);
      lost += 1 - gain ** 2;
    }
    this.memory[INPUT_GAIN] = Math.sqrt((2 * lost) / LINES / LINES);
  }

  /** In place of `process` while nobody listens. It empties the room, so that an old tail never comes back. */
  rest(): void {
    if (!this.isEmpty) this.memory.fill(0, 0, BASS_GAINS).fill(0, END);
    this.isEmpty = true;
  }

  process(input: Float32Array, left: Float32Array, right: Float32Array): void {
    const { memory, rings } = this;
    this.isEmpty = false;
    for (let done = 0; done < input.length; ) {
      // No run is longer than the shortest delay.
      let length = Math.min(LONGEST_RUN, input.length - done);
      for (let i = 0; i < rings.length; i++) length = Math.min(length, rings[i].length);
      const isWhole = length === input.length && length === LONGEST_RUN;
      if (isWhole) memory.set(input, LEFT);
      else for (let n = 0; n < length; n++) memory[LEFT + n] = input[done + n];
      for (let i = 0; i < rings.length; i++) this.read(rings[i], ROWS + i * ROW, length);
      this.mirror.set(this.own);
      this.kernel.routines.run(length);
      this.own.set(this.mirror);
      for (let i = 0; i < rings.length; i++) this.write(rings[i], ROWS + i * ROW, length);
      if (isWhole) {
        left.set(this.sides[0]);
        right.set(this.sides[1]);
        return;
      }
      for (let n = 0; n < length; n++, done++) {
        left[done] = memory[LEFT + n];
        right[done] = memory[RIGHT + n];
      }
    }
  }

  private read({ start, length, head }: Ring, row: number, count: Samples): void {
    const straight = Math.min(count, length - head);
    this.memory.copyWithin(row, start + head, start + head + straight);
    if (straight < count) this.memory.copyWithin(row + straight, start, start + count - straight);
  }

  private write(ring: Ring, row: number, count: Samples): void {
    const { start, length, head } = ring;
    const straight = Math.min(count, length - head);
    this.memory.copyWithin(start + head, row, row + straight);
    if (straight < count) this.memory.copyWithin(start, row + straight, row + count);
    ring.head = (head + count) % length;
  }
}
