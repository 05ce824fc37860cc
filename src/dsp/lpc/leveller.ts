import { hann } from '../fft/windows.ts';

/** How far ahead it looks, in steps. Its Hann window is twice as long. */
export const LOOKAHEAD = 13;
const STEPS = 2 * LOOKAHEAD;
/** Twice over, so that any turn of it lies in one piece. */
const WINDOW = Float64Array.from({ length: 2 * STEPS }, (_, i) => 2 * hann((i + 0.5) / STEPS));
/** So that a filter that passes next to nothing of its input does not raise rounding noise instead. */
const MOST_GAIN = 1000;

/**
 * Gives a filter's output the RMS of its input. No gain worked out from the frames alone can do that, since
 * a harmonic may fall on a sharp peak or beside it. It works in steps of about a millisecond.
 */
export class Leveller {
  /** A further gain for the end of the next step. */
  scale = 0;
  /** The power in each step before and after the filter, and its scale, in rings with the newest at `turn`. */
  private readonly before = new Float64Array(STEPS);
  private readonly after = new Float64Array(STEPS);
  private readonly scales = new Float64Array(STEPS);
  private readonly waiting: Float64Array;
  private turn = 0;
  private gain = 0;

  constructor(private readonly step: number) {
    this.waiting = new Float64Array(LOOKAHEAD * step);
  }

  /**
   * Takes a step of the filter's input and output, and replaces the input with the output from `LOOKAHEAD`
   * steps ago. `scale` is the only gain unless `matches`.
   */
  process(samples: Float32Array, at: number, filtered: Float64Array, matches: boolean): void {
    const { step, before, after, scales, waiting, turn } = this;
    const head = (turn % LOOKAHEAD) * step;
    let inputPower = 0;
    let filteredPower = 0;
    for (let i = 0; i < step; i++) {
      inputPower += samples[at + i] * samples[at + i];
      filteredPower += filtered[i] * filtered[i];
    }
    before[turn] = inputPower < 1e-30 ? 0 : inputPower;
    after[turn] = filteredPower < 1e-30 ? 0 : filteredPower;
    scales[turn] = this.scale;

    let wanted = 0;
    let found = 1e-30;
    for (let i = 0, at = STEPS - 1 - turn; i < before.length; i++, at++) {
      wanted += WINDOW[at] * before[i];
      found += WINDOW[at] * after[i];
    }
    const match = matches ? Math.min(MOST_GAIN, Math.sqrt(wanted / found)) : 1;
    const target = match * scales[(turn + LOOKAHEAD) % STEPS];
    const { gain } = this;
    const slope = (target - gain) / step;
    for (let i = 0; i < step; i++) {
      samples[at + i] = waiting[head + i] * (gain + slope * (i + 1));
      waiting[head + i] = filtered[i];
    }
    this.gain = target;
    this.turn = (turn + 1) % STEPS;
  }
}
