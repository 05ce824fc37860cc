import { SILENCE } from '../core/units.ts';
import { fromNoiseAxis, MAX_NOISE_TERMS, NOISE_AXIS_TOP, type NoiseEnvelope } from '../frames/noise.ts';
import { NoiseGrid } from '../synthesis/noise-grid.ts';
import type { Harmonics } from './harmonics.ts';
import type { Spectrum } from './spectrum.ts';
import { aWeight } from './weighting.ts';

/** At these Chebyshev nodes the polynomials are orthogonal, so the least-squares fit is a plain sum. */
const CELLS = 64;
const frequencyAt = (cell: number): number => fromNoiseAxis(-Math.cos((Math.PI * cell) / CELLS));
const EDGES = Float64Array.from({ length: CELLS + 1 }, (_, cell) => frequencyAt(cell));
export const NOISE_CELL_FREQUENCIES = Float32Array.from({ length: CELLS }, (_, cell) =>
  frequencyAt(cell + 0.5),
);
const AUDIBILITY = NOISE_CELL_FREQUENCIES.map(
  (frequency, cell) => (2 * aWeight(frequency) * (EDGES[cell + 1] - EDGES[cell])) / NOISE_AXIS_TOP,
);
const PROJECTION = Float32Array.from({ length: MAX_NOISE_TERMS * CELLS }, (_, i) => {
  const term = Math.floor(i / CELLS);
  return ((term ? 2 : 1) * Math.cos(term * Math.PI * (1 - ((i % CELLS) + 0.5) / CELLS))) / CELLS;
});

/** A polynomial rings at a cliff, so a cell holds at least this share of its neighbour's power. */
const STEEPEST = 0.2;
const QUIETEST = 10 ** (SILENCE / 10);
const DECIBELS_PER_NEPER = 10 / Math.LN10;

/** Fits the polynomial of Jehan 2001, eq. 2.5 to all that the partials leave. */
export class NoiseFit {
  /** The measured spectrum in dB, at `NOISE_CELL_FREQUENCIES`. */
  readonly levels = new Float32Array(CELLS).fill(SILENCE);
  private readonly densities = new Float64Array(CELLS);
  private readonly grid = new NoiseGrid();
  /** The noise's power up to the lower edge of each bin. */
  private readonly below: Float64Array;

  constructor(
    private readonly spectrum: Spectrum,
    private readonly harmonics: Harmonics,
  ) {
    this.below = new Float64Array(spectrum.power.length + 1);
  }

  fit(partials: number, order: number, envelope: NoiseEnvelope): void {
    const { levels, densities } = this;
    const { coefficients } = envelope;
    this.gather(Math.min(partials, this.harmonics.count));
    let power = 0;
    for (let cell = 0; cell < CELLS; cell++) power += AUDIBILITY[cell] * densities[cell];
    coefficients.fill(0)[0] = SILENCE;
    if (!(power > 2 * QUIETEST)) {
      levels.fill(SILENCE);
      return;
    }
    for (let cell = 1; cell < CELLS; cell++)
      densities[cell] = Math.max(densities[cell], STEEPEST * densities[cell - 1]);
    for (let cell = CELLS - 2; cell >= 0; cell--)
      densities[cell] = Math.max(densities[cell], STEEPEST * densities[cell + 1]);
    for (let cell = 0; cell < CELLS; cell++)
      levels[cell] = DECIBELS_PER_NEPER * Math.log(densities[cell] + QUIETEST);
    for (let term = 0; term <= order; term++) {
      let sum = 0;
      for (let cell = 0; cell < CELLS; cell++) sum += PROJECTION[term * CELLS + cell] * levels[cell];
      coefficients[term] = sum;
    }
    // A fit to decibels runs below the mean power.
    coefficients[0] += DECIBELS_PER_NEPER * Math.log(power / this.grid.read(envelope).power);
  }

  private gather(count: number): void {
    const { power, bins, binWidth, spacing } = this.spectrum;
    const { below, densities } = this;
    const { floors } = this.harmonics;
    const half = spacing >> 1;
    let bin = 0;
    let sum = 0;
    for (; bin <= half; bin++) below[bin + 1] = sum += power[bin];
    for (let k = 1; k <= count; k++)
      for (; bin <= k * spacing + half; bin++) below[bin + 1] = sum += floors[k];
    for (; bin < bins; bin++) below[bin + 1] = sum += power[bin];
    let before = 0;
    for (let cell = 0; cell < CELLS; cell++) {
      const edge = Math.min(EDGES[cell + 1] / binWidth + 0.5, bins - 1e-6);
      const whole = Math.floor(edge);
      const upTo = below[whole] + (below[whole + 1] - below[whole]) * (edge - whole);
      densities[cell] = ((upTo - before) * NOISE_AXIS_TOP) / (2 * (EDGES[cell + 1] - EDGES[cell]));
      before = upTo;
    }
  }
}
