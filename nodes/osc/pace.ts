import type { Hertz, Samples } from '../../src/dsp/core/units.ts';
import type { NumberParam } from '../../src/engine/nodes/params.ts';
import { logHz } from '../shared/params.ts';

export const rateParam = (usual: Hertz): NumberParam =>
  logHz({ min: 1, max: 400, default: usual, about: 'The most messages a second.' });

/** Holds messages down to a mean rate, although they can leave only at a block or a frame. */
export class Pace {
  private due: Samples = Number.NEGATIVE_INFINITY;

  constructor(private readonly sampleRate: Hertz) {}

  /** Whether a message may go now. If so, it is counted. */
  allows(time: Samples, rate: Hertz): boolean {
    if (time < this.due) return false;
    const period = this.sampleRate / rate;
    this.due = (time - this.due < period ? this.due : time) + period;
    return true;
  }
}
