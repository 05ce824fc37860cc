import type { Random } from '../core/random.ts';
import { Cell } from '../core/unboxed.ts';
import { type Hertz, type Samples, type Semitones, TAU } from '../core/units.ts';
import { type LpcFrame, MAX_POLES, stepOf } from '../frames/lpc.ts';
import code, { type Routines } from '../kernels/compiled/lpc-voices.ts';
import { sharedKernel } from '../kernels/kernel.ts';
import { LOWEST_PITCH } from './excitation.ts';
import { BAND, type Shape, Shaping } from './shaping.ts';
import { Warp } from './warp.ts';

const shared = sharedKernel<Routines>(code);

// A group of voices is a table with a column for each. These are its rows, as in the kernel.
const LANES = 6;
const [STEP, NOISE_SHARE, A1, A2, SOFT, WARP, LEFT, RIGHT] = [0, 4, 6, 8, 10, 12, 14, 16];
const [WIDTH, PHASE, SEED, COSINE, POLES] = [18, 19, 20, 26, 28];
const ROWS_PER_POLE = 3;
const STEPS = 8;
/** A span is computed in parts, so that no block has all of it to do, and a note makes little be done again. */
const STEPS_PER_PART = 4;
/** Below this gain, a voice that is cut short on its way out is simply dropped. */
const INAUDIBLE = 1e-6;

const response = new Cell();

/** Many voices, each an excitation and a warped filter, mixed to stereo at the frames' own rate. */
export class VoiceBank {
  size: Semitones = 0;
  shape: Shape = 'de-emphasis';
  breath = 0;
  /** The place of the next voice that is given a frame. */
  pan = 0;
  /** The samples from one frame to the next. */
  readonly span: Samples;
  readonly left: Float32Array;
  readonly right: Float32Array;
  /** How much of the span they hold. */
  rendered: Samples = 0;
  private readonly kernel = shared();
  private readonly groups: Float64Array[];
  /** The groups as they were at the start of the newest part, and the step of that. */
  private readonly starts: Float64Array[];
  private firstStep = 0;
  /** The voices that sound fill the first `count` columns, so that they take as few groups as they can. */
  private count = 0;
  private readonly voiceIn: Int16Array;
  /** By voice: its column, or −1, and whether it has had a frame for this span. */
  private readonly columnOf: Int16Array;
  private readonly isFed: Uint8Array;
  private readonly shaping: Shaping;
  private readonly warp = new Warp();
  /** Where the group and the two channels lie in the kernel's memory, in doubles. */
  private readonly groupAt: number;
  private readonly leftAt: number;
  private scratch = new Float64Array(0);
  private mixedLeft = new Float32Array(0);
  private mixedRight = new Float32Array(0);

  constructor(
    voices: number,
    private readonly rate: Hertz,
    private readonly poles: number,
    private readonly random: Random,
  ) {
    const rows = POLES + ROWS_PER_POLE * poles;
    this.shaping = new Shaping(rate);
    this.span = STEPS * stepOf(rate);
    this.left = new Float32Array(this.span);
    this.right = new Float32Array(this.span);
    this.groups = Array.from({ length: Math.ceil(voices / LANES) }, () => new Float64Array(rows * LANES));
    this.starts = this.groups.map((group) => group.slice());
    this.voiceIn = new Int16Array(voices);
    this.columnOf = new Int16Array(voices).fill(-1);
    this.isFed = new Uint8Array(voices);
    this.groupAt = (MAX_POLES + 2 + stepOf(rate)) * LANES;
    this.leftAt = this.groupAt + rows * LANES;
    this.kernel.reserve(8 * (this.leftAt + this.span));
  }

  /** Sets what a voice reaches by the end of the next span. Its last frame must be silent. */
  glideTo(voice: number, frame: Readonly<LpcFrame>): void {
    const pan = Math.max(-1, Math.min(this.pan, 1));
    const { shaping, warp, rate, poles } = this;
    const isNew = this.columnOf[voice] < 0;
    if (isNew) this.admit(voice);
    const group = this.groupOf(this.columnOf[voice]);
    const lane = this.columnOf[voice] % LANES;
    const to = lane + LANES;
    const step = Math.max(LOWEST_PITCH, Math.min(frame.pitch, BAND * rate)) / rate;
    warp.interval = this.size + frame.shift;
    warp.update();
    // The count of harmonics changes only when it must, so that vibrato does not make the top one flicker.
    let count = (group[WIDTH * LANES + lane] - 1) / 2;
    if (count * step > 0.49 || (count + 2) * step < 0.44 || isNew) count = Math.floor(BAND / step + 1e-9);
    shaping.design(this.shape, frame);
    const cosine = Math.cos(TAU * step);
    const level = frame.pitch > BAND * rate ? 0 : frame.level;

    group[WIDTH * LANES + lane] = 2 * count + 1;
    group[STEP * LANES + to] = step;
    group[COSINE * LANES + lane] = cosine;
    response.value = cosine;
    shaping.toPower(response);
    // The breath is a share of the fundamental, which is most of the excitation.
    group[NOISE_SHARE * LANES + to] =
      this.breath * Math.sqrt(6 * response.value * (1 - shaping.noisePole ** 2));
    group[A1 * LANES + to] = shaping.a1;
    group[A2 * LANES + to] = shaping.a2;
    group[SOFT * LANES + to] = shaping.soft;
    group[WARP * LANES + to] = warp.d;
    group[LEFT * LANES + to] = level * Math.sqrt((1 - pan) / 2);
    group[RIGHT * LANES + to] = level * Math.sqrt((1 + pan) / 2);
    for (let i = 0; i < poles; i++) group[(POLES + i * ROWS_PER_POLE) * LANES + to] = frame.reflections[i];
    if (isNew) this.begin(group, lane);
    this.isFed[voice] = 1;
  }

  /** Call it once the voices have their frames. */
  startSpan(): void {
    this.retire();
    this.rendered = 0;
  }

  /** Computes the span's next part into `left` and `right`. */
  render(): void {
    const step = this.span / STEPS;
    const { groups, starts } = this;
    // The run writes each group anew, so a swap does for a copy.
    for (let g = 0; g * LANES < this.count; g++) {
      const start = groups[g];
      groups[g] = starts[g];
      starts[g] = start;
    }
    this.firstStep = this.rendered / step;
    this.rendered += STEPS_PER_PART * step;
    this.run(this.rendered);
    this.left.set(this.mixedLeft);
    this.right.set(this.mixedRight);
  }

  /** Ends the newest span after so many samples, so that the next can start there. */
  cut(length: Samples): void {
    if (length < this.rendered) this.run(length);
    // A voice that was on its last glide needs another span to finish it.
    for (let column = 0; column < this.count; column++) {
      const group = this.groupOf(column);
      const lane = column % LANES;
      if (group[LEFT * LANES + lane] + group[RIGHT * LANES + lane] > INAUDIBLE)
        this.isFed[this.voiceIn[column]] = 1;
    }
  }

  /** Drops the voices that were given no frame for this span. The last column fills each gap. */
  retire(): void {
    const { voiceIn, columnOf, isFed } = this;
    for (let column = this.count - 1; column >= 0; column--) {
      const voice = voiceIn[column];
      if (isFed[voice]) continue;
      const last = --this.count;
      this.move(last, column);
      voiceIn[column] = voiceIn[last];
      columnOf[voiceIn[column]] = column;
      columnOf[voice] = -1;
    }
    isFed.fill(0);
  }

  private run(length: Samples): void {
    const { f32, f64, routines } = this.kernel;
    const { groups, starts, groupAt, span } = this;
    const left = 2 * this.leftAt;
    // Growing the kernel's memory empties every view of it.
    if (this.scratch.length === 0) {
      this.scratch = f64.subarray(groupAt, this.leftAt);
      this.mixedLeft = f32.subarray(left, left + span);
      this.mixedRight = f32.subarray(left + span, left + 2 * span);
    }
    f32.fill(0, left, left + 2 * span);
    for (let g = 0; g * LANES < this.count; g++) {
      this.scratch.set(starts[g]);
      routines.render(
        8 * groupAt,
        Math.min(LANES, this.count - g * LANES),
        this.poles,
        span / STEPS,
        this.firstStep,
        length,
        this.shaping.noisePole,
        4 * left,
        4 * (left + span),
      );
      groups[g].set(this.scratch);
    }
  }

  private groupOf(column: number): Float64Array {
    return this.groups[Math.floor(column / LANES)];
  }

  private admit(voice: number): void {
    this.voiceIn[this.count] = voice;
    this.columnOf[voice] = this.count++;
  }

  /** It leaves the first column blank. */
  private move(from: number, to: number): void {
    const source = this.groupOf(from);
    const target = this.groupOf(to);
    for (let row = 0; row < source.length; row += LANES) {
      target[row + (to % LANES)] = source[row + (from % LANES)];
      source[row + (from % LANES)] = 0;
    }
  }

  /** A new voice has nothing to glide from but its level, and a phase of its own. */
  private begin(group: Float64Array, lane: number): void {
    for (let row = 0; row < LEFT; row += 2) group[row * LANES + lane] = group[(row + 1) * LANES + lane];
    for (let at = POLES * LANES + lane; at < group.length; at += ROWS_PER_POLE * LANES)
      group[at] = group[at + LANES];
    group[PHASE * LANES + lane] = this.random.between(-0.5, 0.5);
    group[SEED * LANES + lane] = this.random.between(-0.5, 0.5);
  }
}
