import { Analyzer } from '../analysis/analyzer.ts';
import { DEFAULT_SETTINGS } from '../analysis/settings.ts';
import { History } from '../core/history.ts';
import type { Hertz, Samples, Seconds } from '../core/units.ts';
import { silentLpc } from '../frames/lpc.ts';
import { MOST_CONVERTED } from '../resample/polyphase.ts';
import { RateConverter } from '../resample/rate-converter.ts';
import {
  analyseFrame,
  HIGHEST_PITCH,
  hopOf,
  type LpcSettings,
  MOST_REACH,
  rateOf,
  reachOf,
} from './frame-analyser.ts';

/** More than the longest frame and the pitch tracker's window together. */
const MEMORY: Seconds = 0.2;

/** Fits frames to a stream. Any of the settings but the band may change as it runs. */
export class LiveAnalysis {
  readonly frame = silentLpc();
  /** The samples that `frame` was fitted to, with its centre at `reachOf(settings)`. */
  readonly stretch = new Float32Array(2 * MOST_REACH + 1);
  private readonly rate: Hertz;
  private readonly converter: RateConverter;
  private readonly converted = new Float32Array(MOST_CONVERTED);
  private readonly heard: History;
  private readonly inBand: History;
  private readonly tracker: Analyzer;

  constructor(
    private readonly settings: LpcSettings,
    private readonly hostRate: Hertz,
  ) {
    this.rate = rateOf(settings);
    this.converter = new RateConverter(hostRate, this.rate);
    this.heard = new History(Math.ceil(MEMORY * hostRate));
    this.inBand = new History(Math.ceil(MEMORY * this.rate));
    this.tracker = new Analyzer(hostRate, { ...DEFAULT_SETTINGS, highest: HIGHEST_PITCH });
  }

  /** In the host's samples. */
  get hop(): Samples {
    return Math.round((hopOf(this.settings) * this.hostRate) / this.rate);
  }

  /** How far the centre of a frame lies behind the newest sample, in the host's samples. */
  get lag(): Samples {
    const needed = (reachOf(this.settings) + 2) / this.rate + this.converter.delay;
    return Math.max(this.tracker.frame.length / 2, Math.ceil(needed * this.hostRate));
  }

  push(samples: Float32Array, from: number, to: number): void {
    this.heard.pushAll(samples, from, to);
    this.inBand.pushAll(this.converted, 0, this.converter.convert(samples, from, to, this.converted, 0));
  }

  analyse(): void {
    const { tracker, heard, inBand, stretch, lag } = this;
    const { frame: window } = tracker;
    for (let i = 0; i < window.length; i++) window[i] = heard.ago(lag + window.length / 2 - 1 - i);
    tracker.findPitch(this.hop);
    this.frame.pitch = tracker.features.pitch;

    const reach = reachOf(this.settings);
    const centre = Math.round((lag / this.hostRate - this.converter.delay) * this.rate) - 1;
    for (let i = 0; i <= 2 * reach; i++) stretch[i] = inBand.ago(centre + reach - i);
    analyseFrame(stretch, reach, this.settings, this.frame);
  }
}
