import { median } from '../../src/dsp/core/statistics.ts';
import {
  clamp,
  type Decibels,
  type Hertz,
  hzToKey,
  keyToHz,
  type Seconds,
} from '../../src/dsp/core/units.ts';
import type { Examples } from '../../src/dsp/timbre/examples.ts';
import type { Plot } from '../../src/engine/authoring.ts';
import { displayOf, dotsOf, LOUDNESS_AXIS, noteName, PITCH_AXIS } from '../shared/plotting.ts';

export const COVERAGE = displayOf('matrix', 'What is covered', PITCH_AXIS, LOUDNESS_AXIS);

const KEYS = { first: 24, step: 2, count: 44 };
const LEVELS = { first: -96, step: 4, count: 26 };
/** A cell with this much sound is well covered, and one with a fifth of it counts at all. */
const ENOUGH: Seconds = 0.25;
/** In cells. A model bridges narrower gaps well. */
const WIDE_GAP = 3;
const NARROW_DYNAMICS = 3;
/** In cells: an octave. */
const NARROW_RANGE = 6;

const keyOf = (column: number): number => KEYS.first + column * KEYS.step;
const nameOf = (column: number): string => noteName(keyOf(column));
const cellOf = (value: number, { first, step, count }: typeof KEYS): number =>
  clamp(Math.floor((value - first) / step), 0, count - 1);
const span = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, i) => from + i);

/** How much has been played at each pitch and loudness. */
export class Coverage {
  private readonly seconds = new Float32Array(KEYS.count * LEVELS.count);

  add(pitch: Hertz, loudness: Decibels, time: Seconds): void {
    if (pitch > 0)
      this.seconds[cellOf(loudness, LEVELS) * KEYS.count + cellOf(hzToKey(pitch) + 0.5, KEYS)] += time;
  }

  plot(): Plot {
    const cells = span(0, this.seconds.length - 1).filter((cell) => this.seconds[cell] >= ENOUGH / 5);
    if (cells.length === 0) return { layers: [], caption: 'No held notes yet' };
    const columns = [...new Set(cells.map((cell) => cell % KEYS.count))].sort((a, b) => a - b);
    const rows = cells.map((cell) => Math.floor(cell / KEYS.count));
    const [lowest, highest] = [columns[0], columns[columns.length - 1]];
    const across = span(Math.max(0, lowest - 2), Math.min(KEYS.count - 1, highest + 2));
    const up = span(Math.max(0, rows[0] - 1), Math.min(LEVELS.count - 1, rows[rows.length - 1] + 1));
    const levelOf = (row: number): Decibels => LEVELS.first + row * LEVELS.step;
    const values = up.flatMap((row) => across.map((column) => this.seconds[row * KEYS.count + column]));
    const gaps = this.gaps(span(lowest, highest));
    const gapPitches = gaps.map((cell) => keyToHz(keyOf(cell % KEYS.count) + (KEYS.step - 1) / 2));
    const gapLevels = gaps.map((cell) => levelOf(Math.floor(cell / KEYS.count) + 0.5));
    const scale = { label: 'Played', unit: 's', range: [0, ENOUGH] } as const;
    return {
      x: {
        ...PITCH_AXIS,
        range: [keyToHz(keyOf(across[0]) - 0.5), keyToHz(keyOf(across[0] + across.length) - 0.5)],
      },
      y: { ...LOUDNESS_AXIS, range: [levelOf(up[0]), levelOf(up[0] + up.length)] },
      layers: [
        { mark: 'cells', name: 'Played', columns: across.length, values, scale },
        dotsOf('Missing', gapPitches, gapLevels, 'reference'),
      ],
      caption: advise(columns, cells.length / columns.length),
    };
  }

  /** The empty cells in these columns, at the levels where any note is well covered. */
  private gaps(columns: readonly number[]): number[] {
    const { seconds } = this;
    const rows = span(0, LEVELS.count - 1).filter((row) =>
      columns.some((column) => seconds[row * KEYS.count + column] >= ENOUGH),
    );
    return span(rows[0] ?? 0, rows.at(-1) ?? -1)
      .flatMap((row) => columns.map((column) => row * KEYS.count + column))
      .filter((cell) => seconds[cell] < ENOUGH / 5);
  }
}

function advise(columns: readonly number[], levelsPerPitch: number): string {
  const steps = columns.slice(1).map((column, i) => column - columns[i]);
  const gap = steps.indexOf(Math.max(...steps));
  if (steps[gap] > WIDE_GAP) return `Missing: ${nameOf(columns[gap] + 1)} to ${nameOf(columns[gap + 1] - 1)}`;
  if (columns[columns.length - 1] - columns[0] < NARROW_RANGE) return 'Missing: higher and lower notes';
  if (levelsPerPitch < NARROW_DYNAMICS) return 'Missing: softer and louder notes';
  return `Covers ${nameOf(columns[0])} to ${nameOf(columns[columns.length - 1])}`;
}

export function coveragePlot({ time, pitch, loudness }: Examples): Plot {
  const coverage = new Coverage();
  const hop = median(time.subarray(1, 2000).map((next, i) => next - time[i]));
  for (let row = 0; row < pitch.length; row++) coverage.add(pitch[row], loudness[row], hop);
  return coverage.plot();
}
