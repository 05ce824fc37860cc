import { peakOf, quantile, smoothed } from '../core/statistics.ts';
import { dbToGain, type Hertz, type Seconds } from '../core/units.ts';
import { type Envelope, levelAt } from './envelopes.ts';
import { probesOf } from './tone.ts';

/** What a keyboard needs to know of a recorded note. Places are in frames. */
export interface Outline {
  readonly hop: Seconds;
  /** Infinite for a note that never changes. */
  readonly frames: number;
  readonly pitch: Hertz;
  /** Spread evenly over the note. */
  readonly levels: Envelope;
  /** Where a key starts it. */
  readonly onset: number;
  /** The steady part that a held key dwells in, and where the note's own ending starts. A struck note or a phrase has none. */
  readonly sustain?: { readonly from: number; readonly to: number; readonly ending: number };
}

const ONSET = dbToGain(-45);
const BODY = dbToGain(-7);
const HEARD = dbToGain(-30);
/** A note sustains if its body is this share of all that is heard, and most of it lies within this ratio of its pitch. */
const LEAST_BODY = 0.4;
const STEADY_PITCH = 0.04;

/** It looks at a few hundred frames only, since players work it out on the audio thread. */
export function outlineOf(
  hop: Seconds,
  pitch: Hertz,
  pitches: Envelope,
  amplitudes: readonly Envelope[],
): Outline {
  const frames = pitches.length;
  const probes = probesOf(frames);
  const levels = probes.map((frame) => levelAt(amplitudes, frame));
  const contour = smoothed(levels, 2);
  const peak = peakOf(contour);
  const onset = probes[Math.max(0, levels.findIndex((level) => level > ONSET * peak) - 1)];
  const body = probes.filter((_, i) => contour[i] > BODY * peak);
  const heard = contour.filter((level) => level > HEARD * peak);
  const strays = body.map((frame) => Math.abs((pitches[frame] || pitch) / pitch - 1));
  const outline = { hop, frames, pitch, levels, onset };
  if (body.length < Math.max(2, LEAST_BODY * heard.length) || quantile(strays, 0.9, 'lower') > STEADY_PITCH)
    return outline;
  const [from, to, ending] = [0.25, 0.8, 0.98].map((share) => quantile(body, share, 'lower'));
  return to > from ? { ...outline, sustain: { from, to, ending } } : outline;
}
