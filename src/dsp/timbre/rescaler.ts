import type { Decibels, Seconds } from '../core/units.ts';
import { Predictor } from '../cwm/predictor.ts';
import type { Features } from '../frames/features.ts';
import { PERCEPTUAL_INPUTS, writePerceptual } from './inputs.ts';
import type { TimbreModel } from './model.ts';

/** Loudness in dB, brightness in octaves, and noisiness. */
const FEATURES = 3;
/** What a source is assumed to do before it has been heard: how far each strays, and its slope per semitone. */
const FIRST_DEVIATION = [5, 0.25, 0.08];
const FIRST_SLOPE = [0, 1 / 24, 0];
/** The assumptions count as this much listening, and as this spread of pitch in semitones, squared. */
const FIRST_WEIGHT: Seconds = 0.5;
const FIRST_PITCH_VARIANCE = 9;
/** A steady source must not have its smallest wobble blown up to the model's whole range. */
const MOST_STRETCH = 1.5;
/** In the model's deviations. Softer playing is left free to go lower, since notes do die away. */
const REACH = 2;
/** Frames this far under the usual loudness are tails and gaps, and say little about the playing. */
const TAIL: Decibels = 10;

export interface RescaleSettings {
  /** What was heard more than about this long ago is forgotten. */
  readonly memory: Seconds;
  readonly amount: number;
  /** Added to loudness and brightness, in the model's deviations. */
  readonly effort: number;
}

/**
 * Moves features into the range that a model was trained on (Jehan 2001, section 3.2). A live source's range
 * is not known ahead, so it is learnt while listening. Both ranges are taken pitch by pitch: a flute's usual
 * brightness on a high note is out of all reach on a low one.
 */
export class Rescaler {
  private readonly usual: Predictor;
  private readonly deviations: Float64Array;
  private readonly perceptual = new Float64Array(PERCEPTUAL_INPUTS);
  private readonly now = new Float64Array(FEATURES);
  private readonly means = new Float64Array(FEATURES);
  private readonly variances = new Float64Array(FEATURES);
  private readonly covariances = new Float64Array(FEATURES);
  private readonly departures = new Float64Array(FEATURES);
  private meanKey = 0;
  private keyVariance = 0;
  private heard: Seconds = 0;

  constructor(model: TimbreModel) {
    this.usual = new Predictor(model.usual);
    this.deviations = Float64Array.from(model.deviations);
  }

  /** Changes a frame that lasts `span`. */
  rescale(features: Features, span: Seconds, settings: RescaleSettings): void {
    if (features.pitch <= 0) return;
    const { amount, effort } = settings;
    const { now, perceptual, departures } = this;
    writePerceptual(features, perceptual);
    now[0] = perceptual[1];
    now[1] = perceptual[2];
    now[2] = features.noisiness;
    this.listen(span, settings);
    this.findDepartures();
    const usual = this.usual.predictFrom(perceptual);
    for (let i = 0; i < FEATURES; i++) {
      const push = i < 2 ? effort * this.deviations[i] : 0;
      now[i] += (usual[i] + push + departures[i] - now[i]) * amount;
    }
    features.gain += features.loudness - now[0];
    features.loudness = now[0];
    features.brightness = Math.exp(Math.LN2 * now[1]);
    features.noisiness = Math.max(0, Math.min(now[2], 1));
  }

  private listen(span: Seconds, { memory }: RescaleSettings): void {
    const { now, means, variances, covariances } = this;
    const rise = this.heard > 0 ? now[0] - means[0] : 0;
    // Far louder sound than before shows that what came before was no playing at all.
    if (rise > 2 * TAIL) this.heard *= 0.5;
    const belief = rise < -TAIL ? Math.max(0.05, 10 ** ((rise + TAIL) / 10)) : 1;
    const weight = Math.max(span, 1e-4) * belief;
    this.heard = Math.min(this.heard + weight, Math.max(memory, weight));
    const share = weight / this.heard;
    const keyStep = this.perceptual[0] - this.meanKey;
    this.meanKey += share * keyStep;
    this.keyVariance = (1 - share) * (this.keyVariance + share * keyStep * keyStep) + 1e-12;
    for (let i = 0; i < FEATURES; i++) {
      const step = now[i] - means[i];
      means[i] += share * step;
      variances[i] = (1 - share) * (variances[i] + share * step * step) + 1e-12;
      covariances[i] = (1 - share) * (covariances[i] + share * step * keyStep) + 1e-12;
    }
  }

  /** How far each feature is from the source's usual at this pitch, in the model's measure. */
  private findDepartures(): void {
    for (let i = 0; i < FEATURES; i++) {
      const covariance = this.covariances[i];
      const slope =
        (covariance + FIRST_SLOPE[i] * FIRST_PITCH_VARIANCE) / (this.keyVariance + FIRST_PITCH_VARIANCE);
      const left = Math.max(0, this.variances[i] - slope * (2 * covariance - slope * this.keyVariance));
      const assumed = FIRST_WEIGHT / (FIRST_WEIGHT + this.heard);
      const deviation = Math.sqrt(left + (FIRST_DEVIATION[i] * FIRST_DEVIATION[i] - left) * assumed);
      const wanted = this.deviations[i] + 1e-9;
      const offset = this.now[i] - this.means[i] - slope * (this.perceptual[0] - this.meanKey);
      const stretched = offset * Math.min(MOST_STRETCH, wanted / deviation);
      this.departures[i] =
        i === 0 && stretched < 0 ? stretched : REACH * wanted * Math.tanh(stretched / (REACH * wanted));
    }
  }
}
