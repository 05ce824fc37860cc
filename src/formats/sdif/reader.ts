import type { Seconds } from '../../dsp/core/units.ts';
import type { Tracks } from '../../dsp/tracks/tracks.ts';
import { UserError } from '../../patch/user-error.ts';
import { type Life, layOut, type PitchCurve } from './lay-out.ts';
import { framesOf, type Matrix, type SdifFrame } from './matrices.ts';

/** Tracks, harmonics, and the breakpoints of Loris. All start with index, frequency and amplitude. */
const TRACK_TYPES = ['1TRC', '1HRM', 'RBEP'];
const RBEP_TIME_OFFSET = 5;
/** Beyond these a number is damage, not sound. */
const HIGHEST_FREQUENCY = 1e6;
const HIGHEST_AMPLITUDE = 1e6;

const isFrequency = (value: number): boolean => value >= 0 && value <= HIGHEST_FREQUENCY;

/** The indices in a frame's 1BEG or 1END matrices. */
const markedIn = ({ matrices }: SdifFrame, mark: string): number[] =>
  matrices.flatMap(({ type, rows, columns, at }) =>
    type === mark && at && columns > 0 ? Array.from({ length: rows }, (_, row) => at(row, 0)) : [],
  );

function holdUntil({ times, frequencies, amplitudes }: Life, time: Seconds): void {
  if (!(Number.isFinite(time) && time > times[times.length - 1])) return;
  times.push(time);
  for (const values of [frequencies, amplitudes]) values.push(values[values.length - 1]);
}

type Living = Map<number, Life>;

/**
 * Gathers rows into lives. In 1TRC a partial dies when a frame leaves it out; RBEP lists only what changes. In 1MRK,
 * the chord sequences of AudioSculpt and OpenMusic, it holds from its 1BEG mark to its 1END mark.
 */
class Lives {
  readonly all: Life[] = [];
  skipped = 0;
  /** Both by stream, and then by index. */
  private readonly living = new Map<number, Living>();
  private readonly held = new Map<number, Living>();

  add(frame: SdifFrame, matrix: Matrix): void {
    const before = this.living.get(frame.stream) ?? new Map();
    const after = frame.type === 'RBEP' ? before : new Map();
    this.living.set(frame.stream, after);
    this.addRows(frame, matrix, before, after);
  }

  addMarked(frame: SdifFrame): void {
    const held: Living = this.held.get(frame.stream) ?? new Map();
    this.held.set(frame.stream, held);
    const end = (index: number): boolean => {
      const life = held.get(index);
      if (life) holdUntil(life, frame.time);
      return held.delete(index);
    };
    // One frame may end a chord and give its indices to the next.
    const reused = new Set(markedIn(frame, '1BEG').filter(end));
    for (const matrix of frame.matrices)
      if (TRACK_TYPES.includes(matrix.type)) this.addRows(frame, matrix, held, held);
    for (const index of markedIn(frame, '1END')) if (!reused.has(index)) end(index);
  }

  /** For partials that no mark has ended. */
  endHeld(time: Seconds): void {
    for (const held of this.held.values()) for (const life of held.values()) holdUntil(life, time);
  }

  private addRows(
    { type, time, stream }: SdifFrame,
    { rows, columns, at }: Matrix,
    before: Living,
    after: Living,
  ): void {
    if (!at || columns < 2) {
      this.skipped += Math.min(rows, 1);
      return;
    }
    for (let row = 0; row < rows; row++) {
      const [index, frequency] = [at(row, 0), at(row, 1)];
      const amplitude = columns > 2 ? Math.abs(at(row, 2)) : 1;
      const when = time + (type === 'RBEP' && columns > RBEP_TIME_OFFSET ? at(row, RBEP_TIME_OFFSET) : 0);
      const known = after.get(index) ?? before.get(index);
      const isInOrder = when > (known?.times.at(-1) ?? Number.NEGATIVE_INFINITY);
      const isInRange =
        Number.isFinite(index + when) && isFrequency(frequency) && amplitude <= HIGHEST_AMPLITUDE;
      if (known) after.set(index, known);
      if (!isInOrder || !isInRange) {
        this.skipped++;
        continue;
      }
      const life = known ?? { stream, index, times: [], frequencies: [], amplitudes: [] };
      if (!known) this.all.push(life);
      life.times.push(when);
      life.frequencies.push(frequency);
      life.amplitudes.push(amplitude);
      after.set(index, life);
    }
  }
}

/** Of several candidates, the most confident. */
function pitchIn({ rows, columns, at }: Matrix): number {
  if (!at || rows === 0 || columns === 0) return 0;
  let best = 0;
  for (let row = 1; row < rows && columns > 1; row++) if (at(row, 1) > at(best, 1)) best = row;
  return isFrequency(at(best, 0)) ? at(best, 0) : 0;
}

export function readSdif(bytes: Uint8Array, warn: (warning: string) => void): Tracks {
  const lives = new Lives();
  const pitch: PitchCurve = { times: [], pitches: [] };
  const frameTimes = new Set<number>();
  let end = 0;
  for (const frame of framesOf(bytes, [...TRACK_TYPES, '1MRK', '1FQ0'], warn)) {
    if (frame.time > end) end = frame.time;
    if (frame.type === '1MRK') {
      lives.addMarked(frame);
      continue;
    }
    for (const matrix of frame.matrices) {
      if (matrix.type === '1FQ0' && frame.time > (pitch.times.at(-1) ?? -1)) {
        pitch.times.push(frame.time);
        pitch.pitches.push(pitchIn(matrix));
      } else if (TRACK_TYPES.includes(matrix.type)) {
        lives.add(frame, matrix);
        if (Number.isFinite(frame.time)) frameTimes.add(frame.time);
      }
    }
  }
  lives.endHeld(end);
  if (lives.all.length === 0)
    throw new UserError('It holds no partials. Export it with frames of the type 1TRC, 1HRM, 1MRK or RBEP.');
  if (lives.skipped > 0)
    warn(`${lives.skipped} of its rows are out of order or out of range, and were left out.`);
  return layOut(lives.all, pitch, Float64Array.from(frameTimes).sort());
}
