// What a waveshaper's spectrum does as its index moves (Kronland-Martinet and Guillemain 1993, section IV.2).
import { centroidOf, type Envelope } from '../tracks/envelopes.ts';

/** The paper's I₀, where a shaper gives the spectrum that it was made from. */
export const HOME_INDEX = 0.5;
export const LOWEST_INDEX = 0.025;
export const HIGHEST_INDEX = 2;
export const MOST_HARMONICS = 16;

/**
 * With ρ = I / I₀, `chebyshev` is the paper's F(x) = Σ sₙTₙ(x / I₀), driven by I·cos θ. `one-sided` is the
 * polynomial Σ sₙzⁿ, driven by ρ·exp(jθ): its harmonics sₙρⁿ keep their signs, and its centroid always rises.
 */
export type ShaperKind = 'chebyshev' | 'one-sided';

const SIDE = MOST_HARMONICS + 1;

const binomial = (n: number, k: number): number => (k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k);

/** At [n][p], the coefficient of xᵖ in Tₙ(x). */
const CHEBYSHEV = Array.from({ length: SIDE }, (_, n) =>
  Float64Array.from({ length: SIDE }, (_, p) => {
    const i = (n - p) / 2;
    if (n === 0 || i < 0 || i % 1 !== 0) return 0;
    return ((-1) ** i * n * binomial(n - i, i) * 2 ** (p - 1)) / (n - i);
  }),
);

/** At [p][k], the amplitude of cos kθ in cosᵖ θ. */
const COSINE_POWERS = Array.from({ length: SIDE }, (_, p) =>
  Float64Array.from({ length: SIDE }, (_, k) =>
    k > p || (p - k) % 2 !== 0 ? 0 : ((k === 0 ? 1 : 2) * binomial(p, (p - k) / 2)) / 2 ** p,
  ),
);

export class Shaper {
  kind: ShaperKind = 'chebyshev';
  /** The highest harmonic. */
  order = 0;
  rho = Number.NaN;
  norm = Number.NaN;
  /** sₙ, by harmonic. There is none at 0. */
  readonly spectrum = new Float64Array(SIDE);
  /** hₖ(I) by harmonic from 0, as `moveTo` left them. */
  readonly harmonics = new Float64Array(SIDE);
  /** At k · SIDE + p, the coefficient of ρᵖ in hₖ. */
  private readonly terms = new Float64Array(SIDE * SIDE);

  /** Makes it give this spectrum, from the first harmonic up, at the home index. It allocates nothing. */
  design(kind: ShaperKind, spectrum: Envelope): this {
    this.kind = kind;
    this.order = Math.min(spectrum.length, MOST_HARMONICS);
    while (this.order > 0 && spectrum[this.order - 1] === 0) this.order--;
    for (let n = 1; n < SIDE; n++) this.spectrum[n] = n <= this.order ? spectrum[n - 1] : 0;
    this.harmonics.fill(0);
    for (let p = 0; p <= this.order; p++) {
      let power = 0;
      for (let n = p; n <= this.order; n++) power += this.spectrum[n] * CHEBYSHEV[n][p];
      for (let k = 0; k <= p; k++) this.terms[k * SIDE + p] = power * COSINE_POWERS[p][k];
    }
    return this;
  }

  /** Works out the harmonics at an index, and gives the root of their energy, without the constant term. */
  moveTo(index: number): number {
    this.rho = index / HOME_INDEX;
    this.update();
    return this.norm;
  }

  /** The same for `rho`, into `norm`. It passes no float, to stay unboxed. */
  update(): void {
    const { order, harmonics, terms, spectrum, rho } = this;
    const isOneSided = this.kind === 'one-sided';
    let energy = 0;
    for (let k = 0, lowest = 1; k <= order; k++, lowest *= rho) {
      let sum = 0;
      if (isOneSided) sum = spectrum[k];
      else
        for (let p = order - ((order - k) & 1); p >= k; p -= 2) sum = sum * rho * rho + terms[k * SIDE + p];
      harmonics[k] = sum * lowest;
      if (k > 0) energy += harmonics[k] * harmonics[k];
    }
    this.norm = Math.sqrt(energy);
  }

  /** The magnitudes from the first harmonic up, with an energy of 1. */
  shapeAt(index: number): Float64Array {
    const norm = this.moveTo(index) || 1;
    return this.harmonics.slice(1, this.order + 1).map((h) => Math.abs(h) / norm);
  }

  /** The paper's C(I), but without the constant term, which is never played. */
  centroidAt(index: number): number {
    return centroidOf(this.shapeAt(index));
  }
}

/** Indexes evenly spaced in their logarithm. */
export const indexesBetween = (low: number, high: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => low * (high / low) ** (i / (count - 1)));

/** The indexes around I₀ over which no harmonic changes its sign and C(I) is monotone, as the paper requires. */
export function validRange(shaper: Shaper): [low: number, high: number] {
  const step = 1.01;
  const slope = (index: number): number => shaper.centroidAt(index * step) - shaper.centroidAt(index);
  const direction = Math.sign(slope(HOME_INDEX));
  const keepsSigns = (index: number): boolean => {
    shaper.moveTo(index);
    return shaper.spectrum.every((home, k) => home * shaper.harmonics[k] >= 0);
  };
  const holds = (from: number, to: number): boolean =>
    direction * slope(Math.min(from, to)) > -1e-12 && keepsSigns(to);
  let [low, high] = [HOME_INDEX, HOME_INDEX];
  while (low > LOWEST_INDEX && holds(low, low / step)) low /= step;
  while (high < HIGHEST_INDEX && holds(high, high * step)) high *= step;
  return [Math.max(low, LOWEST_INDEX), Math.min(high, HIGHEST_INDEX)];
}
