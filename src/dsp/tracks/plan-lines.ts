// Finds where a note's lines are, before they are followed.
import { trackPitch } from '../analysis/analyze-sound.ts';
import { monoSound } from '../core/sound.ts';
import { quantile, smoothed, totalOf } from '../core/statistics.ts';
import type { Hertz, Seconds } from '../core/units.ts';
import { heldThroughGaps } from './envelopes.ts';
import type { LinePlan } from './follow-lines.ts';
import { type Peak, steadyPeaks } from './steady-peaks.ts';
import { FRAME_HOP, valueAt } from './tracks.ts';

export const SPACINGS = ['auto', 'harmonic', 'inharmonic'] as const;

export interface LineOptions {
  readonly spacing: (typeof SPACINGS)[number];
  readonly lines: number;
}

export interface FoundPlan extends LinePlan {
  /** How many of the lines are wanted. The rest are there so that they do not leak into those. */
  readonly wanted: number;
  readonly isHarmonic: boolean;
  /** Whether the pitch moves as a phrase does. */
  readonly wanders: boolean;
}

const GUARD_LINES = 2;
/** In cycles per sample: a line any higher cannot be told from its mirror image. */
const HIGHEST = 0.48;
const LOUD_WITHIN = 25;
/** Of the loud frames, the share that must have a pitch; or of the energy, the share that must lie in peaks. */
const LEAST_PITCHED = 0.4;
const LEAST_IN_PEAKS = 0.5;
/** A note stays within this ratio of its pitch, about a semitone and a half. */
const ONE_NOTE = 0.09;
const GUIDE_SMOOTHING: Seconds = 0.006;
/** In harmonics: a peak further than this from one, after allowing for vibrato, is inharmonic. */
const STRAY = 0.12;
const JUDGED_PEAKS = 48;
/** Lines any closer, in Hz or as a share of the pitch, would need a window that smears the attack. */
const CLOSEST: Hertz = 20;
const CLOSEST_SHARE = 0.45;

interface Melody {
  readonly guide: Float32Array;
  readonly pitch: Hertz;
  /** How far the pitch usually strays, as a ratio. */
  readonly spread: number;
}

function melodyOf(
  samples: Float32Array,
  sampleRate: Hertz,
  hop: Seconds,
  frames: number,
): Melody | undefined {
  const track = trackPitch(monoSound(samples, sampleRate));
  const loudest = quantile(track.levels, 1);
  const loud = track.pitches.filter((_, i) => track.levels[i] > loudest - LOUD_WITHIN);
  const pitched = loud.filter((pitch) => pitch > 0);
  if (pitched.length === 0 || pitched.length < LEAST_PITCHED * loud.length) return undefined;
  const pitch = quantile(pitched, 0.5, 'lower');
  const strayOf = (other: Hertz): number => Math.abs(other / pitch - 1);
  const spread = quantile(pitched.map(strayOf), 0.85, 'lower');
  // In a single note, a pitch that lies far off is a slip of the tracker's, in the attack or the decay.
  const trusted = track.pitches.map((other) =>
    spread > ONE_NOTE || strayOf(other) < 2 * ONE_NOTE ? other : 0,
  );
  const curve = smoothed(heldThroughGaps(trusted), Math.round(GUIDE_SMOOTHING / track.hop));
  const guide = Float32Array.from({ length: frames }, (_, frame) =>
    valueAt(curve, (frame * hop) / track.hop),
  );
  return { guide, pitch, spread };
}

/** The strongest peaks that keep their distance from each other, strongest first. */
function apart(peaks: readonly Peak[], distance: Hertz, count: number): Hertz[] {
  const kept: Hertz[] = [];
  for (const { frequency } of peaks) {
    const isApart = frequency > distance && kept.every((other) => Math.abs(other - frequency) >= distance);
    if (isApart && kept.length < count) kept.push(frequency);
  }
  return kept;
}

function liesOnHarmonics(lines: readonly Hertz[], { pitch, spread }: Melody): boolean {
  const places = lines.slice(0, JUDGED_PEAKS).map((frequency) => frequency / pitch);
  const strays = places.filter((place) => Math.abs(place - Math.round(place)) > STRAY + 2 * place * spread);
  return strays.length <= places.length / 4;
}

/** Undefined if the sound has neither a pitch nor steady lines, or not the one that is asked for. */
export function planLines(
  samples: Float32Array,
  sampleRate: Hertz,
  options: LineOptions,
): FoundPlan | undefined {
  // The frames span the sound exactly, so that what is made from them lasts as long.
  const frames = Math.round(samples.length / sampleRate / FRAME_HOP);
  const hop = samples.length / sampleRate / frames;
  const melody = melodyOf(samples, sampleRate, hop, frames);
  const peaks = steadyPeaks(samples, sampleRate).filter(({ frequency }) => frequency < HIGHEST * sampleRate);
  const lines = apart(peaks, Math.max(CLOSEST, CLOSEST_SHARE * (melody?.pitch ?? 0)), options.lines);
  const isHarmonic =
    options.spacing === 'auto' ? melody && liesOnHarmonics(lines, melody) : options.spacing === 'harmonic';

  if (isHarmonic) {
    if (!melody) return undefined;
    const count = Math.max(1, Math.floor((HIGHEST * sampleRate) / melody.pitch));
    const ratios = Array.from({ length: Math.min(count, options.lines + GUARD_LINES) }, (_, k) => k + 1);
    const wanted = Math.min(count, options.lines);
    const wanders = melody.spread > ONE_NOTE;
    return { hop, guide: melody.guide, ratios, spacing: 1, wanted, isHarmonic, wanders };
  }

  if (lines.length === 0 || (!melody && totalOf(peaks.map(({ share }) => share)) < LEAST_IN_PEAKS))
    return undefined;
  const pitch = melody?.pitch ?? Math.min(...lines.slice(0, 6));
  const ratios = lines.map((frequency) => frequency / pitch).sort((a, b) => a - b);
  const gaps = ratios.map((ratio, k) => ratio - (ratios[k - 1] ?? 0));
  const spacing = Math.min(quantile(gaps, 0.5, 'lower'), 2 * Math.min(...gaps));
  const guide = new Float32Array(frames).fill(pitch);
  return { hop, guide, ratios, spacing, wanted: ratios.length, isHarmonic: false, wanders: false };
}
