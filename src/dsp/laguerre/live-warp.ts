// Warping that keeps time. It is not in the paper: warped frames cannot be overlapped and added, as each hop
// would miss a phase of (θ(ω) − ω)·hop. Instead each spectral peak is moved whole, and its phase is carried on.

import { sineOfTurns } from '../core/sine.ts';
import { totalOf } from '../core/statistics.ts';
import { type Samples, TAU } from '../core/units.ts';
import { fastFft } from '../fft/fft.ts';
import type { RealFft } from '../fft/real-fft.ts';
import { sampleWindow, sine } from '../fft/windows.ts';
import { PeakFrequencies } from './peak-frequencies.ts';
import { Regions } from './regions.ts';

const OVERLAP = 4;
/** The sum of the squares of sin³ over the frames that overlap at any sample. */
const OVERLAP_GAIN = 1.25;
/** Cycles per hop by which phases return to the input's once b is 0. */
const HOMING = 0.1 / TAU;

export class LiveWarp {
  /** It may change at any time, and is read at each frame. */
  b = 0;
  /** How much is done with each frame. Its input is kept in any case. */
  work: 'sound' | 'peaks' | 'none' = 'sound';
  readonly hop: Samples;
  /** The peaks of the newest frame. */
  readonly peaks: PeakFrequencies;
  private readonly fft: RealFft;
  private readonly regions: Regions;
  private readonly window: Float32Array;
  /** Rings of one window, read and written at `head`. */
  private readonly input: Float32Array;
  private readonly output: Float32Array;
  private readonly frame: Float32Array;
  private readonly warped: Float32Array;
  /** By bin, for the region that last held it: its turn of phase in cycles, carried on by half a hop. */
  private turns: Float32Array;
  private nextTurns: Float32Array;
  private head = 0;
  private untilFrame: Samples;

  /** The output is `size` samples late. `stagger`, from 0 to 1, chooses where in the hop the frames fall. */
  constructor(
    readonly size: Samples,
    stagger = 0,
  ) {
    this.hop = size / OVERLAP;
    this.untilFrame = this.hop - Math.floor(stagger * this.hop);
    // Frames are padded twofold, so that a spectrum is smooth enough to move by a fraction of a bin.
    this.fft = fastFft(2 * size);
    this.regions = new Regions(size + 1);
    // Cutting between peaks cuts their skirts. Those of sin³ fall faster than Hann's, for about 7 dB fewer artefacts.
    this.window = Float32Array.from(sampleWindow((x) => sine(x) ** 3 / Math.sqrt(OVERLAP_GAIN), size));
    this.peaks = new PeakFrequencies(this.regions, this.hop, totalOf(this.window));
    this.input = new Float32Array(size);
    this.output = new Float32Array(size);
    this.frame = new Float32Array(2 * size);
    this.warped = new Float32Array(2 * size);
    this.turns = new Float32Array(size + 1);
    this.nextTurns = new Float32Array(size + 1);
  }

  process(from: Float32Array, to: Float32Array): void {
    const { input, output, size } = this;
    for (let done = 0; done < from.length; ) {
      const end = Math.min(from.length, done + this.untilFrame);
      let { head } = this;
      this.untilFrame -= end - done;
      for (; done < end; done++, head = (head + 1) & (size - 1)) {
        input[head] = from[done];
        to[done] = output[head];
        output[head] = 0;
      }
      this.head = head;
      if (this.untilFrame > 0) continue;
      this.untilFrame = this.hop;
      if (this.work !== 'none') this.analyse();
      if (this.work !== 'sound' || this.peaks.count === 0) {
        this.turns.fill(0);
        continue;
      }
      this.planMoves();
      this.synthesise();
    }
  }

  private analyse(): void {
    const { input, frame, window, size, head, regions } = this;
    const half = size >> 1;
    // The frame's middle goes first, so that a steady partial has one phase across its peak.
    for (let i = 0; i < half; i++) {
      frame[3 * half + i] = input[(head + i) & (size - 1)] * window[i];
      frame[i] = input[(head + half + i) & (size - 1)] * window[half + i];
    }
    this.fft.forward(frame, regions.real, regions.imaginary);
    this.peaks.measure();
  }

  private planMoves(): void {
    const { turns, nextTurns, hop, size, b } = this;
    const { count, angles } = this.peaks;
    const { peaks, edges, moves } = this.regions;
    const ratio = (1 + b) / (1 - b);
    for (let peak = 0; peak < count; peak++) {
      const bin = peaks[peak];
      // The map holds both ends still, and what lies there has no phase to turn.
      const isFixed = bin === 0 || bin === size;
      const shift = isFixed || b === 0 ? 0 : 2 * Math.atan(ratio * Math.tan(angles[peak] / 2)) - angles[peak];
      const halfHop = (shift * hop) / (2 * TAU);
      let turn = isFixed ? 0 : turns[bin] + halfHop;
      turn -= Math.floor(turn + 0.5);
      if (b === 0) turn -= Math.max(-HOMING, Math.min(turn, HOMING));
      const bins = (shift * size) / Math.PI;
      moves[4 * peak] = Math.floor(bins);
      moves[4 * peak + 1] = bins - Math.floor(bins);
      moves[4 * peak + 2] = sineOfTurns(turn + 0.25);
      moves[4 * peak + 3] = sineOfTurns(turn);
      const carried = turn + halfHop - Math.floor(turn + halfHop + 0.5);
      for (let k = edges[peak], end = edges[peak + 1]; k < end; k++) nextTurns[k] = carried;
    }
    this.turns = nextTurns;
    this.nextTurns = turns;
  }

  private synthesise(): void {
    const { output, warped, window, size, head, regions } = this;
    const half = size >> 1;
    regions.move(this.peaks.count);
    this.fft.inverse(regions.movedReal, regions.movedImaginary, warped);
    for (let i = 0; i < half; i++) {
      output[(head + i) & (size - 1)] += warped[3 * half + i] * window[i];
      output[(head + half + i) & (size - 1)] += warped[i] * window[half + i];
    }
  }
}
