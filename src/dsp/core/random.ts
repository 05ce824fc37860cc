export const WHOLES = 2 ** 30;

/** A seeded generator (a Weyl sequence through an integer hash) that gives the same run in every host. */
export class Random {
  private readonly state = new Int32Array(1);

  constructor(seed: number) {
    this.state[0] = scramble(seed | 0);
  }

  /** Uniform in [0, 1). */
  next(): number {
    return (this.word() >>> 0) / 2 ** 32;
  }

  /** A whole number below 2 to the power of `count`, which is at most 30. */
  bits(count: number): number {
    return this.word() >>> (32 - count);
  }

  /** An integer below `WHOLES`, which even a rare call gives unboxed. */
  whole(): number {
    this.state[0] += 0x9e3779b9;
    return scramble(this.state[0]) >>> 2;
  }

  between(min: number, max: number): number {
    return min + (max - min) * this.next();
  }

  /** Gaussian, with mean 0 and variance 1. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next());
  }

  private word(): number {
    this.state[0] += 0x9e3779b9 | 0;
    return scramble(this.state[0]);
  }
}

function scramble(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/** Gives each named user of a seed its own run, which adding or removing another user leaves alone. */
export function seedFor(name: string, seed: number): number {
  let hash = scramble(seed | 0);
  for (let i = 0; i < name.length; i++) hash = scramble(hash + name.charCodeAt(i) + 1);
  return hash;
}
