import type { Hertz, Samples, Seconds } from './units.ts';

/** Turns frames' spans into seconds. The result is boxed once for each new span, on purpose, and not in each call. */
export class SpanTimer {
  private span: Samples = 0;
  /** `undefined` is what keeps it in its box. */
  private seconds: Seconds | undefined = undefined;

  constructor(private readonly sampleRate: Hertz) {}

  secondsOf(span: Samples): Seconds {
    if (this.seconds === undefined || span !== this.span) this.seconds = span / this.sampleRate;
    this.span = span;
    return this.seconds;
  }
}
