import { aWeight } from '../analysis/weighting.ts';
import { memoize } from '../core/memo.ts';
import { clamp } from '../core/units.ts';
import { fromNoiseAxis, MAX_NOISE_TERMS, NOISE_AXIS_TOP, type NoiseEnvelope } from '../frames/noise.ts';
import code, { type Routines } from '../kernels/compiled/noise-grid.ts';
import { Kernel } from '../kernels/kernel.ts';
import { FREE, POST } from '../kernels/post.ts';

/** The places, spread evenly over the noise axis, at which an envelope is read. */
export const NOISE_GRID_POINTS = 65;

const placeOf = (point: number): number => clamp((2 * point) / (NOISE_GRID_POINTS - 1) - 1, -1, 1);

/** A point's share of the band, weighted for the ear. Twice, since a full-scale sine has a power of ½. */
function audibilityOf(point: number): number {
  const width = fromNoiseAxis(placeOf(point + 0.5)) - fromNoiseAxis(placeOf(point - 0.5));
  return (2 * aWeight(fromNoiseAxis(placeOf(point))) * width) / NOISE_AXIS_TOP;
}

// The kernel's memory, in floats. The basis reaches just past the middle point.
const ROW = 68;
const HALF_ROW = 36;
const COEFFICIENTS = FREE;
const AMPLITUDES = COEFFICIENTS + MAX_NOISE_TERMS;
const AUDIBILITY = AMPLITUDES + ROW;
const BASIS = AUDIBILITY + ROW;

const sharedGrid = memoize(() => {
  const kernel = new Kernel<Routines>(code);
  kernel.reserve(4 * (BASIS + MAX_NOISE_TERMS * HALF_ROW));
  const { f32, f64, routines } = kernel;
  for (let point = 0; point < NOISE_GRID_POINTS; point++) f32[AUDIBILITY + point] = audibilityOf(point);
  for (let i = 0; i < MAX_NOISE_TERMS * HALF_ROW; i++)
    f32[BASIS + i] = Math.cos(Math.floor(i / HALF_ROW) * Math.acos(placeOf(i % HALF_ROW)));
  return { f32, f64, routines, amplitudes: f32.subarray(AMPLITUDES, AMPLITUDES + NOISE_GRID_POINTS) };
});

/** An envelope, read at each point. */
export class NoiseGrid {
  readonly amplitudes = new Float32Array(NOISE_GRID_POINTS);
  /** On the scale of `Features.loudness`. */
  power = 0;
  private readonly shared = sharedGrid();

  read({ coefficients }: Readonly<NoiseEnvelope>): this {
    const { f32, f64, routines, amplitudes } = this.shared;
    f32.set(coefficients, COEFFICIENTS);
    routines.sample(4 * COEFFICIENTS, 4 * BASIS, 4 * AUDIBILITY, 4 * AMPLITUDES);
    this.amplitudes.set(amplitudes);
    this.power = f64[POST];
    return this;
  }
}
