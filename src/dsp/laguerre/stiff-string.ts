// One playable string: a waveguide with a hammer and a damper.
import { unboxed } from '../core/unboxed.ts';
import { clamp, type Hertz, type Samples, type Seconds, TAU } from '../core/units.ts';
import { sectionsFor, struckWave, Waveguide } from './waveguide.ts';

export interface StringSettings {
  /** From 0 to 1. */
  readonly stiffness: number;
  /** The time in which the fundamental falls 60 dB, with the key down and up. */
  readonly decay: Seconds;
  readonly release: Seconds;
  /** From 0 to 1. */
  readonly damping: number;
  readonly hardness: number;
  /** Where it is struck, as a share of its length. */
  readonly position: number;
}

export const LOWEST_PITCH: Hertz = 16;
/** As a share of the sample rate. */
export const HIGHEST_PITCH = 0.45;
const NEPERS_IN_60_DB = Math.log(1000);
/** At full damping a partial here dies twice as fast as the fundamental of a low note. */
const DAMPED_FROM: Hertz = 500;
/** The fundamental's loss never comes wholly from the low-pass filter, or an offset would never die. */
const LARGEST_FILTER_SHARE = 0.8;
/** The bandwidth of the softest blow and of the hardest. */
const SOFT: Hertz = 150;
const HARD: Hertz = 15000;
const LOUDEST_RMS = 0.12;
/** A string that has fallen by 100 dB is stopped. */
const INAUDIBLE = 1e-5;
const CUT_SHORT: Seconds = 0.02;

/** B, spread so that the piano's range, 1e-4 to 1e-3, gets a good part of the control. */
export const inharmonicityAt = (stiffness: number): number => 0.05 * stiffness ** 4;

export class StiffString {
  /** What is left of the fundamental since the blow; 0 once the string is still. */
  life = 0;
  /** Set it at any time to bend the note. */
  pitch: Hertz = 0;
  readonly guide: Waveguide;
  private readonly wave: Float64Array;
  private readonly motion: Float32Array;
  /** The damper's gain. Put in the loop, it would cut a step into a wave that takes long to come round. */
  private gain = 0;
  private readonly tuned = unboxed({ pitch: 0, decay: 0, damping: 0 });

  constructor(
    private readonly sampleRate: Hertz,
    private readonly settings: StringSettings,
    longestRun: Samples,
  ) {
    const mostSections = sectionsFor((TAU * LOWEST_PITCH) / sampleRate, 0);
    this.guide = new Waveguide(mostSections, longestRun);
    this.wave = new Float64Array(mostSections);
    this.motion = new Float32Array(longestRun);
  }

  /** A pitch that the string cannot reach stays silent. */
  strike(pitch: Hertz, velocity: number): void {
    const { guide, wave, settings, sampleRate } = this;
    this.life = 0;
    if (pitch < LOWEST_PITCH || pitch > HIGHEST_PITCH * sampleRate || velocity < INAUDIBLE) return;
    guide.sections = sectionsFor((TAU * pitch) / sampleRate, inharmonicityAt(settings.stiffness));
    this.pitch = pitch;
    this.tune();
    const bandwidth = SOFT * (HARD / SOFT) ** (settings.hardness * (0.5 + velocity / 2));
    const rho = clamp(Math.exp(-pitch / bandwidth), 0.01, 1 - 2 / guide.sections);
    struckWave(wave, guide.sections, settings.position, rho, LOUDEST_RMS * velocity);
    guide.shape(wave);
    this.life = 1;
    this.gain = 1;
  }

  private tune(): void {
    const { settings, sampleRate, tuned } = this;
    tuned.pitch = this.pitch;
    tuned.decay = settings.decay;
    tuned.damping = settings.damping;
    const pitch = clamp(this.pitch, LOWEST_PITCH / 2, HIGHEST_PITCH * sampleRate);
    const excess = settings.damping * (pitch / DAMPED_FROM) ** 2;
    this.guide.tune(
      (TAU * pitch) / sampleRate,
      NEPERS_IN_60_DB / (settings.decay * sampleRate),
      Math.min(LARGEST_FILTER_SHARE, excess / (1 + excess)),
    );
  }

  /** Adds to the samples from `from` up to `to`. A `displaced` string is making way for a new note. */
  add(out: Float32Array, from: Samples, to: Samples, state: 'held' | 'released' | 'displaced'): void {
    const { motion, settings, sampleRate, tuned } = this;
    if (this.life === 0) return;
    if (this.pitch !== tuned.pitch || settings.decay !== tuned.decay || settings.damping !== tuned.damping)
      this.tune();
    const fade = state === 'displaced' ? CUT_SHORT : settings.release;
    const fall = state === 'held' ? 1 : Math.exp(-NEPERS_IN_60_DB / (fade * sampleRate));
    this.guide.render(motion, from, to);
    let { gain } = this;
    for (let i = from; i < to; i++, gain *= fall) out[i] += gain * motion[i];
    this.gain = gain;
    this.life *= Math.exp((-NEPERS_IN_60_DB * (to - from)) / (settings.decay * sampleRate));
    if (this.life * gain < INAUDIBLE) this.life = 0;
  }

  /** Lets so many samples pass unheard. The wave stands still, and only fades. */
  skip(length: Samples, state: 'held' | 'released'): void {
    const { decay, release } = this.settings;
    const damper = state === 'held' ? 0 : 1 / release;
    this.gain *= Math.exp((-NEPERS_IN_60_DB * length * (1 / decay + damper)) / this.sampleRate);
    if (this.life * this.gain < INAUDIBLE) this.life = 0;
  }
}
