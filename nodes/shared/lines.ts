// From a recording to its partial tracks, with the refusals that the packet and PCA nodes share.
import { durationOf, type Sound, toMono } from '../../src/dsp/core/sound.ts';
import type { Seconds } from '../../src/dsp/core/units.ts';
import { followLines } from '../../src/dsp/tracks/follow-lines.ts';
import { type LineOptions, planLines } from '../../src/dsp/tracks/plan-lines.ts';
import { toneOf } from '../../src/dsp/tracks/tone.ts';
import { lengthOf, type Tracks } from '../../src/dsp/tracks/tracks.ts';
import { UserError } from '../../src/engine/authoring.ts';

const SHORTEST: Seconds = 0.1;
const LONGEST: Seconds = 60;
/** Every pair of partials is compared, so the work grows with the square of their number. */
export const MOST_LINES = 256;

const nameOf = ({ name }: { readonly name?: string }): string => (name ? `"${name}"` : 'The sound');

function checkLength(named: { readonly name?: string }, exact: Seconds): void {
  const length = Number(exact.toPrecision(3));
  const lasts = `${nameOf(named)} lasts ${length} s`;
  if (length < SHORTEST)
    throw new UserError(
      `${lasts}, which is too short to find its partials. Use a note of at least ${SHORTEST} s.`,
    );
  if (length > LONGEST)
    throw new UserError(`${lasts}, which is too long. Cut out one note, of at most ${LONGEST} s.`);
}

export function linesOf(
  sound: Sound,
  options: LineOptions,
  progress: (share: number) => void,
): { tracks: Tracks; isHarmonic: boolean; warnings: string[] } {
  checkLength(sound, durationOf(sound));
  const samples = toMono(sound);
  if (samples.every((sample) => sample === 0))
    throw new UserError(`${nameOf(sound)} is silent. Use a recording of one note.`);
  const plan = planLines(samples, sound.sampleRate, options);
  if (!plan) {
    const lacks = {
      auto: 'no pitch and no steady partials',
      harmonic: 'no pitch',
      inharmonic: 'no steady partials',
    };
    const cure = options.spacing === 'auto' ? '' : ', or set spacing to auto';
    throw new UserError(
      `${nameOf(sound)} has ${lacks[options.spacing]}. Use a recording of one pitched note${cure}.`,
    );
  }
  const all = followLines(samples, sound.sampleRate, plan, progress);
  const [amplitudes, frequencies] = [all.amplitudes, all.frequencies].map((envelopes) =>
    envelopes.slice(0, plan.wanted),
  );
  return {
    tracks: { ...all, name: sound.name, amplitudes, frequencies },
    isHarmonic: plan.isHarmonic,
    warnings: plan.wanders
      ? [`${nameOf(sound)} changes pitch as a phrase does. A single note works best.`]
      : [],
  };
}

/** Tracks, which may have come from a file, as one note. */
export function noteOf(tracks: Tracks): NonNullable<ReturnType<typeof toneOf>> & Pick<Tracks, 'name'> {
  checkLength(tracks, lengthOf(tracks));
  const tone = toneOf(tracks);
  if (!tone) throw new UserError('The tracks are silent. Use those of one note.');
  if (tone.ratios.length > MOST_LINES)
    throw new UserError(
      `There are ${tone.ratios.length} tracks, too many for one note. Export at most ${MOST_LINES}.`,
    );
  return { ...tone, name: tracks.name };
}
