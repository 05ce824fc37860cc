import { Cell } from '../core/unboxed.ts';
import { TAU } from '../core/units.ts';
import { hann } from '../fft/windows.ts';
import { MAX_POLES } from '../frames/lpc.ts';
import { stepUp } from './reflections.ts';

/**
 * Fits D(z) to the `points` samples that follow the first `poles`, which are there to predict from. `error` gets
 * the mean square of the error. The samples must not all be 0. `blur` smooths the spectrum first, by a
 * Gaussian with that deviation in cycles per sample. `floor` is the mean square of white noise to fit with it.
 */
export type Fit = (
  samples: Float64Array,
  points: number,
  poles: number,
  blur: Readonly<Cell>,
  b: Float64Array,
  error: Cell,
  floor?: Readonly<Cell>,
) => void;

/** Added to the diagonal, so that a sound with fewer partials than poles still has one best fit. */
const RIDGE = 1e-9;
const HANN_POWER = 3 / 8;
const NO_FLOOR = new Cell();

const lagWeights = new Float64Array(MAX_POLES + 1);

function weighLags(poles: number, blur: Readonly<Cell>): void {
  for (let lag = 0; lag <= poles; lag++) lagWeights[lag] = Math.exp(-0.5 * (TAU * blur.value * lag) ** 2);
}

const lags = new Float64Array(MAX_POLES + 1);

/** Under a Hann window, by Levinson's recursion. The result is always stable. It overwrites the samples. */
const autocorrelation: Fit = (samples, points, poles, blur, b, error, floor = NO_FLOOR) => {
  weighLags(poles, blur);
  const end = poles + points;
  for (let n = 0; n < points; n++) samples[poles + n] *= hann((n + 0.5) / points);
  for (let lag = 0; lag <= poles; lag++) {
    let sum = 0;
    for (let n = poles + lag; n < end; n++) sum += samples[n] * samples[n - lag];
    lags[lag] = sum * lagWeights[lag];
  }
  let left = lags[0] * (1 + RIDGE) + floor.value * points * HANN_POWER;
  b[0] = 1;
  for (let order = 1; order <= poles; order++) {
    let sum = 0;
    for (let i = 0; i < order; i++) sum += b[i] * lags[order - i];
    b[order] = -sum / left;
    stepUp(b, order);
    left *= 1 - b[order] * b[order];
  }
  error.value = left / (points * HANN_POWER);
};

const WIDTH = MAX_POLES + 1;
const matrix = new Float64Array(WIDTH * WIDTH);

/** Fills the lower triangle with Σ s[n−i]·s[n−j]. Each term follows from the one up its diagonal. */
function fillCovariances(samples: Float64Array, points: number, poles: number): void {
  const end = poles + points;
  for (let i = 0; i <= poles; i++) {
    let sum = 0;
    for (let n = poles; n < end; n++) sum += samples[n] * samples[n - i];
    matrix[i * WIDTH] = sum;
    for (let j = 1; j <= i; j++) {
      const change = samples[poles - i] * samples[poles - j] - samples[end - i] * samples[end - j];
      matrix[i * WIDTH + j] = matrix[(i - 1) * WIDTH + j - 1] + change;
    }
  }
}

/** The paper's method: least squares with no window, by Cholesky's factoring. The result may be unstable. */
const covariance: Fit = (samples, points, poles, blur, b, error, floor = NO_FLOOR) => {
  weighLags(poles, blur);
  fillCovariances(samples, points, poles);
  for (let lag = 1; lag <= poles; lag++) {
    for (let i = lag; i <= poles; i++) matrix[i * WIDTH + i - lag] *= lagWeights[lag];
  }
  for (let i = 0; i <= poles; i++) matrix[i * WIDTH + i] += floor.value * points;
  const ridge = RIDGE * Math.max(matrix[0], matrix[poles * WIDTH + poles]);
  let left = matrix[0];
  b[0] = 1;
  for (let i = 1; i <= poles; i++) {
    const row = i * WIDTH;
    let target = -matrix[row];
    for (let j = 1; j <= i; j++) {
      let sum = matrix[row + j];
      for (let k = 1; k < j; k++) sum -= matrix[row + k] * matrix[j * WIDTH + k];
      matrix[row + j] = j < i ? sum / matrix[j * WIDTH + j] : Math.sqrt(Math.max(0, sum) + ridge);
      if (j < i) target -= matrix[row + j] * b[j];
    }
    b[i] = target / matrix[row + i];
    left -= b[i] * b[i];
  }
  for (let i = poles; i >= 1; i--) {
    for (let j = i + 1; j <= poles; j++) b[i] -= matrix[j * WIDTH + i] * b[j];
    b[i] /= matrix[i * WIDTH + i];
  }
  error.value = Math.max(left, ridge) / points;
};

export const FITS = { autocorrelation, covariance } as const;
export type Method = keyof typeof FITS;
