import { type Grouping, groupPackets, type Packets } from '../../src/dsp/packets/groups.ts';
import { MOST_PACKETS } from '../../src/dsp/packets/masters.ts';
import { tracksOf } from '../../src/dsp/tracks/tone.ts';
import type { Tracks } from '../../src/dsp/tracks/tracks.ts';
import { asset, choice, defineNode, type Plot, result } from '../../src/engine/authoring.ts';
import { curvesPlot, verdict } from '../shared/envelope-plots.ts';
import { noteOf } from '../shared/lines.ts';
import { integer } from '../shared/params.ts';
import { AMPLITUDE_AXIS, axisOf, displayOf, lineOf, overTime, PARTIAL_AXIS } from '../shared/plotting.ts';

function matrixPlot({ distances, masters }: Grouping, caption: string): Plot {
  const axis = { ...PARTIAL_AXIS, range: [0.5, distances.length + 0.5] } as const;
  const places = masters.map((k) => k + 1);
  const scale = { label: 'Distance', unit: 'dB' };
  return {
    caption,
    x: axis,
    y: axis,
    layers: [
      { mark: 'cells', name: 'Distance', columns: distances.length, values: distances.flat(), scale },
      { mark: 'dots', name: 'Masters', role: 'now', x: places, y: places },
    ],
  };
}

export default defineNode({
  name: 'packet-groups',
  summary: 'Groups partials into a few packets, each with one master envelope.',
  details:
    'Envelopes are smoothed, scaled and compared in dB. A few become masters, and least squares gives every partial as a mix of those (Kronland-Martinet and Guillemain 1993, section III). For the non-linear oscillators, the partials are also split into as many bands of neighbours.',
  inlets: {},
  outlets: {
    rebuilt: result<Tracks>('tracks', 'The note as its master envelopes give it back.'),
    packets: result<Packets>('packets', 'The bands, for `waveshaper-fit` and `fm-fit`.'),
  },
  params: {
    tracks: asset<Tracks>('tracks', { about: 'The partials of one note.' }),
    count: integer({ min: 0, max: MOST_PACKETS, default: 6, about: 'How many packets; 0 finds the number.' }),
    masters: choice({
      options: ['greedy', 'diagonal'],
      default: 'greedy',
      about:
        'Greedy takes the envelopes that remove most error. Diagonal, as in the paper, takes those most like their neighbours.',
    }),
    bands: choice({
      options: ['alike', 'even'],
      default: 'alike',
      about: 'Bands follow the blocks of like envelopes in the matrix, or are all as wide.',
    }),
  },
  displays: {
    matrix: displayOf('matrix', 'Distances between envelopes', PARTIAL_AXIS, PARTIAL_AXIS),
    masters: overTime('Master envelopes', AMPLITUDE_AXIS),
    coefficients: displayOf('curves', 'Coefficients', PARTIAL_AXIS, axisOf('Weight')),
  },
  job({ params }) {
    const tone = noteOf(params.tracks);
    const grouping = groupPackets(tone, { ...params, count: params.count || undefined });
    const { masters, coefficients, rebuilt, packets } = grouping;
    const caption = verdict(grouping.error, grouping.stored);
    const nameOf = (l: number): string => `Partial ${masters[l] + 1}`;
    const envelopes = masters.map((k) => tone.amplitudes[k]);
    const ranks = coefficients.map((_, k) => k + 1);
    const weights = masters.map((_, l) => coefficients.map((row) => row[l]));
    return {
      outlets: { packets, rebuilt: { ...tracksOf(rebuilt), name: tone.name } },
      plots: {
        matrix: matrixPlot(grouping, caption),
        masters: curvesPlot(envelopes, tone.hop, nameOf, caption),
        coefficients: { caption, layers: weights.map((y, l) => lineOf(nameOf(l), ranks, y)) },
      },
    };
  },
});
