import { type Partitions, unpartition } from '../../src/dsp/pca/partitions.ts';
import { lengthOf, type Tracks } from '../../src/dsp/tracks/tracks.ts';
import { asset, defineNode, number, result } from '../../src/engine/authoring.ts';
import { envelopeMap, envelopesPlot } from '../shared/envelope-plots.ts';

export default defineNode({
  name: 'unpartition',
  summary: 'Turns partitions back into partial tracks of any length, with the attack as it was.',
  details:
    'A spline runs through the partitions, and only those after the attack stretch or shrink (Sandell and Martens 1992, section 2). The first quarter of a second keeps its pace in a note of half a second or more, and the first 171 ms down to 0.31 s.',
  inlets: {},
  outlets: { tracks: result<Tracks>('tracks', 'For `tracks-player`.') },
  params: {
    partitions: asset<Partitions>('partitions', { about: 'From `partition` or `pca`.' }),
    length: number({
      unit: 's',
      min: 0,
      max: 30,
      default: 0,
      about: 'How long the note lasts; 0 keeps the original.',
    }),
  },
  displays: { envelopes: envelopeMap('Rebuilt envelopes') },
  job({ params }) {
    const tracks = unpartition(params.partitions, params.length || undefined);
    const length = lengthOf(tracks);
    return {
      outlets: { tracks },
      plots: { envelopes: envelopesPlot(tracks.amplitudes, length, `${length.toFixed(2)} s`) },
    };
  },
});
