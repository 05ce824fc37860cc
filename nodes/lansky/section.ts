import { unboxed } from '../../src/dsp/core/unboxed.ts';
import { type Decibels, dbToGain } from '../../src/dsp/core/units.ts';
import { MOST_PLAYERS, Section } from '../../src/dsp/lpc/section.ts';
import { semitonesToWarp, warpToSemitones } from '../../src/dsp/lpc/warp.ts';
import { BLOCK, defineNode, lpcFrames, notes, number, signal, value } from '../../src/engine/authoring.ts';
import { FrameClock } from '../shared/frame-clock.ts';
import { gainParam, OFF } from '../shared/gain-curve.ts';
import { integer, logHz } from '../shared/params.ts';
import { ANALYSIS, BREATH, SHAPE, WARP_PARAMS } from './shared/params.ts';
import { WARP, warpPlot } from './shared/plots.ts';

/** The RMS of one note at full velocity, however many play it. */
const FULL_LEVEL: Decibels = -20;

const seconds = (min: number, max: number, usual: number, about: string) =>
  number({ unit: 's', min, max, default: usual, about });

export default defineNode({
  name: 'section~',
  summary: 'Plays notes with a section of players, all made from one analysed recording.',
  details:
    "Each player is an excitation and a warped filter. A note takes the frames of the nearest recorded note, with that note's own vibrato, and lasts for any length. Each player has a drift, a phase and an entry of their own (Lansky and Steiglitz 1981). Pressure swells a note. A note takes effect on the next sample at the analysis's own rate. Wire `leader` to an `excitation~` and a `warp-lpc`, and the first player is played by those nodes instead.",
  inlets: { notes: notes('What to play. Chords are fine.') },
  needs: ['notes'],
  outlets: {
    left: signal('The players, on the left.'),
    right: signal('The players, on the right.'),
    leader: lpcFrames("The first player's frames, for one note at a time."),
    d: value("The section's whole warp, for the leader's `warp-lpc`."),
  },
  params: {
    analysis: ANALYSIS,
    players: integer({ min: 1, max: MOST_PLAYERS, default: 7, about: 'How many play each note.' }),
    ...WARP_PARAMS,
    dynamics: number({ min: 0, max: 1, default: 1, about: 'Scales every velocity, also during a note.' }),
    darkening: number({
      min: 0,
      max: 1,
      default: 0.6,
      about: 'How much darker soft playing is. At 0, as in the paper, it is only quieter.',
    }),
    drift: number({
      unit: 'semitones',
      min: 0,
      max: 1,
      default: 0.1,
      about: 'How far each player strays from the pitch, either way.',
    }),
    vibrato: number({ unit: '×', min: 0, max: 3, default: 1, about: 'Scales the recorded pitch contour.' }),
    scatter: seconds(0, 0.3, 0.04, 'How late the last player may enter.'),
    attack: seconds(0.005, 2, 0.06, 'A rise on top of the recorded one.'),
    release: seconds(0.02, 4, 0.35, 'How long a note takes to die away.'),
    followAbove: logHz({
      min: 20,
      max: 8000,
      default: 520,
      about:
        'From this pitch up, the formants move with the pitch, to stay on the harmonics that they were fitted to.',
    }),
    shape: SHAPE,
    breath: BREATH,
    pan: number({ min: -1, max: 1, default: 0, about: 'The middle of the section, from left to right.' }),
    width: number({ min: 0, max: 1, default: 0.6, about: 'How far the players sit to either side of it.' }),
    gain: gainParam(12),
  },
  displays: { warp: WARP },
  create({ inlets, outlets, params, sampleRate, clock, random }) {
    const section = new Section(params.analysis, params, sampleRate, random);
    const span = Math.round(section.span * sampleRate);
    const frames = new FrameClock(inlets.notes, clock, span, (note, offset) => {
      section.playTo(offset);
      section.hear(note, frames.cut);
    });
    const tuned = unboxed({ formants: 0, d: 0, gain: 0, players: 0, followAbove: 0, warp: 0 });

    function tune(): void {
      const { formants, d, gain, players, followAbove } = params;
      section.tune(formants + warpToSemitones(d), gain > OFF ? dbToGain(FULL_LEVEL + gain) : 0);
      tuned.formants = formants;
      tuned.d = d;
      tuned.gain = gain;
      tuned.players = players;
      tuned.followAbove = followAbove;
      tuned.warp = semitonesToWarp(section.size);
    }

    return {
      process() {
        const isSameBody =
          params.formants === tuned.formants &&
          params.d === tuned.d &&
          params.followAbove === tuned.followAbove;
        if (!isSameBody || params.gain !== tuned.gain || params.players !== tuned.players) tune();
        const { left, right, leader } = outlets;
        section.prepare(left.connected || right.connected, leader.connected);
        for (let at = frames.next(); at < BLOCK; at = frames.next()) {
          // All draw on one source of chance, so they take their turns in order of time.
          section.playTo(at);
          section.lead(leader.connected ? leader.push(clock.now + at, span) : undefined, frames.cut);
        }
        section.finish(left.samples, right.samples);
        outlets.d.value = tuned.warp;
      },
      view: () => warpPlot(section.example, section.size),
      latency: (outlet) => (outlet === 'leader' || outlet === 'd' ? 0 : section.latency),
      tail: () => 1.2 * params.release + params.scatter + 2 * section.span,
    };
  },
});
