import { trackPitch } from '../analysis/analyze-sound.ts';
import { durationOf, type Sound, toMono } from '../core/sound.ts';
import { around, median } from '../core/statistics.ts';
import { Cell } from '../core/unboxed.ts';
import { clamp, type Hertz, lerp, type Seconds } from '../core/units.ts';
import { type LpcFrame, silentLpc } from '../frames/lpc.ts';
import { resample } from '../resample/resample.ts';
import { pitchAt, toPitch } from '../tracks/tracks.ts';
import {
  analyseFrame,
  HIGHEST_PITCH,
  hopOf,
  type LpcSettings,
  polesOf,
  rateOf,
  reachOf,
} from './frame-analyser.ts';
import { type AnalysedNote, findNotes } from './notes.ts';

/** A recording as frames, of which the first is centred on its first sample. */
export interface LpcAnalysis {
  readonly kind: 'lpc-analysis';
  readonly rate: Hertz;
  readonly poles: number;
  readonly emphasised: boolean;
  readonly hop: Seconds;
  readonly duration: Seconds;
  /** `poles` values for each frame. */
  readonly reflections: Float32Array;
  readonly residuals: Float32Array;
  readonly pitches: Float32Array;
  readonly levels: Float32Array;
  readonly notes: readonly AnalysedNote[];
}

export function analyseLpc(
  sound: Sound,
  settings: LpcSettings,
  progress: (share: number) => void = () => {},
): LpcAnalysis {
  const [rate, poles, hop, reach] = [rateOf, polesOf, hopOf, reachOf].map((of) => of(settings));
  const samples = resample(toMono(sound), sound.sampleRate, rate);
  const padded = new Float32Array(samples.length + 2 * reach + hop + 1);
  padded.set(samples, reach);
  const count = Math.ceil(samples.length / hop) + 1;
  progress(0.3);
  const pitches = pitchContour(sound, count, hop / rate);
  const reflections = new Float32Array(count * poles);
  const residuals = new Float32Array(count);
  const levels = new Float32Array(count);
  const frame = silentLpc();
  for (let i = 0; i < count; i++) {
    if (i % 256 === 0) progress(0.7 + (0.3 * i) / count);
    frame.pitch = pitches[i];
    analyseFrame(padded, reach + i * hop, settings, frame);
    // Rounding to single precision must not reach 1, where the filter would never stop ringing.
    for (let k = 0; k < poles; k++)
      reflections[i * poles + k] = clamp(frame.reflections[k], -0.9999999, 0.9999999);
    residuals[i] = frame.residual;
    levels[i] = frame.level;
  }
  return {
    kind: 'lpc-analysis',
    rate,
    poles,
    emphasised: settings.preEmphasis,
    hop: hop / rate,
    duration: durationOf(sound),
    reflections,
    residuals,
    pitches,
    levels,
    notes: findNotes(pitches, levels, hop / rate),
  };
}

/** The longest run of frames that can be taken for a mistake. */
const BLIP = 4;

function pitchContour(sound: Sound, count: number, hop: Seconds): Float32Array {
  const track = trackPitch(sound, { hop, highest: HIGHEST_PITCH });
  // Where a note starts or ends, a frame or two can be an octave off, which would sound as a blip.
  const pitches = track.pitches.map((pitch, i) => {
    const usual = median(around(track.pitches, i, BLIP).filter(Boolean));
    return pitch > 0 && Math.abs(Math.log2(pitch / usual)) > 0.5 ? usual : pitch;
  });
  // The tracker's hop is a whole number of the recording's samples, so the two drift apart.
  return Float32Array.from({ length: count }, (_, i) => {
    const frame = (i * hop) / track.hop;
    return frame < pitches.length ? pitchAt(pitches, frame) : 0;
  });
}

/** An unboxed position counted in frames, which may lie between two. */
export interface Cursor {
  frameIndex: number;
}

const reading = new Cell();

export function readFrame(analysis: LpcAnalysis, { frameIndex }: Readonly<Cursor>, frame: LpcFrame): void {
  const { poles, reflections, residuals, pitches, levels } = analysis;
  const place = Math.max(0, Math.min(frameIndex, levels.length - 1));
  const a = Math.floor(place);
  const b = Math.min(a + 1, levels.length - 1);
  frame.rate = analysis.rate;
  if (frame.poles > poles) frame.reflections.fill(0);
  frame.poles = poles;
  frame.emphasised = analysis.emphasised;
  frame.level = lerp(levels[a], levels[b], place - a);
  // A silent frame has no filter to blend with.
  const share = levels[a] === 0 ? 1 : levels[b] === 0 ? 0 : place - a;
  for (let k = 0; k < poles; k++)
    frame.reflections[k] = lerp(reflections[a * poles + k], reflections[b * poles + k], share);
  frame.residual = lerp(residuals[a], residuals[b], share);
  reading.value = place;
  toPitch(pitches, reading);
  frame.pitch = reading.value;
  frame.shift = 0;
  frame.softness = 0;
}
