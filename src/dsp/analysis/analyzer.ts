import { SpanTimer } from '../core/span-timer.ts';
import type { Hertz, Samples } from '../core/units.ts';
import { type Features, silentFeatures } from '../frames/features.ts';
import { type NoiseEnvelope, silentNoise } from '../frames/noise.ts';
import { noPartials, type Partials } from '../frames/partials.ts';
import { BandMeter, measureNoisiness } from './bark.ts';
import { BRIGHTNESS_TOP, measureBrightness } from './brightness.ts';
import { Harmonics } from './harmonics.ts';
import { InputFrame } from './input-frame.ts';
import { measureLoudness } from './loudness.ts';
import { NoiseFit } from './noise-fit.ts';
import { Onsets } from './onsets.ts';
import { Periodicity } from './periodicity.ts';
import { PitchFollower } from './pitch-follower.ts';
import { type AnalysisSettings, frameLength } from './settings.ts';
import { Spectrum } from './spectrum.ts';

/** A larger step between frames is a new note, not a glide. */
const LARGEST_GLIDE_STEP = 0.06;
/** The purity at which the short window's pitch is trusted alone. */
const PURE = 0.93;
/** The window is cut again if the pitch proves to be off by more than this share: about one cent. */
const CLOSE_ENOUGH = 0.0006;

/** The parts whose size depends on the settings. */
function workbench(sampleRate: Hertz, settings: Readonly<AnalysisSettings>) {
  const length = frameLength(sampleRate, settings);
  const frame = new InputFrame(length);
  const spectrum = new Spectrum(sampleRate, frame, settings);
  const harmonics = new Harmonics(spectrum);
  const highest = Math.min(Math.max(settings.highest, settings.lowest), sampleRate / 3);
  return {
    frame,
    periodicity: new Periodicity(sampleRate, length, settings.lowest, highest),
    spectrum,
    harmonics,
    noiseFit: new NoiseFit(spectrum, harmonics),
  };
}

/**
 * The analysis of Jehan 2001, sections 2.1 and 2.3, one frame at a time. Fill `frame`, and call `findPitch` or
 * `ignorePitch`; then `findFeatures`, and after that `findPartials` and `findNoise`, as far as they are wanted.
 * The steps share one kernel, so no other analyser may run between the first of them and `findFeatures`.
 * Every result describes the middle of the frame, and is overwritten by the next.
 */
export class Analyzer {
  readonly features: Features = silentFeatures();
  readonly partials: Partials = noPartials();
  readonly noise: NoiseEnvelope = silentNoise();
  readonly settings: AnalysisSettings;
  private bench: ReturnType<typeof workbench>;
  private readonly bandMeter = new BandMeter();
  private readonly follower = new PitchFollower();
  private readonly onsets = new Onsets();
  private readonly timer: SpanTimer;
  private hop: Samples = 0;
  /** The pitch's relative rise per second. */
  private glide = 0;

  constructor(
    private readonly sampleRate: Hertz,
    settings: Readonly<AnalysisSettings>,
  ) {
    this.settings = { ...settings };
    this.timer = new SpanTimer(sampleRate);
    this.bench = workbench(sampleRate, settings);
  }

  get frame(): Float32Array {
    return this.bench.frame.samples;
  }

  /** The power in each Bark band. */
  get bands(): Float32Array {
    return this.bandMeter.bands;
  }

  get spectrum(): Spectrum {
    return this.bench.spectrum;
  }

  /** The spectrum that the noise envelope was fitted to. */
  get noiseLevels(): Float32Array {
    return this.bench.noiseFit.levels;
  }

  /** How periodic the frame is, from 0 to 1. */
  get confidence(): number {
    return this.follower.confidence;
  }

  /** Keeps hold of the note being played. It allocates, and replaces `frame`, only if a size or range is new. */
  configure(next: Readonly<AnalysisSettings>): void {
    const now = this.settings;
    const sameRange = next.lowest === now.lowest && next.highest === now.highest;
    const sameWindow = next.window === now.window && next.size === now.size && next.fftSize === now.fftSize;
    if (!sameRange || !sameWindow) {
      this.bench = workbench(this.sampleRate, next);
      Object.assign(now, next);
    }
    now.partials = next.partials;
    now.noiseOrder = next.noiseOrder;
    now.weighting = next.weighting;
  }

  /** `hop` is how far the frame has moved since the last. */
  findPitch(hop: Samples): void {
    const { frame, periodicity, spectrum } = this.bench;
    const { features, follower } = this;
    const { aim } = spectrum;
    const elapsed = this.timer.secondsOf(hop);
    this.hop = hop;
    frame.place();
    periodicity.measure(frame);
    follower.follow(periodicity, elapsed);
    const before = features.pitch;
    const { glide } = this;
    this.glide = 0;
    features.pitch = follower.pitch === 0 ? 0 : before;
    // A fast glide or an attack blurs the long window, so in a doubt the short one has its say.
    const doubtful = follower.held || follower.pitch === 0;
    const guess = doubtful ? features.pitch * (1 + glide * elapsed) || follower.proposed : follower.pitch;
    aim.pitch = guess;
    aim.glide = guess && glide;
    spectrum.fit();
    if (guess === 0) return;
    spectrum.refine();
    const pitch = spectrum.finePitch;
    if (doubtful && spectrum.purity < PURE) {
      aim.pitch = features.pitch;
      aim.glide = 0;
      spectrum.fit();
      return;
    }
    features.pitch = pitch;
    if (doubtful) follower.bearOut(features);
    const step = 1 - before / pitch;
    if (Math.abs(step) < LARGEST_GLIDE_STEP) this.glide = step / elapsed;
    if (Math.abs(this.glide - glide) * elapsed + Math.abs(pitch / guess - 1) > CLOSE_ENOUGH) {
      aim.pitch = pitch;
      aim.glide = this.glide;
      spectrum.fit();
    }
  }

  /** Saves the search for a pitch, where only loudness and bands are wanted. */
  ignorePitch(hop: Samples): void {
    this.hop = hop;
    this.features.pitch = 0;
    this.spectrum.aim.pitch = this.spectrum.aim.glide = 0;
    this.bench.frame.place();
    this.spectrum.fit();
  }

  findFeatures(): void {
    const { spectrum, harmonics } = this.bench;
    const { features, bands, settings } = this;
    const elapsed = this.timer.secondsOf(this.hop);
    spectrum.transform();
    harmonics.begin(elapsed);
    if (features.pitch > 0) harmonics.measure(Math.ceil(BRIGHTNESS_TOP / features.pitch) | 0);
    this.bandMeter.measure(spectrum);
    measureLoudness(spectrum, settings.weighting, features);
    measureBrightness(spectrum, harmonics, features);
    measureNoisiness(bands, features);
    features.onset = this.onsets.detect(bands, features, elapsed);
  }

  findPartials(): void {
    this.bench.harmonics.measure(this.settings.partials);
    this.bench.harmonics.write(this.features, this.settings.partials, this.partials);
  }

  findNoise(): void {
    this.bench.harmonics.measure(this.settings.partials);
    this.bench.noiseFit.fit(this.settings.partials, this.settings.noiseOrder, this.noise);
  }
}
