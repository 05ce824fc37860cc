import type { Rows } from '../../src/dsp/pca/components.ts';
import { PARTITIONS } from '../../src/dsp/pca/time-map.ts';
import type { Axis, Plot } from '../../src/engine/authoring.ts';
import { axisOf, displayOf } from '../shared/plotting.ts';

const DRAWN_COMPONENTS = 3;

export const PARTITION_AXIS: Axis = { label: 'Partition', unit: '', range: [0, PARTITIONS] };

export const WEIGHTINGS = displayOf('curves', 'Weighting functions', PARTITION_AXIS, axisOf('Weight'));

/** One line for each of the first components, over partials or partitions counted from 1. */
export const componentsPlot = (components: Rows, caption: string): Plot => ({
  caption,
  layers: components
    .slice(0, DRAWN_COMPONENTS)
    .map((y, c) => ({ mark: 'line', name: `Component ${c + 1}`, x: y.map((_, i) => i + 1), y })),
});
