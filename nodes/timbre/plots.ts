import { keyToHz } from '../../src/dsp/core/units.ts';
import type { Cwm } from '../../src/dsp/cwm/cwm.ts';
import type { Report } from '../../src/dsp/timbre/model.ts';
import type { Plot, Regions } from '../../src/engine/authoring.ts';
import { displayOf, LOUDNESS_AXIS, PITCH_AXIS, withPreview } from '../shared/plotting.ts';

export const CLUSTERS = withPreview(displayOf('scatter', 'Clusters', PITCH_AXIS, LOUDNESS_AXIS));

const DEVIATIONS_SHOWN = 1.5;

/** Where each cluster lies along one input, in that input's unit. `least` keeps a thin one visible. */
export function extentsOf({ clusters, centre, scale }: Cwm, input: number, least = 0): [number[], number[]] {
  const edge = (side: number): number[] =>
    clusters.map(({ mean, covariance }) => {
      const reach = DEVIATIONS_SHOWN * Math.sqrt(covariance[input * (centre.length + 1)]) * scale[input];
      return centre[input] + mean[input] * scale[input] + side * Math.max(reach, least);
    });
  return [edge(-1), edge(1)];
}

export const trainedRange = ({ centre, scale, low, high }: Cwm, input: number): [number, number] => [
  centre[input] + low[input] * scale[input],
  centre[input] + high[input] * scale[input],
];

const MARGIN = 3;

/** A timbre's clusters in the plane of pitch and loudness, as in Jehan 2001, figure 2.8. */
export function clustersPlot(
  levels: Cwm,
  shown: (cluster: number) => boolean = () => true,
): Plot & { layers: [Regions] } {
  const [low, high] = trainedRange(levels, 0);
  const [soft, loud] = trainedRange(levels, 1);
  const [left, right] = extentsOf(levels, 0, (high - low + 2 * MARGIN) / 60).map((keys) => keys.map(keyToHz));
  const [bottom, top] = extentsOf(levels, 1);
  const only = (values: number[]): number[] => values.filter((_, k) => shown(k));
  const edges = { left: only(left), right: only(right), bottom: only(bottom), top: only(top) };
  return {
    x: { ...PITCH_AXIS, range: [keyToHz(low - MARGIN), keyToHz(high + MARGIN)] },
    y: { ...LOUDNESS_AXIS, range: [soft - MARGIN, loud + 2 * MARGIN] },
    layers: [{ mark: 'ellipses', name: 'Clusters', ...edges }],
  };
}

export function describeErrors({ unseenNotes, unseenMoments }: Report): string {
  const errors = [
    unseenMoments !== undefined && `${unseenMoments.toFixed(1)} dB on unseen moments`,
    unseenNotes !== undefined && `${unseenNotes.toFixed(1)} dB on unseen notes`,
  ].filter(Boolean);
  return errors.length > 0 ? `error ${errors.join(', ')}` : 'too little sound to test on';
}
