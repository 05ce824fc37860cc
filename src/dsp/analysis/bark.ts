import { memoize } from '../core/memo.ts';
import type { Hertz } from '../core/units.ts';
import { spectraKernel, spectraScratch } from '../fft/spectra-kernel.ts';
import type { Features } from '../frames/features.ts';
import { POST } from '../kernels/post.ts';
import { kernelTable } from '../kernels/scratch.ts';
import type { Spectrum } from './spectrum.ts';

/** Jehan 2001, eq. 2.15. */
export const hzToBark = (frequency: Hertz): number =>
  13 * Math.atan(0.00076 * frequency) + 3.5 * Math.atan((frequency / 7500) ** 2);

export function barkToHz(bark: number): Hertz {
  let frequency = 0;
  for (let step = 16384; step > 0.001; step /= 2) if (hzToBark(frequency + step) < bark) frequency += step;
  return frequency;
}

/** At every sample rate. Those above Nyquist are empty. */
export const BARK_BANDS = 25;
export const BARK_EDGES = Float64Array.from({ length: BARK_BANDS + 1 }, (_, band) => barkToHz(band));
export const BARK_CENTRES = Float64Array.from({ length: BARK_BANDS }, (_, band) => barkToHz(band + 0.5));

const edgesTable = memoize(() => kernelTable(spectraKernel(), BARK_EDGES.subarray(1)));
const SUMS = spectraScratch();

/** Finds the power in each critical band. A bin that lies across an edge is shared, unless it is a harmonic. */
export class BandMeter {
  readonly bands = new Float32Array(BARK_BANDS);
  private readonly kernel = spectraKernel();
  private readonly edges = edgesTable();
  private readonly sums = SUMS.take(BARK_BANDS);

  measure({ lines, bins, binWidth, spacing }: Spectrum): void {
    const { f64, routines } = this.kernel;
    f64[POST] = binWidth;
    routines.sumBands(lines.address, bins, spacing, this.edges.address, BARK_BANDS, this.sums.address);
    this.bands.set(this.sums.floats);
  }
}

/** The bands below 7.4 kHz, which a recording at 16 kHz still has. */
export const COMMON_BANDS = 21;
/** Bands count as no weaker than this, against their mean, so that faint hiss changes nothing. */
const FLOOR = 1e-4;
/** The flatness of a sine under that floor. The thesis has no floor, and −60 dB here. */
const PURE_TONE = (Math.log(COMMON_BANDS) + (COMMON_BANDS - 1) * Math.log(FLOOR)) / COMMON_BANDS;

/** One minus the tonality of Jehan 2001, eq. 2.13 and 2.14. */
export function measureNoisiness(bands: Float32Array, features: Features): void {
  let mean = 0;
  for (let band = 0; band < COMMON_BANDS; band++) mean += bands[band];
  mean /= COMMON_BANDS;
  // Under a tone above these bands lies only its leakage, which is no noise.
  for (let band = COMMON_BANDS; band < BARK_BANDS; band++) mean = Math.max(mean, FLOOR * bands[band]);
  features.noisiness = 0;
  if (mean === 0) return;
  let product = 1;
  const scale = 1 / mean;
  for (let band = 0; band < COMMON_BANDS; band++) product *= Math.max(FLOOR, bands[band] * scale);
  features.noisiness = Math.max(0, Math.min(1, 1 - Math.log(product) / COMMON_BANDS / PURE_TONE));
}
