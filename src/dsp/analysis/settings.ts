import type { Hertz, Samples, Seconds } from '../core/units.ts';
import type { WindowName } from '../fft/windows.ts';

export const WEIGHTINGS = ['a', 'equal-loudness', 'flat'] as const;
export type Weighting = (typeof WEIGHTINGS)[number];

export interface AnalysisSettings {
  lowest: Hertz;
  highest: Hertz;
  /** How many harmonics to measure. Those above them count as noise. */
  partials: number;
  /** The order of the noise polynomial. */
  noiseOrder: number;
  weighting: Weighting;
  window: WindowName;
  /** The spectral window, or 0 for one that follows the pitch. */
  size: Samples;
  /** The window is padded to this, if it is shorter. */
  fftSize: Samples;
}

export const DEFAULT_SETTINGS: Readonly<AnalysisSettings> = {
  lowest: 65,
  highest: 4000,
  partials: 64,
  noiseOrder: 25,
  weighting: 'a',
  window: 'hann',
  size: 0,
  fftSize: 0,
};

export const LIMITS = {
  lowest: { min: 27, max: 1000 },
  highest: { min: 100, max: 5000 },
  partials: { min: 1, max: 256 },
} as const;

/** A note may be this flat, or as much sharp, and still lie in the range. */
export const RANGE_SLACK = 0.95;
/** With fewer periods in a window, harmonics overlap and the noise between them cannot be seen. */
export const FEWEST_PERIODS = 4;
const SHORTEST_FRAME: Seconds = 0.028;

/** The power of two nearest to the thesis's 24 ms: 1024 samples at 44.1 and 48 kHz. */
export const usualWindow = (sampleRate: Hertz): Samples => 2 ** Math.round(Math.log2(0.024 * sampleRate));

/** How much sound one analysis looks at. */
export function frameLength(sampleRate: Hertz, { lowest, size }: Readonly<AnalysisSettings>): Samples {
  const seconds = Math.max(SHORTEST_FRAME, FEWEST_PERIODS / (RANGE_SLACK * lowest));
  return 16 * Math.ceil(Math.max(size, seconds * sampleRate) / 16);
}
