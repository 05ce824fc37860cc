type Values = ArrayLike<number>;
type Floats = Float32Array | Float64Array;

export function totalOf(values: Values): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export const meanOf = (values: Values): number => totalOf(values) / values.length;

export function dot(a: Values, b: Values): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const energyOf = (values: Values): number => dot(values, values);

/** The largest magnitude. It reads whole recordings, and plain arrays as well would slow it down. */
export function peakOf(values: Floats): number {
  let peak = 0;
  for (let i = 0; i < values.length; i++) peak = Math.max(peak, Math.abs(values[i]));
  return peak;
}

function firstExtreme(values: Values, sign: 1 | -1): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (sign * values[i] > sign * values[best]) best = i;
  return best;
}

/** The index of the smallest value, and of the largest. */
export const lowestOf = (values: Values): number => firstExtreme(values, -1);
export const highestOf = (values: Values): number => firstExtreme(values, 1);

/** A view of the values within `reach` of an index. */
export const around = <T extends Floats>(values: T, index: number, reach: number): T =>
  values.subarray(Math.max(0, index - reach), index + reach + 1) as T;

/** The mean over `reach` values on either side. */
export function smoothed(values: Values, reach: number): Float64Array {
  return Float64Array.from(values, (_, centre) => {
    const [from, to] = [Math.max(0, centre - reach), Math.min(values.length, centre + reach + 1)];
    let sum = 0;
    for (let i = from; i < to; i++) sum += values[i];
    return sum / (to - from);
  });
}

export interface Spread {
  readonly mean: number;
  readonly deviation: number;
  readonly min: number;
  readonly max: number;
}

/** Of the values that are not missing. */
export function spreadOf(values: Float32Array): Spread {
  let count = 0;
  let sum = 0;
  let squares = 0;
  let min = Number.POSITIVE_INFINITY;
  let max = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    count++;
    sum += value;
    squares += value * value;
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  const mean = count > 0 ? sum / count : 0;
  return { mean, deviation: min < max ? Math.sqrt(Math.max(0, squares / count - mean * mean)) : 0, min, max };
}

/** The value at this index once they are sorted; NaN if there is none. */
export const orderStatistic = (values: Values, rank: number): number =>
  Float64Array.from(values).sort()[rank] ?? Number.NaN;

/** The value that this share of the values lies below. Between two, it is the nearer or the lower, as in NumPy. */
export const quantile = (values: Values, share: number, method: 'nearest' | 'lower' = 'nearest'): number =>
  orderStatistic(values, (method === 'lower' ? Math.floor : Math.round)(share * (values.length - 1)));

/** Of an even number of values, it is the upper of the middle two. */
export const median = (values: Values): number => quantile(values, 0.5);
