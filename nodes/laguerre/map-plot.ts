// The picture of a warping map among its family: figures 1 and 4 of Evangelista and Cavaliere 1998.

import type { Hertz } from '../../src/dsp/core/units.ts';
import { warpFrequency } from '../../src/dsp/laguerre/map.ts';
import type { Layer, Plot } from '../../src/engine/authoring.ts';
import { axisOf, displayOf, dotsOf, lineOf, withPreview } from '../shared/plotting.ts';

export const MAP = withPreview(displayOf('curves', 'Warping map', axisOf('From', 'Hz'), axisOf('To', 'Hz')));

const FAMILY = [-0.8, -0.6, -0.4, -0.2, 0, 0.2, 0.4, 0.6, 0.8];
const POINTS = 49;
/** The others land on the curve too, but their guide lines would hide it. */
const GUIDED_PARTIALS = 3;

export const describeB = (b: number): string => `b = ${b.toPrecision(3).replace('-', '−')}`;

export class MapPlot {
  private readonly family: Layer;

  constructor(private readonly sampleRate: Hertz) {
    const curves = FAMILY.map((b) => this.curve(b));
    const joined = (axis: 'x' | 'y'): Float32Array =>
      Float32Array.from(curves.flatMap((curve) => [...curve[axis], Number.NaN]));
    this.family = lineOf('b from −0.8 to 0.8', joined('x'), joined('y'), 'reference');
  }

  /** The first few partials are traced up from their frequency to the curve, and across to where they land. */
  plot(b: number, partials: readonly Hertz[] = []): Plot {
    const range = [0, this.sampleRate / 2] as const;
    const landed = partials.map((frequency) => warpFrequency(frequency, b, this.sampleRate));
    const x = partials.slice(0, GUIDED_PARTIALS).flatMap((from) => [from, from, 0, Number.NaN]);
    const y = landed.slice(0, GUIDED_PARTIALS).flatMap((to) => [0, to, to, Number.NaN]);
    const traces =
      partials.length > 0 ? [lineOf('Partials', x, y), dotsOf('Partials', partials, landed)] : [];
    return {
      x: { ...MAP.x, range },
      y: { ...MAP.y, range },
      caption: describeB(b),
      layers: [this.family, { mark: 'line', name: 'θ', ...this.curve(b) }, ...traces],
    };
  }

  /** Points spread along the curve, however sharp its bend: half of the warp is taken off each axis. */
  private curve(b: number): { x: Float32Array; y: Float32Array } {
    const half = Math.tanh(Math.atanh(b) / 2);
    const { sampleRate } = this;
    const middle = Float32Array.from({ length: POINTS }, (_, i) => (i * sampleRate) / 2 / (POINTS - 1));
    return {
      x: middle.map((frequency) => warpFrequency(frequency, -half, sampleRate)),
      y: middle.map((frequency) => warpFrequency(frequency, half, sampleRate)),
    };
  }
}
