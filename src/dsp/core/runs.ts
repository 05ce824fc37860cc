import { BLOCK } from './units.ts';

/** Views of the start of an array, each made once. `set` copies far faster than a loop, but `subarray` allocates. */
export class Runs {
  private readonly views: Float32Array[] = [];

  constructor(readonly samples: Float32Array) {}

  first(length: number): Float32Array {
    this.views[length] ??= this.samples.subarray(0, length);
    return this.views[length];
  }
}

/** With the view of every length up to a block made now, so that none is made while playing. */
export function blockRuns(samples: Float32Array): Runs {
  const runs = new Runs(samples);
  for (let length = 0; length <= BLOCK; length++) runs.first(length);
  return runs;
}
