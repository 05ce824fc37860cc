// Nodes describe what they show with these plain shapes; the editor does the drawing.
import { gainToDb } from '../../dsp/core/units.ts';
import type { Partials } from '../../dsp/frames/partials.ts';

export interface Axis {
  readonly label: string;
  /** Empty for a pure number. */
  readonly unit: string;
  /** Left out, the range follows the data. */
  readonly range?: readonly [min: number, max: number];
  readonly log?: boolean;
}

export interface Display {
  readonly kind: 'curves' | 'spectrum' | 'scatter' | 'matrix' | 'waveform' | 'meter';
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  /** It shows the node's settings and assets, and so is true while nothing plays. Any other shows what sounded. */
  readonly preview?: boolean;
}

interface Named {
  readonly name: string;
  /** `main` is the subject, `reference` what it is compared with, and `now` the present input. */
  readonly role?: 'main' | 'reference' | 'now';
}

/** Without `x`, the values are spread evenly over the x axis. NaN leaves a gap. */
export interface Series extends Named {
  readonly mark: 'line' | 'stems' | 'dots' | 'bars';
  readonly x?: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  readonly labels?: readonly string[];
}

/** Boxes in axis units; `ellipses` draws the ellipse inside each. */
export interface Regions extends Named {
  readonly mark: 'ellipses' | 'boxes';
  readonly left: ArrayLike<number>;
  readonly right: ArrayLike<number>;
  readonly bottom: ArrayLike<number>;
  readonly top: ArrayLike<number>;
}

/** Values row by row from the bottom left, filling the plot. */
export interface Cells extends Named {
  readonly mark: 'cells';
  readonly columns: number;
  readonly values: ArrayLike<number>;
  readonly scale: Axis;
}

export type Layer = Series | Regions | Cells;

/** One picture for a display. Axes given here replace the declared ones. */
export interface Plot {
  readonly layers: readonly Layer[];
  /** A short reading, with its units. */
  readonly caption?: string;
  readonly x?: Axis;
  readonly y?: Axis;
}

export const FREQUENCY_AXIS: Axis = { label: 'Frequency', unit: 'Hz', range: [50, 16000], log: true };
export const LEVEL_AXIS: Axis = { label: 'Level', unit: 'dB', range: [-100, 0] };

export const spectrumDisplay = (title: string): Display => ({
  kind: 'spectrum',
  title,
  x: FREQUENCY_AXIS,
  y: LEVEL_AXIS,
});

/** The partials that sound, for a `spectrumDisplay`. */
export function partialsSeries(name: string, { count, frequencies, amplitudes }: Readonly<Partials>): Series {
  const sounds = (_: number, k: number): boolean => k < count && frequencies[k] > 0 && amplitudes[k] !== 0;
  const y = amplitudes.filter(sounds).map((amplitude) => gainToDb(Math.abs(amplitude)));
  return { mark: 'stems', name, x: frequencies.filter(sounds), y };
}
