import { TAU } from '../core/units.ts';

/** Nearer than this to a pulse, the closed form is 0 over 0. */
const ON_THE_PULSE = 1e-6;

export interface Series {
  phase: number;
  step: number;
  count: number;
}

/**
 * Writes Σ cos kθ for k up to `count`, from its closed form sin((N + ½)θ) / (2 sin(θ/2)) − ½ (Winham and
 * Steiglitz 1970, who read the sines from a table). θ starts at `phase` and moves by `step`, both in turns.
 * A fraction of a count is that much of one more harmonic, so that none pops in or out.
 */
export function harmonicSeries(
  output: Float64Array,
  length: number,
  { phase, step, count }: Readonly<Series>,
): void {
  const whole = Math.floor(count);
  const fraction = count - whole;
  const halfStep = (TAU * step) / 2;
  const half = (TAU * phase) / 2;
  const width = 2 * whole + 1;
  // Each of the three sines follows from its last two values.
  const lowTurn = 2 * Math.cos(halfStep);
  const fewerTurn = 2 * Math.cos(width * halfStep);
  const moreTurn = 2 * Math.cos((width + 2) * halfStep);
  let low = 2 * Math.sin(half);
  let lowBefore = 2 * Math.sin(half - halfStep);
  let fewer = (1 - fraction) * Math.sin(width * half);
  let fewerBefore = (1 - fraction) * Math.sin(width * (half - halfStep));
  let more = fraction * Math.sin((width + 2) * half);
  let moreBefore = fraction * Math.sin((width + 2) * (half - halfStep));
  for (let i = 0; i < length; i++) {
    output[i] = Math.abs(low) < ON_THE_PULSE ? whole + fraction : (fewer + more) / low - 0.5;
    const nextLow = lowTurn * low - lowBefore;
    const nextFewer = fewerTurn * fewer - fewerBefore;
    const nextMore = moreTurn * more - moreBefore;
    lowBefore = low;
    fewerBefore = fewer;
    moreBefore = more;
    low = nextLow;
    fewer = nextFewer;
    more = nextMore;
  }
}
