import type { Decibels } from '../core/units.ts';
import type { Cwm } from '../cwm/cwm.ts';
import type { Body } from './body.ts';

export const MAX_HARMONICS = 200;

/** An instrument's timbre, as a function of how it is played. Levels are relative to the loudness. */
export interface TimbreModel {
  readonly kind: 'model';
  /** How many past points `levels` takes as inputs. */
  readonly history: number;
  /** The resonances that stay put when the pitch moves. The thesis's plain model has none. */
  readonly body?: Body;
  /** Gives each harmonic's level in dB, less the body's. */
  readonly levels: Cwm;
  /** Gives each harmonic's distance from its multiple of the pitch. */
  readonly cents: Cwm;
  /** Give the noise envelope's terms, beside a note and where there is none. */
  readonly noise?: Cwm;
  readonly unpitched?: Cwm;
  /** The noise beside a note is never played louder than this, which it hardly passed in training. */
  readonly mostNoise: Decibels;
  /** From pitch alone, gives the usual loudness, brightness and noisiness, in the units of the inputs. */
  readonly usual: Cwm;
  /** How far those three stray from the usual. */
  readonly deviations: readonly number[];
  readonly report: Report;
}

/** What a model was trained on, and how well it does on frames that were kept from it. */
export interface Report {
  readonly frames: number;
  readonly notes: number;
  readonly unseenNotes?: Decibels;
  readonly unseenMoments?: Decibels;
}
