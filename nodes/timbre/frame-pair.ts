import type { Hertz, Samples } from '../../src/dsp/core/units.ts';
import { BLOCK, type StreamIn, type StreamType, type Timed } from '../../src/engine/authoring.ts';
import { FrameWatch } from '../shared/frame-watch.ts';

/** The latest frame from one inlet, which is blank once frames stop coming. */
export class LatestFrame<T> {
  readonly frame: T;
  alive = false;
  private readonly blank: T;
  private readonly watch: FrameWatch;
  private next = 0;

  constructor(
    private readonly type: StreamType<T>,
    readonly inlet: StreamIn<T>,
    sampleRate: Hertz,
  ) {
    this.frame = type.make();
    this.blank = type.make();
    this.watch = new FrameWatch(sampleRate);
  }

  startBlock(now: Samples): void {
    this.next = 0;
    this.alive ||= this.inlet.count > 0;
    if (this.inlet.count > 0 || !this.watch.lapsed(now)) return;
    this.alive = false;
    this.type.copy(this.blank, this.frame);
  }

  catchUp(time: Samples): void {
    for (; this.next < this.inlet.count && this.inlet.at(this.next).time <= time; this.next++) {
      this.type.copy(this.inlet.at(this.next), this.frame);
      this.watch.saw(this.inlet.at(this.next));
    }
  }
}

/** Lines up two streams whose frames need not come together. The first that is alive sets the pace. */
export class FramePair<T> {
  readonly a: LatestFrame<T>;
  readonly b: LatestFrame<T>;

  constructor(type: StreamType<T>, a: StreamIn<T>, b: StreamIn<T>, sampleRate: Hertz) {
    this.a = new LatestFrame(type, a, sampleRate);
    this.b = new LatestFrame(type, b, sampleRate);
  }

  /** Calls `blend` for each of this block's frames, with both sides brought up to its time. */
  follow(now: Samples, blend: (a: T, b: T, when: Readonly<Timed>) => void): void {
    const { a, b } = this;
    a.startBlock(now);
    b.startBlock(now);
    const { inlet } = a.alive ? a : b;
    for (let i = 0; i < inlet.count; i++) {
      a.catchUp(inlet.at(i).time);
      b.catchUp(inlet.at(i).time);
      blend(a.frame, b.frame, inlet.at(i));
    }
    b.catchUp(now + BLOCK);
  }
}
