import { totalOf } from '../../src/dsp/core/statistics.ts';
import type { Pad } from '../../src/dsp/pca/pad.ts';
import { MAP_SIDE, type TimbreSpace } from '../../src/dsp/pca/space.ts';
import type { Layer, Plot } from '../../src/engine/authoring.ts';
import { axisOf, displayOf, lineOf, withPreview } from '../shared/plotting.ts';

const SIDE = { label: '', unit: '', range: [-1, 1] } as const;

export const PAD_DISPLAY = withPreview(displayOf('scatter', 'Timbre space', SIDE, SIDE));

/** The map keeps to this much of the colour scale, so that the names can be read on it. */
const DEEPEST_SHADE = 0.62;
const HEARD = 0.005;

/** The notes and their prototype on a map of brightness. The point is tied to those that it is a mix of. */
export function padPlotter({ members, brightness }: TimbreSpace, pad: Pad): (x: number, y: number) => Plot {
  const names = [...members.map(({ name }) => name), 'prototype'];
  const xs = [...pad.xs, 0];
  const ys = [...pad.ys, 0];
  const low = Math.floor(10 * brightness.reduce((least, value) => Math.min(least, value))) / 10;
  const span = (brightness.reduce((most, value) => Math.max(most, value)) - low) / DEEPEST_SHADE;
  const scale = axisOf('Centroid', 'harmonics', [low, low + Math.ceil(10 * span + 0.5) / 10]);
  const map: Layer = { mark: 'cells', name: 'Brightness', columns: MAP_SIDE, values: brightness, scale };
  return (x, y) => {
    const shares = [...pad.shares, 1 - totalOf(pad.shares)];
    const heard = [...names.keys()].filter((g) => shares[g] >= HEARD).sort((a, b) => shares[b] - shares[a]);
    const ties = (from: number, places: number[]): number[] =>
      heard.flatMap((g) => [from, places[g], Number.NaN]);
    return {
      caption: heard
        .slice(0, 2)
        .map((g) => `${Math.round(100 * shares[g])}% ${names[g]}`)
        .join(' · '),
      layers: [
        map,
        lineOf('Mix', ties(x, xs), ties(y, ys), 'main'),
        { mark: 'dots', name: 'Notes', role: 'now', x: xs, y: ys, labels: names },
      ],
    };
  };
}
