import type { Random } from '../core/random.ts';
import { blockRuns, Runs } from '../core/runs.ts';
import { type Hertz, nextPowerOfTwo, type Samples, type Seconds, TAU } from '../core/units.ts';
import { type SimdFft, SMALLEST_SIMD_FFT, simdFft } from '../fft/simd-fft.ts';
import { type Area, areaFor, KernelConstants, spectraKernel } from '../fft/spectra-kernel.ts';
import { NOISE_AXIS_TOP, toNoiseAxis } from '../frames/noise.ts';
import { POST } from '../kernels/post.ts';
import { NOISE_GRID_POINTS, type NoiseGrid } from './noise-grid.ts';

const SHORTEST_GRAIN: Seconds = 0.016;
const PHASE_BITS = 10;
const PHASES = 1 << PHASE_BITS;

function writeTurns(turns: Float32Array): void {
  for (let i = 0; i < PHASES; i++)
    turns.set([Math.cos((TAU * i) / PHASES), -Math.sin((TAU * i) / PHASES)], 2 * i);
}

/** Unrelated grains add in power, and the squares of this window add to one. */
function writeWindow(window: Float32Array): void {
  for (let i = 0; i < window.length; i++) window[i] = Math.sin((Math.PI * (i + 0.5)) / window.length);
}

/** A gain, and what each sample adds to it. */
export class Ramp {
  level = 0;
  slope = 0;
}

/** Overlapping grains of noise, each an inverse FFT with random phases. Whatever their colour, they are equally loud. */
export class NoiseGrains {
  /** Nothing is made above this frequency. */
  ceiling: Hertz = Number.POSITIVE_INFINITY;
  /** How many samples each grain makes ready. */
  readonly hop: Samples;
  /** Those samples, and then the half grain that waits for the next. */
  private readonly overlap: Float32Array;
  private readonly kernel = spectraKernel();
  private readonly fft: SimdFft;
  private readonly turns = areaFor('turns', 2 * PHASES, writeTurns);
  private readonly colour = areaFor('colour', NOISE_GRID_POINTS);
  private readonly window: Area;
  private readonly phases: Area;
  private readonly sum: Area;
  private readonly out: Area;
  private played = new Runs(new Float32Array(0));
  /** For each bin: the grid's point below it, in bytes, and how far it lies towards the next. */
  private readonly points: KernelConstants;
  private readonly fractions: KernelConstants;

  constructor(
    private readonly sampleRate: Hertz,
    private readonly random: Random,
  ) {
    const size = Math.max(SMALLEST_SIMD_FFT, nextPowerOfTwo(SHORTEST_GRAIN * sampleRate));
    const places = Float32Array.from(
      { length: size / 2 },
      (_, bin) => ((toNoiseAxis((bin * sampleRate) / size) + 1) / 2) * (NOISE_GRID_POINTS - 1.001),
    );
    this.hop = size >> 1;
    this.overlap = new Float32Array(size);
    this.fft = simdFft(size);
    this.window = areaFor('grain window', size, writeWindow);
    this.phases = areaFor('phases', size / 2);
    this.sum = areaFor('grains', size);
    this.out = areaFor('noise', size / 2);
    this.points = new KernelConstants(
      'points',
      new Float32Array(Int32Array.from(places, (place) => 4 * (place | 0)).buffer),
    );
    this.fractions = new KernelConstants(
      'fractions',
      places.map((place) => place % 1),
    );
  }

  add(grid: NoiseGrid): void {
    const { sampleRate, overlap, random, colour, sum } = this;
    const { f64, routines } = this.kernel;
    const { size, plan } = this.fft;
    const half = size >> 1;
    const phases = this.phases.wholes;
    for (let bin = 1; bin < half; bin++) phases[bin] = 8 * random.bits(PHASE_BITS);
    colour.floats.set(grid.amplitudes);
    // A bin holds a sinusoid with the power of its share of the band.
    f64[POST] = half * Math.sqrt((2 * sampleRate) / size / NOISE_AXIS_TOP / grid.power);
    const bins = Math.min(half, Math.ceil((this.ceiling * size) / sampleRate)) | 0;
    routines.drawGrain(
      plan,
      4 * size,
      bins,
      colour.address,
      this.points.place(),
      this.fractions.place(),
      this.phases.address,
      this.turns.address,
    );
    this.place();
    routines.addGrain(plan, 4 * size, this.window.address, sum.address);
    overlap.set(sum.floats);
  }

  /** Writes `count` of the ready samples at `at`, from `first` on, under a ramp. */
  play(first: Samples, count: Samples, { level, slope }: Ramp, out: Float32Array, at: number): void {
    const { f64, routines } = this.kernel;
    this.place();
    f64[POST] = level;
    f64[POST + 1] = slope;
    routines.ramp(this.sum.address + 4 * first, count, this.out.address);
    if (this.played.samples !== this.out.floats) this.played = blockRuns(this.out.floats);
    out.set(this.played.first(count), at);
  }

  private place(): void {
    if (this.sum.tenant !== this) this.sum.floats.set(this.overlap);
    this.sum.tenant = this;
  }
}
