import { History } from '../../src/dsp/core/history.ts';
import type { Hertz, Seconds } from '../../src/dsp/core/units.ts';
import { BLOCK, type Plot } from '../../src/engine/authoring.ts';
import { axisOf, overLast } from './plotting.ts';

const SHOWN: Seconds = 4;
const POINTS = 300;

export const TRACE = overLast(SHOWN, 'Recent values', axisOf('Value'));

/** The last few seconds of a number. */
export class Trace {
  private readonly history = new History(POINTS, Number.NaN);
  private readonly pointsPerBlock: number;
  private owed = 1;

  constructor(sampleRate: Hertz) {
    this.pointsPerBlock = (POINTS * BLOCK) / (SHOWN * sampleRate);
  }

  /** Call it once a block. It is this short so that it is always inlined, and the reading is not boxed. */
  add(reading: number): void {
    this.history.next = reading;
    this.advance();
  }

  /** Without two ends that differ, the axis follows the values. */
  plot(low = 0, high = 0): Plot {
    const range = [Math.min(low, high), Math.max(low, high)] as const;
    return {
      ...(low !== high && { y: { ...TRACE.y, range } }),
      layers: [{ mark: 'line', name: 'Value', y: this.history.latest().slice() }],
    };
  }

  private advance(): void {
    for (this.owed += this.pointsPerBlock; this.owed >= 1; this.owed--) this.history.advance();
  }
}
