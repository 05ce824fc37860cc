// Puts partials that come and go at any time on the even grid of a `Tracks`.

import { median } from '../../dsp/core/statistics.ts';
import { clamp, type Hertz, type Seconds } from '../../dsp/core/units.ts';
import { heldThroughGaps } from '../../dsp/tracks/envelopes.ts';
import { pitchAt, rowsOf, type Tracks, valueAt } from '../../dsp/tracks/tracks.ts';
import { UserError } from '../../patch/user-error.ts';

/** One partial from birth to death. */
export interface Life {
  readonly stream: number;
  readonly index: number;
  readonly times: Seconds[];
  readonly frequencies: Hertz[];
  readonly amplitudes: number[];
}

export interface PitchCurve {
  readonly times: Seconds[];
  readonly pitches: Hertz[];
}

const SHORTEST_HOP: Seconds = 0.0005;
/** Births and deaths fade over one frame, so frames must not lie far apart. */
const LONGEST_HOP: Seconds = 0.025;
const UNEVEN_HOP: Seconds = 0.0025;
/** The silence before a track is reused, so that a player never glides from one partial to the next. */
const REST: Seconds = 0.012;
/** Up to here an index is taken for a harmonic's number, and keeps its place. */
const HIGHEST_KEPT_INDEX = 256;
const MOST_CELLS = 2 ** 24;
const MOST_TRACKS = 4096;
/** In frames: times that were rounded to 32 bits still lie on the grid. */
const SLACK = 0.01;

/** The file's own frame spacing if it has one, so that nothing is interpolated. */
function hopOf(frameTimes: Float64Array, lives: readonly Life[]): Seconds | undefined {
  const gaps = frameTimes.slice(1).map((time, i) => time - frameTimes[i]);
  const last = frameTimes[frameTimes.length - 1];
  const hop = last / Math.round(last / median(gaps));
  const isOnGrid = (time: Seconds): boolean => Math.abs(time / hop - Math.round(time / hop)) < SLACK;
  const isEven =
    Number.isFinite(hop) && hop >= SHORTEST_HOP && lives.every(({ times }) => times.every(isOnGrid));
  return isEven ? hop / Math.ceil(hop / LONGEST_HOP) : undefined;
}

/** The track of each life, for lives in order of birth. */
function placesOf(lives: readonly Life[], hop: Seconds): number[] {
  const isNumbered = ({ stream, index }: Life): boolean =>
    stream === lives[0].stream && Number.isInteger(index) && index >= 1 && index <= HIGHEST_KEPT_INDEX;
  if (lives.every(isNumbered)) return lives.map(({ index }) => index - 1);
  const freeFrom: Seconds[] = [];
  return lives.map(({ times }) => {
    const free = freeFrom.findIndex((time) => time <= times[0]);
    const place = free < 0 ? freeFrom.length : free;
    if (place === MOST_TRACKS)
      throw new UserError(`It has more than ${MOST_TRACKS} partials at once. Export it with fewer.`);
    freeFrom[place] = times[times.length - 1] + REST + 3 * hop;
    return place;
  });
}

/** Visits the frames that some breakpoints span, with each frame's place among the breakpoints. */
function walk(
  times: readonly Seconds[],
  hop: Seconds,
  frames: number,
  visit: (frame: number, place: number) => void,
): void {
  const last = Math.min(frames - 1, Math.round(times[times.length - 1] / hop));
  for (let frame = Math.max(0, Math.round(times[0] / hop)), i = 0; frame <= last; frame++) {
    while (i + 1 < times.length && times[i + 1] <= (frame + SLACK) * hop) i++;
    const past = frame * hop - times[i];
    const isBetween = i + 1 < times.length && past > SLACK * hop;
    visit(frame, isBetween ? i + past / (times[i + 1] - times[i]) : i);
  }
}

export function layOut(unsorted: readonly Life[], pitch: PitchCurve, frameTimes: Float64Array): Tracks {
  const lives = unsorted.toSorted((a, b) => a.times[0] - b.times[0]);
  const end = lives.reduce(
    (most, { times }) => Math.max(most, times[times.length - 1]),
    frameTimes.at(-1) ?? 0,
  );
  const ownHop = hopOf(frameTimes, lives);
  const places = placesOf(lives, ownHop ?? UNEVEN_HOP);
  const count = places.reduce((most, place) => Math.max(most, place + 1), 0);
  const hop = ownHop ?? clamp((1.01 * end * count) / MOST_CELLS, UNEVEN_HOP, REST / 2);
  const frames = Math.round(Math.max(0, end) / hop) + 1;
  if (frames * count > MOST_CELLS) {
    throw new UserError(
      `It is too large: ${count} partials at once over ${end.toPrecision(3)} s. Export a shorter part, or fewer partials.`,
    );
  }
  const [amplitudes, frequencies] = [rowsOf(count, frames), rowsOf(count, frames)];
  for (const [i, life] of lives.entries()) {
    walk(life.times, hop, frames, (frame, place) => {
      amplitudes[places[i]][frame] = valueAt(life.amplitudes, place);
      frequencies[places[i]][frame] = valueAt(life.frequencies, place);
    });
  }
  const pitches = new Float32Array(frames);
  const curve = Float32Array.from(pitch.pitches);
  walk(pitch.times, hop, frames, (frame, place) => {
    pitches[frame] = pitchAt(curve, place);
  });
  // A silent track waits at the frequency of its nearer neighbour in time, so that fades do not sweep.
  return { kind: 'tracks', hop, pitches, amplitudes, frequencies: frequencies.map(heldThroughGaps) };
}
