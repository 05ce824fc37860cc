import type { Hertz, Seconds } from '../core/units.ts';

/** Longer than a period of the lowest notes, so that the gain does not follow the waveform. */
const HOLD: Seconds = 0.05;
const RELEASE: Seconds = 0.1;
/** Peaks this high renew the hold, so that a steady loud tone keeps a steady gain. */
const NEARLY_FULL = 0.95;
/** What needs more than this is clipped, so that the sound is soon back after a loop has run away. */
const LEAST_GAIN = 1e-3;

function isClear(samples: Float32Array): boolean {
  for (let i = 0; i < samples.length; i++) if (!(Math.abs(samples[i]) <= NEARLY_FULL)) return false;
  return true;
}

/** Keeps a stereo signal within full scale, with no delay. A signal that never passes it is untouched. */
export class Limiter {
  private gain = 1;
  private held = 0;
  private readonly holdLength: number;
  private readonly recovery: number;

  constructor(sampleRate: Hertz) {
    this.holdLength = Math.round(HOLD * sampleRate);
    this.recovery = Math.exp(1 / (RELEASE * sampleRate));
  }

  process(left: Float32Array, right: Float32Array): void {
    let { gain, held } = this;
    if (gain === 1 && held === 0 && isClear(left) && isClear(right)) return;
    for (let i = 0; i < left.length; i++) {
      const peak = Math.max(Math.abs(left[i]), Math.abs(right[i]));
      if (!(peak < Number.POSITIVE_INFINITY)) {
        left[i] = 0;
        right[i] = 0;
        continue;
      }
      if (held > 0) held--;
      else if (gain < 1) gain = Math.min(1, gain * this.recovery);
      if (peak * gain > NEARLY_FULL) held = this.holdLength;
      if (peak * gain > 1) gain = Math.max(LEAST_GAIN, 1 / peak);
      const applied = peak * gain > 1 ? 1 / peak : gain;
      left[i] *= applied;
      right[i] *= applied;
    }
    this.gain = gain;
    this.held = held;
  }
}
