import { Cell } from '../core/unboxed.ts';
import { type Hertz, TAU } from '../core/units.ts';
import { MAX_POLES, PAPER_RATE } from '../frames/lpc.ts';
import { toReflections } from './reflections.ts';

const MOST_SWEEPS = 60;
/** A pole this near the real axis has no partner. */
const REAL = 1e-7;
/** Rounding leaves a moved pole this far from where it was put. */
const SLACK = 1e-6;

/** The paper's radius of 0.998, or the one that rings as long at another rate. */
export const poleLimit = (rate: Hertz): number => 0.998 ** (PAPER_RATE / rate);

/** Finds all the roots of D(z) at once, by Aberth's iteration. */
export function findPoles(b: Float64Array, poles: number, re: Float64Array, im: Float64Array): void {
  for (let i = 0; i < poles; i++) {
    // Off the real axis, and with no mirror images, which the iteration could not part.
    re[i] = 0.9 * Math.cos((TAU * (i + 0.3)) / poles);
    im[i] = 0.9 * Math.sin((TAU * (i + 0.3)) / poles);
  }
  for (let sweep = 0, largest = 1; sweep < MOST_SWEEPS && largest > 1e-20; sweep++) {
    largest = 0;
    for (let i = 0; i < poles; i++) {
      const x = re[i];
      const y = im[i];
      let valueRe = 1;
      let valueIm = 0;
      let slopeRe = 0;
      let slopeIm = 0;
      let pushRe = 0;
      let pushIm = 0;
      for (let j = 0; j < poles; j++) {
        const nextSlope = slopeRe * x - slopeIm * y + valueRe;
        slopeIm = slopeRe * y + slopeIm * x + valueIm;
        slopeRe = nextSlope;
        const nextValue = valueRe * x - valueIm * y + b[j + 1];
        valueIm = valueRe * y + valueIm * x;
        valueRe = nextValue;
        if (j === i) continue;
        const nearness = 1 / ((x - re[j]) ** 2 + (y - im[j]) ** 2 + 1e-100);
        pushRe += (x - re[j]) * nearness;
        pushIm -= (y - im[j]) * nearness;
      }
      const belowRe = slopeRe - (valueRe * pushRe - valueIm * pushIm);
      const belowIm = slopeIm - (valueRe * pushIm + valueIm * pushRe);
      const size = belowRe * belowRe + belowIm * belowIm + 1e-300;
      re[i] -= (valueRe * belowRe + valueIm * belowIm) / size;
      im[i] -= (valueIm * belowRe - valueRe * belowIm) / size;
      largest = Math.max(largest, (re[i] - x) ** 2 + (im[i] - y) ** 2);
    }
  }
}

/**
 * Swaps the factor 1 + p₁z⁻¹ + p₂z⁻² of D(z) for the one whose roots are `scale` times as large. Dividing
 * from the far end keeps rounding errors from growing, since the roots are large.
 */
function shrinkFactor(b: Float64Array, poles: number, p1: number, p2: number, scale: number): void {
  const degree = p2 === 0 ? 1 : 2;
  quotient.fill(0);
  for (let i = poles; i >= degree; i--) {
    const rest = b[i] - quotient[i];
    quotient[i - degree] = degree === 1 ? rest / p1 : (rest - p1 * quotient[i - 1]) / p2;
  }
  for (let i = 1; i <= poles; i++) {
    b[i] = quotient[i] + p1 * scale * quotient[i - 1] + (i > 1 ? p2 * scale * scale * quotient[i - 2] : 0);
  }
}

const withSlack = new Cell();
const quotient = new Float64Array(MAX_POLES + 1);
const poleRe = new Float64Array(MAX_POLES);
const poleIm = new Float64Array(MAX_POLES);

/** Moves every pole beyond `limit` in to it, and gives the reflection coefficients of the result. */
export function clampPoles(
  b: Float64Array,
  poles: number,
  limit: Readonly<Cell>,
  reflections: Float64Array,
): void {
  // Most frames need no factoring, and the test is far cheaper than that.
  if (!toReflections(b, poles, reflections, limit)) {
    findPoles(b, poles, poleRe, poleIm);
    for (let i = 0; i < poles; i++) {
      const radius = Math.sqrt(poleRe[i] ** 2 + poleIm[i] ** 2);
      if (!(radius > limit.value) || poleIm[i] < -REAL) continue;
      if (poleIm[i] > REAL) shrinkFactor(b, poles, -2 * poleRe[i], radius * radius, limit.value / radius);
      else shrinkFactor(b, poles, -poleRe[i], 0, limit.value / radius);
    }
  }
  withSlack.value = limit.value + SLACK;
  // Poles that nearly coincide are found only roughly. Then all are drawn in, further at each try.
  for (let pull = 1e-4; !toReflections(b, poles, reflections, withSlack); pull *= 2) {
    for (let i = 1; i <= poles; i++) b[i] = pull < 1 ? b[i] * (1 - pull) ** i : 0;
  }
  toReflections(b, poles, reflections);
}
