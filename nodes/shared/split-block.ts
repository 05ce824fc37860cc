import type { Samples } from '../../src/dsp/core/units.ts';
import { BLOCK, type StreamIn, type Timed } from '../../src/engine/authoring.ts';

/** Runs a block in pieces, and takes each of an inlet's events or frames on its own sample between them. */
export function splitBlock<T>(
  inlet: StreamIn<T>,
  clock: { readonly now: Samples },
  run: (from: Samples, to: Samples) => void,
  take: (item: Readonly<T & Timed>) => void,
): void {
  let done = 0;
  for (let i = 0; i < inlet.count; i++) {
    const item = inlet.at(i);
    const offset = (item.time - clock.now) | 0;
    if (offset > done) run(done, offset);
    done = offset;
    take(item);
  }
  run(done, BLOCK);
}
