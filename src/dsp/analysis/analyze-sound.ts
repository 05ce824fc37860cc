import { type Sound, toMono } from '../core/sound.ts';
import type { Hertz, Samples, Seconds } from '../core/units.ts';
import type { Features } from '../frames/features.ts';
import type { NoiseEnvelope } from '../frames/noise.ts';
import type { Partials } from '../frames/partials.ts';
import { Analyzer } from './analyzer.ts';
import { type AnalysisSettings, DEFAULT_SETTINGS, usualWindow } from './settings.ts';

/** Without `lowest`, pitches from 40 Hz are found. */
export interface AnalysisOptions extends Partial<AnalysisSettings> {
  /** From one frame to the next, rounded to whole samples. By default 256 samples at 44.1 and 48 kHz. */
  hop?: Seconds;
}

export interface AnalysisFrame {
  /** That of the frame's centre. The first is 0. */
  time: Seconds;
  readonly features: Features;
  /** Harmonic k at index k − 1. One above Nyquist or under the noise has an amplitude of 0. */
  readonly partials: Partials;
  readonly noise: NoiseEnvelope;
  /** How periodic the sound is, from 0 to 1. */
  confidence: number;
  clipped: boolean;
}

/** One value per frame; frame i is centred on i × `hop`. */
export interface PitchTrack {
  readonly hop: Seconds;
  /** 0 where there is none. */
  readonly pitches: Float32Array;
  readonly confidences: Float32Array;
  /** Unweighted, in dB; a full-scale sine is 0. */
  readonly levels: Float32Array;
}

const DEEPEST: Hertz = 40;
const SURVEY_HOP: Seconds = 0.05;
const CLIPPING = 0.999;

function fill(frame: Float32Array, samples: Float32Array, centre: Samples): void {
  const start = centre - frame.length / 2;
  if (start < 0 || start + frame.length > samples.length) frame.fill(0);
  frame.set(samples.subarray(Math.max(0, start), start + frame.length), Math.max(0, -start));
}

/** The window that 40 Hz needs would blur fast playing, so it is used only for a sound that goes so low. */
function lowestFor(samples: Float32Array, sampleRate: Hertz, highest: Hertz): Hertz {
  const survey = new Analyzer(sampleRate, { ...DEFAULT_SETTINGS, lowest: DEEPEST, highest });
  const hop = Math.round(SURVEY_HOP * sampleRate);
  for (let centre = 0, run = 0; centre < samples.length; centre += hop) {
    fill(survey.frame, samples, centre);
    survey.findPitch(hop);
    const { pitch } = survey.features;
    run = pitch > 0 && pitch < DEFAULT_SETTINGS.lowest && survey.confidence > 0.3 ? run + 1 : 0;
    if (run === 2) return DEEPEST;
  }
  return DEFAULT_SETTINGS.lowest;
}

function prepare(sound: Sound, { hop: seconds, ...options }: AnalysisOptions) {
  const { sampleRate } = sound;
  const samples = toMono(sound);
  const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
  const settings: AnalysisSettings = { ...DEFAULT_SETTINGS, ...given };
  settings.lowest = options.lowest ?? lowestFor(samples, sampleRate, settings.highest);
  const hop = seconds ? Math.max(1, Math.round(seconds * sampleRate)) : usualWindow(sampleRate) / 4;
  return {
    samples,
    hop,
    count: Math.ceil(samples.length / hop),
    analyzer: new Analyzer(sampleRate, settings),
  };
}

/** Whether any channel stays at full scale for three samples on end. */
function clips({ channels }: Sound, from: Samples, to: Samples): boolean {
  for (const channel of channels) {
    const end = Math.min(to, channel.length - 1);
    for (let i = Math.max(1, from); i < end; i++) {
      const x = channel[i];
      if (Math.abs(x) >= CLIPPING && Math.abs(x - channel[i - 1]) + Math.abs(x - channel[i + 1]) < 1e-6)
        return true;
    }
  }
  return false;
}

/** Analyses a recording as `analyzer~` would. The frame is reused: copy what must last. */
export function* analyzeSound(
  sound: Sound,
  options: AnalysisOptions = {},
  progress?: (share: number) => void,
): Generator<Readonly<AnalysisFrame>> {
  const { samples, hop, count, analyzer } = prepare(sound, options);
  const { features, partials, noise } = analyzer;
  const frame: AnalysisFrame = { time: 0, features, partials, noise, confidence: 0, clipped: false };
  for (let i = 0; i < count; i++) {
    fill(analyzer.frame, samples, i * hop);
    analyzer.findPitch(hop);
    analyzer.findFeatures();
    analyzer.findPartials();
    analyzer.findNoise();
    frame.time = (i * hop) / sound.sampleRate;
    frame.confidence = analyzer.confidence;
    frame.clipped = clips(sound, (i - 1) * hop, (i + 1) * hop);
    if (i % 256 === 0) progress?.(i / count);
    yield frame;
  }
  progress?.(1);
}

export function trackPitch(
  sound: Sound,
  options: Pick<AnalysisOptions, 'lowest' | 'highest' | 'hop'> = {},
): PitchTrack {
  const { samples, hop, count, analyzer } = prepare(sound, { ...options, weighting: 'flat', partials: 1 });
  const [pitches, confidences, levels] = [0, 1, 2].map(() => new Float32Array(count));
  for (let i = 0; i < count; i++) {
    fill(analyzer.frame, samples, i * hop);
    analyzer.findPitch(hop);
    analyzer.findFeatures();
    pitches[i] = analyzer.features.pitch;
    confidences[i] = analyzer.confidence;
    levels[i] = analyzer.features.loudness;
  }
  return { hop: hop / sound.sampleRate, pitches, confidences, levels };
}
