import { TAU } from './units.ts';

/** sin(2π·turns) from −¾ to 1¼ turns, by its Taylor series. It is within 1e-9, and several times as fast as `Math.sin`. */
export function sineOfTurns(turns: number): number {
  const x = TAU * (Math.abs(Math.abs(turns - 0.25) - 0.5) - 0.25);
  const y = x * x;
  const tail = 1 / 362880 - y * (1 / 39916800 - y * (1 / 6227020800));
  return x * (1 - y * (1 / 6 - y * (1 / 120 - y * (1 / 5040 - y * tail))));
}
