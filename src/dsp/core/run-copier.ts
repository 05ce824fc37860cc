import { blockRuns, type Runs } from './runs.ts';
import type { Samples } from './units.ts';

const CHUNK: Samples = 4096;

/**
 * Copies short runs out of a long recording. A loop is slow, and a view of each run would allocate, so they go by way
 * of a buffer that is filled a chunk at a time. After the recording's end it gives silence.
 */
export class RunCopier {
  /** Each overlaps the next by the longest run. */
  private readonly chunks: Float32Array[];
  /** Room for a run, and then the chunk that is `held`. */
  private readonly buffer: Float32Array;
  private readonly runs: Runs;
  private held = -1;

  constructor(
    samples: Float32Array,
    private readonly longest: Samples,
  ) {
    this.chunks = Array.from({ length: Math.ceil(samples.length / CHUNK) }, (_, i) =>
      samples.subarray(i * CHUNK, (i + 1) * CHUNK + longest),
    );
    this.buffer = new Float32Array(CHUNK + 2 * longest);
    this.runs = blockRuns(this.buffer);
  }

  /** Writes the `count` samples from `first` on at `at`. */
  read(first: Samples, out: Float32Array, at: number, count: Samples): void {
    const { buffer, chunks, longest } = this;
    const chunk = Math.min(Math.floor(first / CHUNK), chunks.length) | 0;
    if (chunk !== this.held) {
      buffer.fill(0);
      if (chunk < chunks.length) buffer.set(chunks[chunk], longest);
      this.held = chunk;
    }
    const start = longest + (first & (CHUNK - 1));
    buffer.copyWithin(0, start, start + count);
    out.set(this.runs.first(count), at);
  }
}
