import { clamp } from '../../src/dsp/core/units.ts';
import {
  HIGHEST_INDEX,
  HOME_INDEX,
  indexesBetween,
  LOWEST_INDEX,
  type Shaper,
  validRange,
} from '../../src/dsp/packets/shaper.ts';
import type { Axis, Layer, Plot } from '../../src/engine/authoring.ts';
import { axisOf, displayOf, dotsOf, lineOf, withPreview } from '../shared/plotting.ts';

const INDEX_AXIS: Axis = { label: 'Index', unit: '', range: [LOWEST_INDEX, HIGHEST_INDEX], log: true };

export const SHAPER_DISPLAYS = {
  shaper: withPreview(displayOf('curves', 'Shaping function', axisOf('Input'), axisOf('Output'))),
  centroid: withPreview(displayOf('curves', 'Centroid C(I)', INDEX_AXIS, axisOf('Centroid', 'harmonics'))),
};

const INPUTS = Array.from({ length: 97 }, (_, i) => -Math.cos((Math.PI * i) / 96));
const INDEXES = indexesBetween(LOWEST_INDEX, HIGHEST_INDEX, 128);

/** Draws a shaper. C(I) is kept until the shaper changes, since pictures are made on the audio thread. */
export class ShaperPlots {
  private drawn = '';
  private curve: readonly Layer[] = [];
  private valid = '';

  plot(display: string, shaper: Shaper, index: number): Plot {
    const design = shaper.kind + shaper.spectrum.join();
    if (design !== this.drawn) this.drawCentroid(shaper);
    this.drawn = design;
    const caption = `index ${index.toFixed(2)} · valid ${this.valid}`;
    if (display === 'centroid')
      return { caption, layers: [...this.curve, dotsOf('Now', [index], [shaper.centroidAt(index)], 'now')] };
    return {
      caption,
      layers: [
        { ...this.shape(shaper, HOME_INDEX), name: 'At index 0.5', role: 'reference' },
        { ...this.shape(shaper, index), name: 'Now', role: 'main' },
      ],
    };
  }

  /** The part of F that an index sweeps, after the energy correction. For a one-sided shaper, its real part. */
  private shape(shaper: Shaper, index: number): { mark: 'line'; x: number[]; y: number[] } {
    const norm = shaper.moveTo(index) || 1;
    const output = (input: number): number => {
      let sum = 0;
      for (let k = 1; k <= shaper.order; k++)
        sum += shaper.harmonics[k] * Math.cos(k * Math.acos(clamp(input, -1, 1)));
      return sum / norm;
    };
    return { mark: 'line', x: INPUTS.map((input) => index * input), y: INPUTS.map(output) };
  }

  private drawCentroid(shaper: Shaper): void {
    const [low, high] = validRange(shaper);
    const centroids = INDEXES.map((index) => shaper.centroidAt(index));
    const top = Math.max(...centroids, 2);
    this.valid = `${low.toFixed(2)}–${high.toFixed(2)}`;
    const box = { left: [low], right: [high], bottom: [1], top: [top] };
    this.curve = [
      { mark: 'boxes', name: 'Valid range', role: 'reference', ...box },
      lineOf('C(I)', INDEXES, centroids, 'main'),
    ];
  }
}
