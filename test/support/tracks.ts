import { Cell } from '../../src/dsp/core/unboxed.ts';
import { Blend } from '../../src/dsp/pca/blend.ts';
import { centroidOf } from '../../src/dsp/tracks/envelopes.ts';
import { toneOf } from '../../src/dsp/tracks/tone.ts';
import { FRAME_HOP } from '../../src/dsp/tracks/tracks.ts';

/** Tracks from closed forms: `amplitude(harmonic, time)`, and `ratio(harmonic)` times the pitch. */
export function tracksFrom(
  amplitude,
  { seconds = 1, partials = 12, pitch = 220, ratio = (k) => k, name = 'made' } = {},
) {
  const pitches = new Float32Array(Math.round(seconds / FRAME_HOP)).fill(pitch);
  const envelopes = (value) =>
    Array.from({ length: partials }, (_, k) => pitches.map((_, frame) => value(k + 1, frame * FRAME_HOP)));
  return {
    kind: 'tracks',
    name,
    hop: FRAME_HOP,
    pitches,
    amplitudes: envelopes(amplitude),
    frequencies: envelopes((k) => pitch * ratio(k)),
  };
}

/** A note that rises for `attack` seconds, swells a little and falls. Like brass, it is brighter when louder. */
export function brassTracks({ seconds = 1, attack = 0.06, slope = 1, ...options } = {}) {
  const level = (time) =>
    Math.min(1, time / attack, (seconds - time) / 0.08) * (0.95 + 0.05 * Math.cos(9 * time));
  return tracksFrom((k, time) => (0.15 * level(time) ** (1 + 0.2 * (k - 1))) / k ** slope, {
    seconds,
    ...options,
  });
}

export const toneFrom = (tracks) => ({ ...toneOf(tracks), name: tracks.name });

/** From 10% to 90% of the level that a note has reached after a quarter of a second. */
export function attackTime(levels, hop) {
  const top = Math.max(...levels.slice(0, Math.round(0.25 / hop)));
  const crossing = (share) => {
    const after = levels.findIndex((level) => level >= share * top);
    return after && after - (levels[after] - share * top) / (levels[after] - levels[after - 1]);
  };
  return hop * (crossing(0.9) - crossing(0.1));
}

/** At 21 points from one note of a space to another: the whole note's level, and its centroid in harmonics. */
export function walk(space, from, to, path) {
  const blend = new Blend(space);
  const { xs, ys } = blend.pad;
  const { frames } = space.outline;
  return Array.from({ length: 21 }, (_, i) => {
    blend.moveTo({
      x: xs[from] + ((xs[to] - xs[from]) * i) / 20,
      y: ys[from] + ((ys[to] - ys[from]) * i) / 20,
      path,
    });
    const powers = new Float64Array(blend.amplitudes.length);
    for (let frame = 0; frame < frames; frame++) {
      blend.read(new Cell(frame));
      for (let k = 0; k < powers.length; k++) powers[k] += blend.amplitudes[k] ** 2 / frames;
    }
    const spectrum = powers.map(Math.sqrt);
    return { level: Math.hypot(...spectrum), centroid: centroidOf(spectrum) };
  });
}
