import type { Samples } from '../core/units.ts';

/** The latest samples of a signal, taken in by the block and read out by the frame. */
export class SlidingBuffer {
  private readonly samples: Float32Array;
  private end: Samples;
  /** Room after the samples, where a frame is put together: copying from anywhere else would take a new view. */
  private readonly room: Samples;
  private view: Float32Array = new Float32Array(0);

  constructor(private readonly kept: Samples) {
    this.room = 2 * kept;
    this.samples = new Float32Array(this.room + kept);
    this.end = kept;
  }

  push(block: Float32Array): void {
    if (this.end + block.length > this.room) {
      this.samples.copyWithin(0, this.end - this.kept, this.end);
      this.end = this.kept;
    }
    this.samples.set(block, this.end);
    this.end += block.length;
  }

  /** Fills `frame` with the run that ended `age` samples ago. */
  read(frame: Float32Array, age: Samples): void {
    const { samples, room } = this;
    const start = this.end - age - frame.length;
    if (this.view.length !== frame.length) this.view = samples.subarray(room, room + frame.length);
    samples.copyWithin(room, start, start + frame.length);
    frame.set(this.view);
  }
}
