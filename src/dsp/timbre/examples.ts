// A timbre dataset is an ordinary dataset whose columns have these names, so a spreadsheet can hold one too.

import { type Column, columnNamed, type Dataset, rowCountOf } from '../core/table.ts';
import { type Decibels, gainToDb, type Hertz, powerToDb, type Seconds } from '../core/units.ts';
import type { Features } from '../frames/features.ts';
import {
  MAX_NOISE_TERMS,
  NOISE_AXIS_TOP,
  type NoiseEnvelope,
  noiseLevelAt,
  silentNoise,
  toNoiseAxis,
} from '../frames/noise.ts';
import type { Partials } from '../frames/partials.ts';
import { NoiseGrid } from '../synthesis/noise-grid.ts';

const INPUTS = ['time', 'pitch', 'loudness', 'brightness', 'noisiness', 'onset'] as const;

/** The columns of a timbre dataset. Each row is one frame. */
export interface Examples extends Record<(typeof INPUTS)[number], Float32Array> {
  /** Each harmonic's level in dB. */
  levels: Float32Array[];
  /** How far each harmonic lies from its multiple of the pitch: the thesis's multipliers, in cents. */
  cents: Float32Array[];
  /** The terms of the noise envelope. */
  noise: Float32Array[];
}

/** A harmonic this far under the loudness is inaudible, and its ups and downs are not worth learning. */
const DEEPEST: Decibels = -80;
/** A harmonic that is lost in the noise is taken to be as strong as the noise in this share of the pitch. */
const HIDDEN_BAND = 0.05;

export function blankExamples(rows: number, partials: number, noiseTerms: number): Examples {
  const column = (): Float32Array => new Float32Array(rows);
  const several = (length: number): Float32Array[] => Array.from({ length }, column);
  const [time, pitch, loudness, brightness, noisiness, onset] = several(INPUTS.length);
  const outputs = { levels: several(partials), cents: several(partials), noise: several(noiseTerms) };
  return { time, pitch, loudness, brightness, noisiness, onset, ...outputs };
}

export interface ExampleFrame {
  readonly time: Seconds;
  readonly features: Readonly<Features>;
  readonly partials: Readonly<Partials>;
  readonly noise: Readonly<NoiseEnvelope>;
}

/** Harmonics above `top` could not be measured, and are written as missing. */
export function writeExample(examples: Examples, row: number, frame: ExampleFrame, top: Hertz): void {
  const { features, partials, noise } = frame;
  const { pitch, loudness } = features;
  examples.time[row] = frame.time;
  examples.pitch[row] = pitch;
  examples.loudness[row] = loudness;
  examples.brightness[row] = features.brightness;
  examples.noisiness[row] = features.noisiness;
  examples.onset[row] = Number(features.onset);
  for (let k = 0; k < examples.noise.length; k++) examples.noise[k][row] = noise.coefficients[k];
  // The partials may have been transposed since the features were measured.
  const spacing = partials.pitch || pitch;
  const band = powerToDb((2 * HIDDEN_BAND * spacing) / NOISE_AXIS_TOP);
  for (let k = 0; k < examples.levels.length; k++) {
    const place = (k + 1) * spacing;
    let level = Number.NaN;
    let cents = Number.NaN;
    if (pitch > 0 && place < Math.min(top, NOISE_AXIS_TOP)) {
      const measured = k < partials.count && partials.amplitudes[k] > 0 && partials.frequencies[k] > 0;
      // Left missing, a hidden harmonic would be learnt only from the moments when it is loudest.
      level = measured ? gainToDb(partials.amplitudes[k]) : noiseLevelAt(noise, toNoiseAxis(place)) + band;
      if (measured) cents = 1200 * Math.log2(partials.frequencies[k] / place);
    }
    examples.levels[k][row] = Math.max(level, loudness + DEEPEST);
    examples.cents[k][row] = cents;
  }
}

export function datasetOf(examples: Examples): Dataset {
  const numbered = (name: string, columns: readonly Float32Array[], first: number): Column[] =>
    columns.map((values, i) => ({ name: `${name}${first + i}`, values }));
  return {
    kind: 'dataset',
    inputs: INPUTS.map((name) => ({ name, values: examples[name] })),
    outputs: [
      ...numbered('level', examples.levels, 1),
      ...numbered('cents', examples.cents, 1),
      ...numbered('noise', examples.noise, 0),
    ],
  };
}

const USUAL_HOP: Seconds = 0.01;

/** Undefined unless the dataset has `pitch`, `loudness`, `brightness` and `level1`. The rest is optional. */
export function examplesIn(dataset: Dataset): Examples | undefined {
  const rows = rowCountOf(dataset);
  const numbered = (name: string, first: number): Float32Array[] => {
    const values = columnNamed(dataset.outputs, `${name}${first}`);
    return values ? [values, ...numbered(name, first + 1)] : [];
  };
  const [time, pitch, loudness, brightness, noisiness, onset] = INPUTS.map((name) =>
    columnNamed(dataset.inputs, name),
  );
  const levels = numbered('level', 1);
  if (!pitch || !loudness || !brightness || levels.length === 0) return undefined;
  const zeros = new Float32Array(rows);
  return {
    time: time ?? zeros.map((_, row) => row * USUAL_HOP),
    pitch,
    loudness,
    brightness,
    noisiness: noisiness ?? zeros,
    onset: onset ?? zeros,
    levels,
    cents: levels.map((_, k) => columnNamed(dataset.outputs, `cents${k + 1}`) ?? zeros),
    noise: numbered('noise', 0).slice(0, MAX_NOISE_TERMS),
  };
}

export function readFeatures(examples: Examples, row: number, features: Features): Features {
  features.pitch = examples.pitch[row];
  features.loudness = examples.loudness[row];
  features.brightness = examples.brightness[row];
  features.noisiness = examples.noisiness[row];
  features.onset = examples.onset[row] > 0;
  return features;
}

export function noiseLoudnessAt({ noise }: Examples, row: number): Decibels {
  const envelope = silentNoise();
  envelope.coefficients.set(noise.map((column) => column[row]));
  return powerToDb(new NoiseGrid().read(envelope).power);
}
