import type { Samples, Seconds } from '../../src/dsp/core/units.ts';
import type { Surroundings } from '../../src/engine/nodes/node.ts';

const PATIENCE: Seconds = 1;

/** Tells whether someone is looking, for a display whose work cannot wait until `view`. */
export class Attention {
  private until: Samples = -1;

  constructor(private readonly surroundings: Pick<Surroundings, 'clock' | 'sampleRate'>) {}

  get isPaid(): boolean {
    return this.surroundings.clock.now <= this.until;
  }

  /** Call it from `view`. */
  renew(): void {
    const { clock, sampleRate } = this.surroundings;
    this.until = clock.now + Math.round(PATIENCE * sampleRate);
  }
}
