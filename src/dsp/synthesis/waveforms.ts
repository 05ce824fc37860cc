import { sineOfTurns } from '../core/sine.ts';
import type { Hertz, Samples } from '../core/units.ts';
import { windowedSinc } from '../resample/windowed-sinc.ts';

export type Shape = 'sine' | 'triangle' | 'saw' | 'square';

/** How many samples to each side of a jump or a corner are corrected. */
const REACH = 16;
const STEPS = 256;
/** In cycles a sample: what is left above it folds back to where nobody hears it. */
const CUTOFF = 0.44;
const KAISER_BETA = 8.5;

/** What is left to integrate of a curve, from each point to its end. */
function remainder(curve: Float64Array): Float64Array {
  const rest = new Float64Array(curve.length);
  for (let i = curve.length - 2; i >= 0; i--) rest[i] = rest[i + 1] + (curve[i] + curve[i + 1]) / (2 * STEPS);
  return rest;
}

const LOW_PASS = windowedSinc(2 * CUTOFF, REACH, KAISER_BETA);
const IMPULSE = Float64Array.from({ length: REACH * STEPS + 2 }, (_, i) => LOW_PASS(i / STEPS));
const HALF_AREA = remainder(IMPULSE)[0];
/** By how much a band-limited jump of 2, and a band-limited corner, differ from sharp ones. */
const JUMP = remainder(IMPULSE).map((area) => area / HALF_AREA);
const CORNER = remainder(JUMP);

/** A place in the cycle that needs rounding off, with the weights of a table's values before and after it. */
interface Edge {
  readonly phase: number;
  readonly table: Float64Array;
  readonly before: number;
  readonly after: number;
}

const jump = (phase: number, sign: number): Edge => ({ phase, table: JUMP, before: sign, after: -sign });
const corner = (phase: number, size: number): Edge => ({ phase, table: CORNER, before: size, after: size });
const CLICK: Edge = { phase: 0, table: IMPULSE, before: 1 / IMPULSE[0], after: 1 / IMPULSE[0] };

const EDGES: Readonly<Record<Shape, readonly Edge[]>> = {
  sine: [],
  triangle: [corner(0.75, 4), corner(0.25, -4)],
  saw: [jump(0.5, -1)],
  square: [jump(0, 1), jump(0.5, -1)],
};

/** The shape with sharp edges at each phase in [0, 1). Each starts at 0 and rises. */
export function drawShape(shape: Shape, phases: Float64Array, out: Float32Array, from = 0): void {
  if (shape === 'sine') {
    for (let i = from; i < out.length; i++) out[i] = sineOfTurns(phases[i]);
    return;
  }
  for (let i = from; i < out.length; i++) {
    const phase = phases[i];
    if (shape === 'triangle') out[i] = 1 - 4 * Math.abs(phase - (phase < 0.75 ? 0.25 : 1.25));
    else if (shape === 'saw') out[i] = 2 * (phase < 0.5 ? phase : phase - 1);
    else out[i] = phase < 0.5 ? 1 : -1;
  }
}

/** Band-limited waves. It works a block at a time, to keep its floats unboxed. */
export class Oscillator {
  private readonly phases: Float64Array;
  /** In cycles a sample. */
  private readonly steps: Float64Array;

  constructor(
    length: Samples,
    private readonly sampleRate: Hertz,
    private phase = 0,
  ) {
    this.phases = new Float64Array(length);
    this.steps = new Float64Array(length);
  }

  wave(shape: Shape, frequencies: Float32Array, out: Float32Array): void {
    this.advance(frequencies);
    drawShape(shape, this.phases, out);
    const edges = EDGES[shape];
    for (let e = 0; e < edges.length; e++) this.add(edges[e], out);
    for (let i = 0; i < out.length; i++) if (this.steps[i] >= 0.5) out[i] = 0;
  }

  /** A click once a cycle, with a peak of about 1 and no offset. */
  clicks(frequencies: Float32Array, out: Float32Array): void {
    this.advance(frequencies);
    for (let i = 0; i < out.length; i++) out[i] = -2 * HALF_AREA * CLICK.after * this.steps[i];
    this.add(CLICK, out);
  }

  /** Lets a block pass unheard, at its first frequency. */
  skip(frequencies: Float32Array): void {
    this.phase += (frequencies.length * frequencies[0]) / this.sampleRate;
    this.phase -= Math.floor(this.phase);
  }

  private advance(frequencies: Float32Array): void {
    const { phases, steps, sampleRate } = this;
    let { phase } = this;
    for (let i = 0; i < phases.length; i++) {
      const step = frequencies[i] / sampleRate;
      phases[i] = phase;
      steps[i] = step;
      phase += step;
      if (phase >= 1) phase -= Math.floor(phase);
    }
    this.phase = phase;
  }

  /** Adds the edge's correction from every cycle that is within reach. */
  private add({ phase, table, before, after }: Edge, out: Float32Array): void {
    const { phases, steps } = this;
    for (let i = 0; i < out.length; i++) {
      const cycle = STEPS / steps[i];
      const since = phases[i] < phase ? phases[i] - phase + 1 : phases[i] - phase;
      let sum = 0;
      for (let n = Math.ceil(-since - REACH * steps[i]); since + n < REACH * steps[i]; n++) {
        const place = (since + n) * cycle;
        const distance = Math.abs(place);
        const index = distance | 0;
        sum +=
          (place < 0 ? before : after) *
          (table[index] + (table[index + 1] - table[index]) * (distance - index));
      }
      out[i] += table === CORNER ? sum * steps[i] : sum;
    }
  }
}
