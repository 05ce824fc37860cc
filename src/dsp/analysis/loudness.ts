import { memoize } from '../core/memo.ts';
import { Cell, unboxed } from '../core/unboxed.ts';
import { type Decibels, type Hertz, SILENCE } from '../core/units.ts';
import { spectraKernel } from '../fft/spectra-kernel.ts';
import type { Features } from '../frames/features.ts';
import { POST } from '../kernels/post.ts';
import { kernelTable } from '../kernels/scratch.ts';
import { BARK_BANDS, BARK_EDGES } from './bark.ts';
import type { Weighting } from './settings.ts';
import type { Spectrum } from './spectrum.ts';
import { aWeight } from './weighting.ts';

const TABLE_STEP: Hertz = 2;
/** Nothing above it is heard, or played by the noise envelope. */
const TOP: Hertz = 20000;
const A_WEIGHTS = Float32Array.from({ length: TOP / TABLE_STEP + 1 }, (_, i) => aWeight(i * TABLE_STEP));
const weightsTable = memoize(() => kernelTable(spectraKernel(), A_WEIGHTS));

function aWeighted({ lines, bins, binWidth }: Spectrum, power: Cell): void {
  // First, since making it may grow the memory and empty `f64`.
  const weights = weightsTable();
  const { f64, routines } = spectraKernel();
  f64[POST] = binWidth / TABLE_STEP;
  routines.weightedSum(lines.address, Math.min(bins, TOP / binWidth) | 0, weights.address);
  power.value = f64[POST];
}

/** The sound pressure level that a full-scale sine is taken to have. */
const FULL_SCALE: Decibels = 100;

// ISO 226:2003, in thirds of an octave from 20 Hz to 12.5 kHz: the exponent of loudness, the ear's transfer
// and the threshold of hearing. These curves succeed the Fletcher–Munson curves that the thesis uses.
const EXPONENTS = [
  0.532, 0.506, 0.48, 0.455, 0.432, 0.409, 0.387, 0.367, 0.349, 0.33, 0.315, 0.301, 0.288, 0.276, 0.267,
  0.259, 0.253, 0.25, 0.246, 0.244, 0.243, 0.243, 0.243, 0.242, 0.242, 0.245, 0.254, 0.271, 0.301,
];
const TRANSFERS = [
  -31.6, -27.2, -23, -19.1, -15.9, -13, -10.3, -8.1, -6.2, -4.5, -3.1, -2, -1.1, -0.4, 0, 0.3, 0.5, 0, -2.7,
  -4.1, -1, 1.7, 2.5, 1.2, -2.1, -7.1, -11.2, -10.7, -3.1,
];
const THRESHOLDS = [
  78.5, 68.7, 59.5, 51.1, 44, 37.5, 31.5, 26.5, 22.1, 17.9, 14.4, 11.4, 8.6, 6.2, 4.4, 3, 2.2, 2.4, 3.5, 1.7,
  -1.3, -4.2, -6, -5.4, -1.5, 6, 12.6, 13.9, 12.3,
];

const sine = unboxed({ power: 0, frequency: 0 });

/** Adds to `total` the power of the 1 kHz sine that is as loud as this one. */
function addEquallyLoud({ power, frequency }: typeof sine, total: Cell): void {
  const place = Math.max(0, Math.min(17 + 10 * Math.log10(frequency / 1000), EXPONENTS.length - 1));
  const low = Math.floor(place);
  const high = Math.ceil(place);
  const exponent = EXPONENTS[low] + (EXPONENTS[high] - EXPONENTS[low]) * (place - low);
  const transferLevel = TRANSFERS[low] + (TRANSFERS[high] - TRANSFERS[low]) * (place - low);
  const thresholdLevel = THRESHOLDS[low] + (THRESHOLDS[high] - THRESHOLDS[low]) * (place - low);
  const transfer = 0.4 * 10 ** (transferLevel / 10 - 9);
  const excitation = (transfer * power * 10 ** (FULL_SCALE / 10)) ** exponent;
  const threshold = (transfer * 10 ** (thresholdLevel / 10)) ** exponent;
  total.value += Math.max(0, excitation - threshold + 0.005135) ** 4 * 10 ** ((94 - FULL_SCALE) / 10);
}

/** Jehan 2001, eq. 2.11, by critical band: the level of a single bin would depend on the window. */
function equalLoudness(spectrum: Spectrum, power: Cell): void {
  const { bins, binWidth } = spectrum;
  const lines = spectrum.lines.floats;
  power.value = 0;
  for (let band = 0, bin = 1; band < BARK_BANDS; band++) {
    let sum = 0;
    let moment = 0;
    for (; bin < bins && bin * binWidth < BARK_EDGES[band + 1]; bin++) {
      sum += lines[bin];
      moment += lines[bin] * bin;
    }
    sine.power = sum;
    sine.frequency = (binWidth * moment) / sum;
    if (sum > 0) addEquallyLoud(sine, power);
  }
}

function flat(spectrum: Spectrum, power: Cell): void {
  const { bins } = spectrum;
  const lines = spectrum.lines.floats;
  let sum = 0;
  for (let bin = 1; bin < bins; bin++) sum += lines[bin];
  power.value = sum;
}

const METERS: Readonly<Record<Weighting, typeof flat>> = {
  a: aWeighted,
  'equal-loudness': equalLoudness,
  flat,
};
const weighted = new Cell();

/** A full-scale 1 kHz sine is 0 dB. */
export function measureLoudness(spectrum: Spectrum, weighting: Weighting, features: Features): void {
  METERS[weighting](spectrum, weighted);
  features.loudness = Math.max(SILENCE, 10 * Math.log10(weighted.value));
}
