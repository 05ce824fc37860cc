import type { Semitones } from '../core/units.ts';

/** Cuts a list of frames into runs. `continues` is asked of each frame after the first, in order. */
export function splitRuns(
  frames: readonly number[],
  continues: (frame: number, before: number) => boolean,
): number[][] {
  const runs: number[][] = [];
  for (const [i, frame] of frames.entries()) {
    if (i > 0 && continues(frame, frames[i - 1])) runs[runs.length - 1].push(frame);
    else runs.push([frame]);
  }
  return runs;
}

/** Cuts an unbroken run into notes. One ends where the key leaves its mean so far, around which vibrato swings. */
export function splitNotes(
  run: readonly number[],
  keys: ArrayLike<number>,
  tolerance: Semitones,
): number[][] {
  let [sum, count] = [0, 0];
  return splitRuns(run, (frame, before) => {
    sum += keys[before];
    const stays = Math.abs(keys[frame] - sum / ++count) < tolerance;
    if (!stays) sum = count = 0;
    return stays;
  });
}
