import type { Samples } from '../../src/dsp/core/units.ts';
import { BLOCK, type SignalEnd } from '../../src/engine/authoring.ts';
import { logMs } from './params.ts';

/** Fades one of several signals in, and the others out, along a smooth step. */
export class Crossfader {
  /** How long a change takes. */
  length: Samples = 1;
  private readonly progress: Float64Array;
  private started = false;

  constructor(count: number) {
    this.progress = new Float64Array(count);
  }

  /** With no such input as `chosen`, it fades to silence. */
  mix(inputs: readonly { readonly samples: Float32Array }[], chosen: number, outlet: SignalEnd): void {
    // The next cable finds it at rest.
    this.started &&= outlet.connected;
    if (!outlet.connected) return;
    const { length } = this;
    const out = outlet.samples.fill(0);
    for (let k = 0; k < inputs.length; k++) {
      const step = (k === chosen ? 1 : -1) / length;
      let share = this.started ? this.progress[k] : Number(k === chosen);
      const { samples } = inputs[k];
      if (share > 0 || step > 0) {
        for (let i = 0; i < BLOCK; i++) {
          share = Math.max(0, Math.min(share + step, 1));
          out[i] += samples[i] * share * share * (3 - 2 * share);
        }
      }
      this.progress[k] = share;
    }
    this.started = true;
  }
}

export const FADE_TIME = logMs({
  min: 1,
  max: 10000,
  default: 20,
  stepped: true,
  about: 'How long a change takes.',
});
