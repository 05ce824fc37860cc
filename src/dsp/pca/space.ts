// A prototype, and each note's deviation from it (Sandell and Martens 1992, section 4).

import { dot, energyOf, totalOf } from '../core/statistics.ts';
import { Cell } from '../core/unboxed.ts';
import type { Decibels, Hertz } from '../core/units.ts';
import { centroidOf, envelopeError, levelAt } from '../tracks/envelopes.ts';
import { type Outline, outlineOf } from '../tracks/outline.ts';
import { FRAME_HOP } from '../tracks/tracks.ts';
import { meanRow, minus, pointAt, principalAxes, type Rows, scoresOn, trimsFor } from './components.ts';
import { Pad } from './pad.ts';
import { commonCents, type Partitions } from './partitions.ts';
import { boundariesOf, centresOf, PARTITIONS, Spline } from './time-map.ts';

/** What a note keeps outside the components. */
export interface Character {
  /** By partition. Its mean over time is 1. */
  readonly powers: Float64Array;
  readonly cents: Float64Array;
  /** By partial. */
  readonly ratios: Float64Array;
  readonly trims: Float64Array;
}

export interface Member extends Character {
  readonly name: string;
  /** Its deviation from the prototype: by partial, and then by axis. */
  readonly scores: Rows;
}

export interface TimbreSpace {
  readonly kind: 'space';
  /** With the pitch of the first note, and the mean length and level contour of all. */
  readonly outline: Outline;
  readonly prototype: Character & { readonly amplitudes: Rows };
  /** The weighting functions of the deviations. */
  readonly axes: Rows;
  readonly members: readonly Member[];
  /** The centroid, in partials, over the pad: row by row from its bottom left. */
  readonly brightness: Float32Array;
}

export interface SpaceOptions {
  readonly partials: number;
  readonly components: number;
  /** The paper takes the axes from the between-group matrix, which sees only the notes' level contours. */
  readonly deviations: 'own' | 'between';
}

const PROTOTYPE_COMPONENTS = 3;
export const MAP_SIDE = 72;

/** Rows whose cross-products are the within-group and the between-group matrices. Each note is a group. */
export function scatterOf(groups: readonly Rows[]): { mean: Float64Array; within: Rows; between: Rows } {
  const means = groups.map(meanRow);
  const mean = meanRow(means);
  return {
    mean,
    within: groups.flatMap((rows, g) => rows.map((row) => minus(row, means[g]))),
    between: means.map((own, g) => minus(own, mean).map((x) => x * Math.sqrt(groups[g].length))),
  };
}

/** A note's first partials, with silent ones added if it has too few, scaled to a norm of 1. */
function groupOf({ amplitudes }: Partitions, partials: number): Rows {
  const rows = Array.from({ length: partials }, (_, k) => amplitudes[k] ?? new Float64Array(PARTITIONS));
  const norm = Math.sqrt(totalOf(rows.map(energyOf))) || 1;
  return rows.map((row) => row.map((x) => x / norm));
}

function characterOf(note: Partitions, group: Rows, rebuilt: Rows, frames: number): Character {
  const boundaries = boundariesOf(frames);
  const lengths = boundaries.slice(1).map((end, j) => end - boundaries[j]);
  const powers = lengths.map((_, j) => levelAt(group, j) ** 2);
  const mean = dot(powers, lengths) / frames || 1;
  return {
    powers: powers.map((power) => power / mean),
    cents: commonCents(note),
    ratios: Float64Array.from(group, (_, k) => note.ratios[k] ?? k + 1),
    trims: trimsFor(rebuilt, group),
  };
}

function outlineFor({ powers }: Character, pitch: Hertz, frames: number): Outline {
  const spline = new Spline(centresOf(frames));
  const power = new Float64Array(1);
  const levels = Float32Array.from({ length: frames }, (_, frame) => {
    spline.seek(new Cell(frame));
    spline.read([powers], power);
    return Math.sqrt(Math.max(0, power[0]));
  });
  return outlineOf(FRAME_HOP, pitch, new Float32Array(frames).fill(pitch), [levels]);
}

/** Each point mixes the long-time spectra of the prototype and of the notes' points. */
function brightnessMap(prototype: Rows, points: readonly Rows[]): Float32Array {
  const [centre, ...spectra] = [prototype, ...points].map((rows) =>
    Float64Array.from(rows, (row) => Math.sqrt(energyOf(row))),
  );
  const pad = new Pad(points.length);
  const mixed = centre.slice();
  const placeOf = (cell: number): number => (2 * cell + 1) / MAP_SIDE - 1;
  return new Float32Array(MAP_SIDE * MAP_SIDE).map((_, i) => {
    pad.moveTo({ x: placeOf(i % MAP_SIDE), y: placeOf(Math.floor(i / MAP_SIDE)), path: 'straight' });
    mixed.set(centre);
    for (let g = 0; g < spectra.length; g++)
      for (let k = 0; k < mixed.length; k++) mixed[k] += pad.shares[g] * (spectra[g][k] - centre[k]);
    return centroidOf(mixed);
  });
}

/** `error` says how far the notes' points lie from the notes. */
export function buildSpace(
  notes: readonly Partitions[],
  options: SpaceOptions,
): { space: TimbreSpace; error: Decibels } {
  const partials = Math.min(options.partials, Math.max(...notes.map(({ ratios }) => ratios.length)));
  const groups = notes.map((note) => groupOf(note, partials));
  const { mean, within, between } = scatterOf(groups);

  const common = principalAxes(within).axes.slice(0, PROTOTYPE_COMPONENTS);
  const average = groups[0].map((_, k) => minus(meanRow(groups.map((rows) => rows[k])), mean));
  const amplitudes = scoresOn(common, average).map((scores) => pointAt(mean, common, scores));

  const deviations = groups.map((rows) => rows.map((row, k) => minus(row, amplitudes[k])));
  const source = options.deviations === 'own' ? deviations.flat() : between;
  const axes = principalAxes(source).axes.slice(0, options.components);

  const frames = Math.round(totalOf(notes.map((note) => note.frames * note.step)) / notes.length / FRAME_HOP);
  const scores = deviations.map((rows) => scoresOn(axes, rows));
  const rebuilt = scores.map((rows) => rows.map((score, k) => pointAt(amplitudes[k], axes, score)));
  const members = notes.map((note, g) => ({
    name: note.name ?? `note ${g + 1}`,
    scores: scores[g],
    ...characterOf(note, groups[g], rebuilt[g], frames),
  }));
  const mixed = (part: keyof Character): Float64Array => meanRow(members.map((member) => member[part]));
  const prototype = {
    amplitudes,
    powers: mixed('powers'),
    cents: mixed('cents'),
    ratios: mixed('ratios'),
    trims: mixed('trims'),
  };
  const outline = outlineFor(prototype, notes[0].pitch, frames);
  const brightness = brightnessMap(amplitudes, rebuilt);
  return {
    space: { kind: 'space', outline, prototype, axes, members, brightness },
    error: envelopeError(rebuilt.flat(), groups.flat()),
  };
}
