import { type Hertz, nextPowerOfTwo, type Samples, TAU, TINY } from '../core/units.ts';

/** A value for each sample of a block. The time is in milliseconds. */
export type EchoCurves = Readonly<Record<'time' | 'feedback' | 'mix', Float32Array>>;

/** A delay with a low-pass filter in its loop. */
export class DelayLine {
  /** The corner of the filter. */
  tone: Hertz = 0;
  private readonly ring: Float32Array;
  private head = 0;
  private dull = 0;

  constructor(
    longest: Samples,
    private readonly sampleRate: Hertz,
  ) {
    this.ring = new Float32Array(nextPowerOfTwo(longest + 4));
  }

  process(input: Float32Array, { time, feedback, mix }: EchoCurves, out: Float32Array): void {
    const { ring, sampleRate } = this;
    const mask = ring.length - 1;
    const perMs = sampleRate / 1000;
    const damping = 1 - Math.exp((-TAU * this.tone) / sampleRate);
    let { head, dull } = this;
    for (let i = 0; i < out.length; i++, head = (head + 1) & mask) {
      // The echo lies on a cubic through four samples, of which the newest must be written already.
      const delay = Math.max(2, time[i] * perMs);
      const whole = delay | 0;
      const t = delay - whole;
      const a = ring[(head - whole + 1) & mask];
      const b = ring[(head - whole) & mask];
      const c = ring[(head - whole - 1) & mask];
      const d = ring[(head - whole - 2) & mask];
      const echo = b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
      dull += damping * (echo - dull);
      const fed = input[i] + feedback[i] * dull;
      ring[head] = Math.abs(fed) < TINY ? 0 : fed;
      out[i] = input[i] + (echo - input[i]) * mix[i];
    }
    this.head = head;
    this.dull = Math.abs(dull) < TINY ? 0 : dull;
  }

  /** Only stores the input, so that the first echo is there when someone listens again. Its length divides the ring's. */
  store(input: Float32Array): void {
    this.ring.set(input, this.head);
    this.head = (this.head + input.length) & (this.ring.length - 1);
    this.dull = 0;
  }
}
