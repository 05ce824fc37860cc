import { peakOf, totalOf } from '../core/statistics.ts';
import { Cell } from '../core/unboxed.ts';
import { dbToGain, type Hertz, lerp, type Seconds } from '../core/units.ts';
import { type Envelope, levelsOf, mixAt } from '../tracks/envelopes.ts';
import { type Tone, usualPitch } from '../tracks/tone.ts';
import { FRAME_HOP, lengthOf, rowsOf, type Tracks, valueAt } from '../tracks/tracks.ts';
import { type Orientation, type Reduction, reduce, trimsFor } from './components.ts';
import { boundariesOf, PARTITIONS, Spline, stretchedCentres } from './time-map.ts';

/** One note in 200 partitions, whatever its length, so that notes can be compared and mixed. */
export interface Partitions {
  readonly kind: 'partitions';
  readonly name?: string;
  readonly pitch: Hertz;
  readonly ratios: readonly number[];
  /** The length of a frame, and so of a partition in the attack. */
  readonly step: Seconds;
  readonly frames: number;
  /** The silence before the note, and the length with the silence at both ends. */
  readonly lead: Seconds;
  readonly total: Seconds;
  /** By partial, and then by partition. */
  readonly amplitudes: readonly Float64Array[];
  /** How far each partial lies from its ratio times the pitch. */
  readonly cents: readonly Float64Array[];
}

/** Below the peak level: what comes before the note first reaches the one, or after it last reaches the other, is silence. */
const START = dbToGain(-40);
const END = dbToGain(-60);
const HEAD_ROOM: Seconds = 0.006;
const LONGEST_ATTACK: Seconds = 0.25;
/** A partial this far below the peak is mostly noise, so it follows the note's pitch more than its own. */
const FAINT = dbToGain(-40);

const centsOf = (ratio: number): number => (ratio > 0 ? 1200 * Math.log2(ratio) : 0);

export function partition(tone: Tone & Pick<Tracks, 'frequencies' | 'name'>): Partitions {
  const { hop, ratios, name } = tone;
  const levels = levelsOf(tone.amplitudes);
  const [peak, pitch] = [peakOf(levels), usualPitch(tone.pitches, tone.amplitudes)];
  const first = Math.max(0, levels.findIndex((level) => level >= START * peak) - Math.round(HEAD_ROOM / hop));
  const length = hop * (levels.findLastIndex((level) => level >= END * peak) + 1 - first);
  const frames = Math.max(PARTITIONS, Math.round(length / FRAME_HOP));
  const step = length / frames;
  const boundaries = boundariesOf(frames);

  const means = (envelope: Envelope, amplitudes?: Envelope): Float64Array =>
    boundaries.slice(1).map((end, j) => {
      let [sum, weights] = [0, 0];
      for (let frame = boundaries[j]; frame < end; frame++) {
        const place = first + (frame * step) / hop;
        const weight = amplitudes ? valueAt(amplitudes, place) ** 2 + 1e-30 : 1;
        sum += weight * valueAt(envelope, place);
        weights += weight;
      }
      return sum / weights;
    });

  const amplitudes = tone.amplitudes.map((envelope) => means(envelope));
  const common = means(tone.pitches, levels).map((mean) => centsOf(mean / pitch));
  const cents = tone.frequencies.map((envelope, k) =>
    means(envelope, tone.amplitudes[k]).map((mean, j) => {
      const trust = amplitudes[k][j] ** 2 / (amplitudes[k][j] ** 2 + (FAINT * peak) ** 2);
      return lerp(common[j], centsOf(mean / (ratios[k] * pitch)), trust);
    }),
  );
  const [lead, total] = [first * hop, lengthOf(tone)];
  return { kind: 'partitions', name, pitch, ratios, step, frames, lead, total, amplitudes, cents };
}

/** What the partials agree on, by partition. */
export function commonCents({ amplitudes, cents }: Partitions): Float64Array {
  return cents[0].map((_, j) => {
    const powers = amplitudes.map((envelope) => envelope[j] ** 2);
    return mixAt(cents, powers, j) / (totalOf(powers) + 1e-30);
  });
}

/** The note on an even grid again: at its own place in time, or from time 0 and `length` long. */
export function unpartition(note: Partitions, length?: Seconds): Tracks {
  const { name, pitch, ratios, step } = note;
  const total = Math.max(2, Math.round((length ?? note.total) / step));
  const hop = (length ?? note.total) / total;
  const frames = length === undefined ? note.frames : total;
  const spline = new Spline(stretchedCentres(note.frames, frames, LONGEST_ATTACK / step));
  const [amplitudes, frequencies] = [rowsOf(ratios.length, total), rowsOf(ratios.length, total)];
  const [pitches, common] = [new Float32Array(total), [commonCents(note)]];
  const [levels, cents] = [new Float64Array(ratios.length), new Float64Array(ratios.length)];
  const bend = new Float64Array(1);
  for (let frame = 0; frame < total; frame++) {
    const place = length === undefined ? (frame * hop - note.lead) / step : frame;
    const sounds = place > -1 && place < frames;
    spline.seek(new Cell(place));
    spline.read(common, bend);
    spline.read(note.amplitudes, levels);
    spline.read(note.cents, cents);
    pitches[frame] = pitch * 2 ** (bend[0] / 1200);
    for (let k = 0; k < ratios.length; k++) {
      amplitudes[k][frame] = sounds ? Math.max(0, levels[k]) : 0;
      frequencies[k][frame] = ratios[k] * pitch * 2 ** (cents[k] / 1200);
    }
  }
  return { kind: 'tracks', name, hop, pitches, amplitudes, frequencies };
}

export interface ReduceOptions {
  readonly components: number;
  readonly frequencyComponents: number;
  readonly orientation: Orientation;
}

/** `factor` is the numbers in the sounding note's tracks, over all the numbers that give it back. */
export function reduceNote(
  note: Partitions,
  { components, frequencyComponents, orientation }: ReduceOptions,
): { reduced: Partitions; amplitudes: Reduction; frequencies: Reduction; stored: number; factor: number } {
  const amplitudes = reduce(note.amplitudes, components, orientation);
  const frequencies = reduce(note.cents, frequencyComponents, orientation);
  const scalars = Object.values(note).filter((part) => typeof part === 'number').length;

  const trims = trimsFor(amplitudes.rebuilt, note.amplitudes);
  const trimmed = amplitudes.rebuilt.map((envelope, k) => envelope.map((amplitude) => trims[k] * amplitude));
  const stored = amplitudes.stored + frequencies.stored + note.ratios.length + trims.length + scalars;
  const reduced = { ...note, amplitudes: trimmed, cents: frequencies.rebuilt };
  const factor = (2 * note.ratios.length * note.frames) / stored;
  return { reduced, amplitudes, frequencies, stored, factor };
}
