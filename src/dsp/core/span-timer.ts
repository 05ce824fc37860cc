import type { Hertz, Samples, Seconds } from './units.ts';

/**
 * Turns frames' spans into seconds. A fresh float is boxed anew for each call that takes it. This one stays in
 * its box for as long as the span stays the same, since its field may also hold `undefined`.
 */
export class SpanTimer {
  private span: Samples = 0;
  private seconds: Seconds | undefined = undefined;

  constructor(private readonly sampleRate: Hertz) {}

  secondsOf(span: Samples): Seconds {
    if (this.seconds === undefined || span !== this.span) this.seconds = span / this.sampleRate;
    this.span = span;
    return this.seconds;
  }
}
