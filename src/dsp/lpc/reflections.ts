// A polynomial here is D(z) = 1 + Σ bᵢz⁻ⁱ (Lansky and Steiglitz 1981, eq. 3), with bᵢ at index i.
import { Cell } from '../core/unboxed.ts';
import { MAX_POLES } from '../frames/lpc.ts';

export const newPolynomial = (): Float64Array => new Float64Array(MAX_POLES + 1);

/** One step of Levinson's recursion: raises `b` to this order, whose reflection coefficient is in place. */
export function stepUp(b: Float64Array, order: number): void {
  const reflection = b[order];
  for (let i = 1, j = order - 1; i <= j; i++, j--) {
    const low = b[i];
    const high = b[j];
    b[i] = low + reflection * high;
    b[j] = high + reflection * low;
  }
}

export function toPolynomial(reflections: Float64Array, poles: number, b: Float64Array): void {
  b[0] = 1;
  for (let order = 1; order <= poles; order++) {
    b[order] = reflections[order - 1];
    stepUp(b, order);
  }
}

const scaled = newPolynomial();
const UNIT = new Cell(1);

/** The reflection coefficients of D(radius·z). It gives up, with false, unless all poles lie inside `radius`. */
export function toReflections(
  b: Float64Array,
  poles: number,
  reflections: Float64Array,
  { value: radius }: Readonly<Cell> = UNIT,
): boolean {
  for (let i = 1, scale = 1 / radius; i <= poles; i++, scale /= radius) scaled[i] = b[i] * scale;
  for (let order = poles; order >= 1; order--) {
    const reflection = scaled[order];
    if (!(Math.abs(reflection) < 1)) return false;
    reflections[order - 1] = reflection;
    const gain = 1 / (1 - reflection * reflection);
    for (let i = 1, j = order - 1; i <= j; i++, j--) {
      const low = scaled[i];
      const high = scaled[j];
      scaled[i] = (low - reflection * high) * gain;
      scaled[j] = (high - reflection * low) * gain;
    }
  }
  return true;
}

/** Finds the gain before 1/D(z) that lets white noise through at its own level. */
export function findWhiteGain(reflections: Float64Array, poles: number, gain: Cell): void {
  let power = 1;
  for (let i = 0; i < poles; i++) power *= 1 - reflections[i] * reflections[i];
  gain.value = Math.sqrt(power);
}
