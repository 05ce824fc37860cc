import { trackPitch } from '../../src/dsp/analysis/analyze-sound.ts';
import { onsetOf } from '../../src/dsp/analysis/first-onset.ts';
import { monoSound, type Sound, toMono } from '../../src/dsp/core/sound.ts';
import { median } from '../../src/dsp/core/statistics.ts';
import { type Hertz, type Seconds, TAU } from '../../src/dsp/core/units.ts';
import { type Fit, type FittedNote, fitAt, fitWarp, inharmonicityOf } from '../../src/dsp/laguerre/fit.ts';
import { warpAngle } from '../../src/dsp/laguerre/map.ts';
import { findPartials, type NumberedPartial } from '../../src/dsp/laguerre/note-partials.ts';
import { asset, defineNode, number, type Plot, result, UserError } from '../../src/engine/authoring.ts';
import { integer } from '../shared/params.ts';
import { axisOf, displayOf, dotsOf, lineOf, PARTIAL_AXIS } from '../shared/plotting.ts';
import { describeB, MAP, MapPlot } from './map-plot.ts';

const LISTENED: Seconds = 3;
const LOWEST_PITCH: Hertz = 25;
const FEWEST_PARTIALS = 3;
/** Cents. A note that is left further than this from harmonic is no stiff string. */
const POOR_FIT = 10;

function pitchOf(note: Sound): Hertz {
  const pitches = trackPitch(note, { lowest: LOWEST_PITCH, hop: 0.05 }).pitches.filter((pitch) => pitch > 0);
  if (pitches.length === 0)
    throw new UserError('No pitch was found. Use a recording of one pitched note, or set its `pitch`.');
  return median(pitches);
}

const cents = (error: number): string => error.toFixed(1);

/** Every deviation is taken from the harmonics of the fitted fundamental, so that the stretch is seen to grow. */
function fitPlot(partials: readonly NumberedPartial[], before: Fit, after: Fit, sampleRate: Hertz): Plot {
  const x = partials.map((partial) => partial.number);
  const fundamental = warpAngle(after.spacing, -after.b);
  const sharpness = (angle: number, number: number): number =>
    1200 * Math.log2(angle / (number * fundamental));
  const measured = partials.map(({ number, frequency }) => sharpness((TAU * frequency) / sampleRate, number));
  const fitted = x.map((number) => sharpness(warpAngle(number * after.spacing, -after.b), number));
  return {
    caption: `${describeB(after.b)} · ${cents(before.error)} → ${cents(after.error)} cents`,
    layers: [
      dotsOf('Recorded', x, measured),
      dotsOf('Warped', x, after.deviations),
      lineOf('Fitted map', x, fitted, 'reference'),
    ],
  };
}

export default defineNode({
  name: 'laguerre-fit',
  summary: 'Finds the warp that makes the stretched partials of a recorded note harmonic.',
  details:
    'It measures the partials over the first three seconds of one note, and chooses b so that the warped partials lie as near as they can to a harmonic series, in cents (Evangelista and Cavaliere 1998, section 3). The display gives b, and the RMS deviation before and after. Wire the result to `laguerre-split`; or give b to `laguerre-transform` to hear the note straightened.',
  inlets: {},
  outlets: { note: result<FittedNote>('fitted-note', 'The recording with its warp.') },
  params: {
    sound: asset<Sound>('sound', { default: 'piano-c2', about: 'A recording of one note.' }),
    partials: integer({ min: 4, max: 100, default: 30, about: 'The highest partial to fit.' }),
    pitch: number({
      unit: 'Hz',
      min: 0,
      max: 4000,
      default: 0,
      about: "The note's pitch, to within a semitone. At 0 it is measured.",
    }),
  },
  displays: {
    fit: displayOf('scatter', 'Partials against harmonics', PARTIAL_AXIS, axisOf('Sharp by', 'cents')),
    map: MAP,
  },
  job({ params }) {
    const { sound } = params;
    const { sampleRate } = sound;
    const samples = toMono(sound);
    const onset = onsetOf(samples, sampleRate);
    const note = samples.subarray(onset, onset + Math.round(LISTENED * sampleRate));
    const pitch = params.pitch || pitchOf(monoSound(note, sampleRate));
    const found = findPartials(note, sampleRate, pitch, params.partials);
    if (found.length < FEWEST_PARTIALS) {
      throw new UserError(
        `A fit needs ${FEWEST_PARTIALS} clear partials, and a pitch of ${pitch.toFixed(1)} Hz gave ${found.length}. Use a recording of one steady note, or correct its \`pitch\`.`,
      );
    }
    // A low string's fundamental is faint, and its soundboard pulls it out of line.
    const partials = found.length > FEWEST_PARTIALS ? found.filter(({ number }) => number > 1) : found;
    const fit = fitWarp(partials, sampleRate);
    const { b, spacing, error } = fit;
    const middle = partials[partials.length >> 1].number;
    const frequencies = partials.map(({ frequency }) => frequency);
    const map = new MapPlot(sampleRate).plot(b, frequencies);
    return {
      outlets: { note: { kind: 'fitted-note' as const, sound, b, spacing, middle } },
      plots: {
        fit: fitPlot(partials, fitAt(partials, 0, sampleRate), fit, sampleRate),
        map: { ...map, caption: `${map.caption} · B = ${inharmonicityOf(b, spacing).toExponential(1)}` },
      },
      warnings:
        error > POOR_FIT
          ? [`The warped partials are still ${cents(error)} cents from harmonic. Is this one steady note?`]
          : [],
    };
  },
});
