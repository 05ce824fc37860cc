import { Analyzer } from '../../src/dsp/analysis/analyzer.ts';
import { DEFAULT_SETTINGS, frameLength, LIMITS, usualWindow } from '../../src/dsp/analysis/settings.ts';
import { SlidingBuffer } from '../../src/dsp/analysis/sliding-buffer.ts';
import type { Samples, Seconds } from '../../src/dsp/core/units.ts';
import { BLOCK, type SignalEnd, type Surroundings } from '../../src/engine/authoring.ts';
import { type AnalysisParams, readSettings } from './analysis-params.ts';

/** A cable can change the range with every block, and each change rebuilds tables. */
const REBUILD_EVERY: Seconds = 0.05;
const LONGEST = { ...DEFAULT_SETTINGS, lowest: LIMITS.lowest.min, size: 8192 };

/** How many listeners each engine has made, so that they can take their frames in different blocks. */
const made = new WeakMap<Surroundings['clock'], number>();

export interface ListenerContext extends Surroundings {
  readonly inlets: { readonly in: SignalEnd };
  readonly params: AnalysisParams;
}

/** What the analysing nodes share: it cuts their input into frames for an `Analyzer`, as their settings say. */
export class Listener {
  readonly analyzer: Analyzer;
  private readonly settings = { ...DEFAULT_SETTINGS };
  private readonly recent: SlidingBuffer;
  private readonly usualSize: Samples;
  /** Samples from the start of this block to the next frame. */
  private wait: Samples;
  private offset: Samples;
  private configured: Samples = Number.NEGATIVE_INFINITY;

  /** `onFrame` is told each frame's time and span. Nothing is done while `isWanted` is false. */
  constructor(
    private readonly context: ListenerContext,
    private readonly isWanted: () => boolean,
    private readonly onFrame: (time: Samples, span: Samples) => void,
  ) {
    const { sampleRate, params, clock } = context;
    // A node with no range of pitches needs only the shortest frame.
    this.settings.lowest = LIMITS.lowest.max;
    readSettings(params, this.settings);
    this.analyzer = new Analyzer(sampleRate, this.settings);
    this.recent = new SlidingBuffer(frameLength(sampleRate, LONGEST) + BLOCK);
    this.usualSize = usualWindow(sampleRate);
    const turn = made.get(clock) ?? 0;
    made.set(clock, turn + 1);
    this.offset = params.offset;
    this.wait = (turn * BLOCK + this.offset) % this.hop;
  }

  get hop(): Samples {
    return Math.round(
      (this.analyzer.settings.size || this.usualSize) * (1 - this.context.params.overlap / 100),
    );
  }

  /** From a frame's centre to its end, and then the span over which a receiver glides to it. */
  latency(): Samples {
    return this.analyzer.frame.length / 2 + this.hop;
  }

  process(): void {
    const { inlets, params, clock, sampleRate } = this.context;
    this.recent.push(inlets.in.samples);
    // In every block: code that seldom runs is not compiled, and then boxes each number that it reads.
    readSettings(params, this.settings);
    if (clock.now - this.configured >= REBUILD_EVERY * sampleRate) {
      this.configured = clock.now;
      this.analyzer.configure(this.settings);
    }
    const { hop } = this;
    while (this.wait < BLOCK) {
      // A new offset stretches one span, so that the receiver is not left waiting.
      const span = hop + ((((params.offset - this.offset) % hop) + hop) % hop);
      this.offset = params.offset;
      if (this.isWanted()) {
        this.recent.read(this.analyzer.frame, BLOCK - this.wait);
        this.onFrame(clock.now + this.wait, span);
      }
      this.wait += span;
    }
    this.wait -= BLOCK;
  }
}
