import { memoize } from '../core/memo.ts';
import type { Random } from '../core/random.ts';
import { blockRuns, Runs } from '../core/runs.ts';
import { type Hertz, nextPowerOfTwo, type Samples, type Seconds, TAU } from '../core/units.ts';
import { type SimdFft, SMALLEST_SIMD_FFT, simdFft } from '../fft/simd-fft.ts';
import { spectraKernel, spectraScratch } from '../fft/spectra-kernel.ts';
import { sampleWindow, sine } from '../fft/windows.ts';
import { NOISE_AXIS_TOP, toNoiseAxis } from '../frames/noise.ts';
import { POST } from '../kernels/post.ts';
import { type Area, KernelCopy, kernelTable } from '../kernels/scratch.ts';
import { NOISE_GRID_POINTS, type NoiseGrid } from './noise-grid.ts';

const SHORTEST_GRAIN: Seconds = 0.016;
const PHASE_BITS = 10;
const PHASES = 1 << PHASE_BITS;

const COLOUR = spectraScratch();
const RANDOM_PHASES = spectraScratch();
const POINTS = spectraScratch();
const FRACTIONS = spectraScratch();
const OVERLAP = spectraScratch();
const OUT = spectraScratch();

const turnsTable = memoize(() => {
  const angles = Array.from({ length: PHASES }, (_, i) => (TAU * i) / PHASES);
  const turns = angles.flatMap((angle) => [Math.cos(angle), -Math.sin(angle)]);
  return kernelTable(spectraKernel(), turns);
});

/** Unrelated grains add in power, and the squares of this window add to one. */
const windowTable = memoize((size: Samples) => kernelTable(spectraKernel(), sampleWindow(sine, size, 0.5)));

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
  private readonly overlap: KernelCopy;
  private readonly kernel = spectraKernel();
  private readonly fft: SimdFft;
  private readonly turns = turnsTable();
  private readonly colour = COLOUR.take(NOISE_GRID_POINTS);
  private readonly window: Area;
  private readonly phases: Area;
  private readonly out: Area;
  private played = new Runs(new Float32Array(0));
  /** For each bin: the grid's point below it, in bytes, and how far it lies towards the next. */
  private readonly points: KernelCopy;
  private readonly fractions: KernelCopy;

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
    this.overlap = new KernelCopy(OVERLAP, new Float32Array(size));
    this.fft = simdFft(size);
    this.window = windowTable(size);
    this.phases = RANDOM_PHASES.take(size / 2);
    this.out = OUT.take(size / 2);
    const points = Int32Array.from(places, (place) => 4 * (place | 0));
    const fractions = places.map((place) => place % 1);
    this.points = new KernelCopy(POINTS, new Float32Array(points.buffer));
    this.fractions = new KernelCopy(FRACTIONS, fractions);
  }

  add(grid: NoiseGrid): void {
    const { sampleRate, overlap, random, colour } = this;
    const { f64, routines } = this.kernel;
    const { size, plan } = this.fft;
    const half = size >> 1;
    const phases = this.phases.ints;
    phases[0] = 0;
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
    routines.addGrain(plan, 4 * size, this.window.address, overlap.place());
    overlap.values.set(overlap.area.floats);
  }

  /** Writes `count` of the ready samples at `at`, from `first` on, under a ramp. */
  play(first: Samples, count: Samples, { level, slope }: Ramp, out: Float32Array, at: number): void {
    const { f64, routines } = this.kernel;
    f64[POST] = level;
    f64[POST + 1] = slope;
    routines.ramp(this.overlap.place() + 4 * first, count, this.out.addressFor(count));
    if (this.played.samples !== this.out.floats) this.played = blockRuns(this.out.floats);
    out.set(this.played.first(count), at);
  }
}
