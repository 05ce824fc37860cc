import { Cell } from '../core/unboxed.ts';

/** Turns x into Jₙ(x) for a whole n. The series is good to 1e-10 while x is below 16. */
export function toBessel(order: number, cell: Cell): void {
  const x = cell.value;
  const n = Math.abs(order);
  let term = order < 0 && n % 2 === 1 ? -1 : 1;
  for (let i = 1; i <= n && term !== 0; i++) term *= x / (2 * i);
  let sum = term;
  for (let m = 1; Math.abs(term) > 1e-17; m++) {
    term *= (-x * x) / (4 * m * (m + n));
    sum += term;
  }
  cell.value = sum;
}

const scratch = new Cell();

export function besselJ(order: number, x: number): number {
  scratch.value = x;
  toBessel(order, scratch);
  return scratch.value;
}
