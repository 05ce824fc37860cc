import { type Partitions, partition } from '../../src/dsp/pca/partitions.ts';
import { boundariesOf, PARTITIONS } from '../../src/dsp/pca/time-map.ts';
import type { Tracks } from '../../src/dsp/tracks/tracks.ts';
import { asset, defineNode, result } from '../../src/engine/authoring.ts';
import { envelopeMap, envelopesPlot } from '../shared/envelope-plots.ts';
import { noteOf } from '../shared/lines.ts';
import { axisOf, displayOf } from '../shared/plotting.ts';
import { PARTITION_AXIS } from './axes.ts';

export default defineNode({
  name: 'partition',
  summary: 'Cuts a note into 200 partitions: short in the attack and the decay, and long between.',
  details:
    'The first 80 partitions are single frames, which keeps the first 171 ms exactly. Notes of any length then have the same shape, so they can be compared, mixed and stretched (Sandell and Martens 1992, section 2). Silence at either end is set aside.',
  inlets: {},
  outlets: { partitions: result<Partitions>('partitions', 'For `pca`, `unpartition` or `timbre-space`.') },
  params: { tracks: asset<Tracks>('tracks', { about: 'The partials of one note.' }) },
  displays: {
    lengths: displayOf('curves', 'Partition lengths', PARTITION_AXIS, axisOf('Length', 'ms')),
    envelopes: envelopeMap('Partitioned envelopes', PARTITION_AXIS),
  },
  job({ params }) {
    const partitions = partition(noteOf(params.tracks));
    const { frames, step, amplitudes } = partitions;
    const boundaries = boundariesOf(frames);
    const lengths = boundaries.slice(1).map((end, j) => 1000 * step * (end - boundaries[j]));
    const caption = `${frames} frames in ${PARTITIONS} partitions`;
    return {
      outlets: { partitions },
      plots: {
        lengths: { caption, layers: [{ mark: 'line', name: 'Length', y: lengths }] },
        envelopes: envelopesPlot(amplitudes, PARTITIONS, caption, PARTITION_AXIS),
      },
    };
  },
});
