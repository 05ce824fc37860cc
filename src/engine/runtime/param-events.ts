import type { Samples } from '../../dsp/core/units.ts';
import type { ParamChange } from '../compile/graph.ts';

export interface ParamEvent extends ParamChange {
  readonly time: Samples;
  /** How long a number takes to arrive; by default as long as any edit. */
  readonly ramp?: Samples;
}

/** The changes of parameters that are still to come, in order of time, and else in the order in which they came. */
export class ParamEvents {
  private readonly waiting: ParamEvent[] = [];

  add(event: ParamEvent): void {
    this.waiting.splice(this.waiting.findLastIndex(({ time }) => time <= event.time) + 1, 0, event);
  }

  takeBefore(time: Samples): ParamEvent | undefined {
    const { waiting } = this;
    return waiting.length > 0 && waiting[0].time < time ? waiting.shift() : undefined;
  }
}
