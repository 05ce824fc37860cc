import type { Samples } from '../../src/dsp/core/units.ts';
import type { StreamIn } from '../../src/engine/authoring.ts';

/** Finds the triggers of an inlet, sample by sample. */
export class TriggerReader {
  private next = 0;

  constructor(
    private readonly inlet: StreamIn<object>,
    private readonly clock: { readonly now: Samples },
  ) {}

  /** Whether a trigger falls on this sample of the block. Ask for each, from 0. */
  at(index: number): boolean {
    const { inlet } = this;
    const first = index === 0 ? 0 : this.next;
    let next = first;
    while (next < inlet.count && inlet.at(next).time <= this.clock.now + index) next++;
    this.next = next;
    return next > first;
  }
}
