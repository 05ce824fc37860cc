import { Cell } from '../core/unboxed.ts';
import { type Hertz, lerp, type Samples, type Seconds, type Semitones } from '../core/units.ts';
import { type LpcFrame, MAX_POLES, stepOf } from '../frames/lpc.ts';
import { MOST_CONVERTED } from '../resample/polyphase.ts';
import { ConvertedQueue, RateConverter } from '../resample/rate-converter.ts';
import { EXCITATION_LEVEL } from './excitation.ts';
import { Leveller, LOOKAHEAD } from './leveller.ts';
import { findWhiteGain, newPolynomial, toPolynomial } from './reflections.ts';
import { Warp } from './warp.ts';
import { WarpedFilter } from './warped-filter.ts';

/** What sets the level: the frames, scaled by the input; the input alone; or nothing, for the bare filter. */
export type LevelMode = 'frames' | 'input' | 'raw';

// What glides from frame to frame: the reflection coefficients, and then these.
const LEVEL = MAX_POLES;
const LOG_GAIN = MAX_POLES + 1;
const SHIFT = MAX_POLES + 2;

const white = new Cell();

/** Runs a signal through a stream of warped frames, at the frames' own sample rate. */
export class FrameFilter {
  /** How far to move the formants, besides what the frames ask for. */
  warp: Semitones = 0;
  mode: LevelMode = 'frames';
  readonly delay: Seconds;
  private readonly step: number;
  /** If the signal takes about a step to come down to this rate, its level waits one too. */
  private readonly levelWaits: boolean;
  private readonly down: RateConverter;
  private readonly up: ConvertedQueue;
  private readonly leveller: Leveller;
  private readonly filter = new WarpedFilter();
  private readonly whole = new Warp();
  private readonly b = newPolynomial();
  private readonly now = new Float64Array(SHIFT + 1);
  private readonly target = new Float64Array(SHIFT + 1);
  private readonly pending = new Float32Array(MOST_CONVERTED);
  private readonly filtered: Float64Array;
  private pendingCount = 0;
  private poles = 0;
  /** Samples until the target is reached, from the start of the next step. */
  private toGo = 0;

  /** The delay is padded out to `leastDelay`. */
  constructor(
    readonly rate: Hertz,
    private readonly hostRate: Hertz,
    leastDelay: Seconds = 0,
  ) {
    this.step = stepOf(rate);
    this.down = new RateConverter(hostRate, rate);
    this.up = new ConvertedQueue(rate, hostRate, (this.step + 2) / rate + 2 / hostRate);
    this.leveller = new Leveller(this.step);
    this.filtered = new Float64Array(this.step);
    const needed = this.down.delay + (LOOKAHEAD * this.step) / rate + this.up.delay;
    const padding = Math.max(0, Math.round(leastDelay * hostRate) - Math.round(needed * hostRate));
    this.up.count += padding;
    this.delay = needed + padding / hostRate;
    this.levelWaits = this.down.delay * rate > this.step / 2;
  }

  /** `span` is in samples of the host, as is that of `fadeOut`. */
  glideTo(frame: Readonly<LpcFrame>, span: Samples): void {
    const { now, target } = this;
    const sounded = this.poles > 0;
    // A silent frame says nothing about the filter, so the last one rings out.
    if (frame.level > 0) {
      this.poles = Math.max(this.poles, frame.poles);
      target.set(frame.reflections);
      findWhiteGain(frame.reflections, frame.poles, white);
      target[LOG_GAIN] = Math.log(frame.residual / white.value + 1e-9);
      target[SHIFT] = frame.shift;
      if (!sounded) now.set(target);
      if (!sounded) now[LEVEL] = 0;
    }
    target[LEVEL] = frame.level;
    this.toGo = (span * this.rate) / this.hostRate + this.pendingCount;
  }

  fadeOut(span: Samples): void {
    this.target[LEVEL] = 0;
    this.toGo = (span * this.rate) / this.hostRate;
  }

  process(input: Float32Array, output: Float32Array, from: number, to: number): void {
    const { pending, step } = this;
    const count = this.pendingCount + this.down.convert(input, from, to, pending, this.pendingCount);
    let done = 0;
    for (; done + step <= count; done += step) this.runStep(done);
    this.up.push(pending, done);
    this.up.take(output, from, to);
    for (let i = done; i < count; i++) pending[i - done] = pending[i];
    this.pendingCount = count - done;
  }

  /** Replaces a step of the pending input with output. */
  private runStep(at: number): void {
    const { now, target, step, poles, mode, b, pending, filtered, filter, whole } = this;
    const share = step / Math.max(step, this.toGo);
    this.toGo = Math.max(0, this.toGo - step);
    for (let i = 0; i < poles; i++) now[i] = lerp(now[i], target[i], share);
    for (let i = LEVEL; i <= SHIFT; i++) now[i] = lerp(now[i], target[i], share);

    toPolynomial(now, poles, b);
    findWhiteGain(now, poles, white);
    // This brings the level near enough that the leveller has only slow changes to follow.
    filter.gain = mode === 'raw' ? 1 : Math.exp(now[LOG_GAIN]) * white.value;
    whole.interval = this.warp + now[SHIFT];
    whole.update();
    filter.d = whole.d;
    filter.tune(b, poles, step);
    for (let i = 0; i < step; i++) filtered[i] = pending[at + i];
    filter.run(filtered);

    const scale = mode === 'frames' ? now[LEVEL] / EXCITATION_LEVEL : 1;
    if (!this.levelWaits) this.leveller.scale = scale;
    this.leveller.process(pending, at, filtered, mode !== 'raw');
    this.leveller.scale = scale;
  }
}
