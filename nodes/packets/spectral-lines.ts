import { SPACINGS } from '../../src/dsp/tracks/plan-lines.ts';
import { lengthOf, type Tracks } from '../../src/dsp/tracks/tracks.ts';
import { asset, choice, defineNode, result, type Sound } from '../../src/engine/authoring.ts';
import { curvesPlot, envelopeMap, envelopesPlot, numbers } from '../shared/envelope-plots.ts';
import { linesOf, MOST_LINES } from '../shared/lines.ts';
import { integer } from '../shared/params.ts';
import { AMPLITUDE_AXIS, overTime } from '../shared/plotting.ts';

const DRAWN_LINES = 8;

export default defineNode({
  name: 'spectral-lines',
  summary: 'Measures the amplitude and frequency of every partial of a recorded note.',
  details:
    'Each partial has a filter with a zero at all the others, so a window of about two periods keeps them apart, even when they are unevenly spaced (Kronland-Martinet and Guillemain 1993, section II). The tracks are the same kind of asset as an SDIF file.',
  inlets: {},
  outlets: { tracks: result<Tracks>('tracks', 'The partials over time, in frames 2.14 ms apart.') },
  params: {
    sound: asset<Sound>('sound', { default: 'trumpet', about: 'One note, from 0.1 to 60 s long.' }),
    lines: integer({ min: 1, max: MOST_LINES, default: 64, about: 'The most partials to measure.' }),
    spacing: choice({
      options: SPACINGS,
      default: 'auto',
      about:
        'Harmonic lines follow the pitch. Inharmonic ones stay at the peaks of the spectrum, as suits a bell or a piano.',
    }),
  },
  displays: {
    lines: envelopeMap('Spectral lines'),
    amplitudes: overTime('The first amplitude laws', AMPLITUDE_AXIS),
    frequencies: overTime('The first frequency laws', { label: 'Frequency', unit: 'Hz' }),
  },
  job({ params, progress }) {
    const { tracks, isHarmonic, warnings } = linesOf(params.sound, params, progress);
    const { hop, pitches, amplitudes, frequencies } = tracks;
    const count = `${amplitudes.length} ${isHarmonic ? 'harmonics' : 'lines'}`;
    const caption = `${count} · ${numbers((2 * amplitudes.length + 1) * pitches.length)}`;
    const first = (envelopes: readonly Float32Array[]) =>
      curvesPlot(envelopes.slice(0, DRAWN_LINES), hop, (k) => `Partial ${k + 1}`, caption);
    return {
      outlets: { tracks },
      warnings,
      plots: {
        lines: envelopesPlot(amplitudes, lengthOf(tracks), caption),
        amplitudes: first(amplitudes),
        frequencies: first(frequencies),
      },
    };
  },
});
