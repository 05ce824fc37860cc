import { type Decibels, dbToGain, NEPERS_PER_DECIBEL, SILENCE } from '../core/units.ts';
import { Predictor } from '../cwm/predictor.ts';
import type { Features } from '../frames/features.ts';
import { NOISE_AXIS_TOP, type NoiseEnvelope } from '../frames/noise.ts';
import { type Partials, setPartialCount } from '../frames/partials.ts';
import { NoiseGrid } from '../synthesis/noise-grid.ts';
import { BodyReader } from './body.ts';
import { HarmonicShaper } from './harmonic-shaper.ts';
import { type Moment, TimbreInputs } from './inputs.ts';
import type { TimbreModel } from './model.ts';

/** A very low note needs a huge amplitude to seem loud, so making up its loudness stops here. */
const MOST_BOOST: Decibels = 15;
const QUIETEST: Decibels = -110;
const LOUDEST: Decibels = 12;

/**
 * Plays a timbre model. The model gives only the shape of the spectrum, from inputs held inside its trained
 * range; the sounding pitch and loudness are the real ones. So it stays sane however it is played.
 */
export class Voice {
  readonly inputs: TimbreInputs;
  /** The most harmonics to give. */
  partialLimit: number;
  readonly levels: Predictor;
  private readonly cents: Predictor;
  private readonly noise: Predictor | undefined;
  private readonly unpitched: Predictor | undefined;
  private readonly body: BodyReader | undefined;
  /** As a share of the partials' power. */
  private readonly mostNoise: number;
  private readonly grid = new NoiseGrid();
  private readonly shaper: HarmonicShaper;
  private readonly harmonics: number;

  constructor(model: TimbreModel) {
    this.inputs = new TimbreInputs(model.history);
    this.harmonics = this.partialLimit = model.levels.outputCount;
    this.shaper = new HarmonicShaper(this.harmonics);
    this.levels = new Predictor(model.levels);
    this.cents = new Predictor(model.cents);
    this.noise = model.noise && new Predictor(model.noise);
    this.unpitched = model.unpitched && new Predictor(model.unpitched);
    this.mostNoise = dbToGain(2 * model.mostNoise);
    this.body = model.body && new BodyReader(model.body);
  }

  /** Fills in `partials` and `noise`. Frames must come in order of time. */
  play(features: Readonly<Features>, moment: Moment, partials: Partials, noise: NoiseEnvelope): void {
    this.inputs.follow(features, moment);
    this.sound(features, partials, noise);
  }

  /** The second half of `play`, for the frame that `inputs` last followed. */
  sound(features: Readonly<Features>, partials: Partials, noise: NoiseEnvelope): void {
    const loudness = Math.min(features.loudness + features.gain, LOUDEST);
    const { coefficients } = noise;
    coefficients.fill(0)[0] = SILENCE;
    setPartialCount(partials, 0, 'harmonic');
    partials.pitch = 0;
    if (loudness < QUIETEST) return;

    if (features.pitch > 0) this.shapePartials(features, partials);
    let power = features.pitch > 0 ? this.shaper.power : 0;
    const source = features.pitch > 0 ? this.noise : (this.unpitched ?? this.noise);
    if (source) {
      // The model of unpitched sound has every input but the pitch.
      coefficients.set(source.predictFrom(this.inputs.noise, source === this.unpitched ? 1 : 0));
      const predicted = this.grid.read(noise).power;
      const allowed = features.pitch > 0 ? Math.min(predicted, power * this.mostNoise) : predicted;
      // Not `powerToDb`: a call in a rare branch is never inlined, and boxes its numbers.
      if (allowed < predicted) coefficients[0] += Math.max(SILENCE, 10 * Math.log10(allowed / predicted));
      power += allowed;
    }
    const level = loudness + Math.min(-10 * Math.log10(power), MOST_BOOST);
    const gain = Math.exp(level * NEPERS_PER_DECIBEL);
    const { amplitudes, count } = partials;
    for (let k = 0; k < count; k++) amplitudes[k] *= gain;
    if (source) coefficients[0] += level;
  }

  private shapePartials({ pitch }: Readonly<Features>, partials: Partials): void {
    const { tone } = this.inputs;
    const { levels, cents, body } = this;
    const count = Math.min(this.harmonics, this.partialLimit, NOISE_AXIS_TOP / pitch) | 0;
    levels.wanted = cents.wanted = count;
    if (body) body.wanted = count;
    setPartialCount(partials, count, 'harmonic');
    partials.pitch = pitch;
    this.shaper.shape(levels.predictFrom(tone), body?.levelsAt(tone), cents.predictFrom(tone), partials);
  }
}
