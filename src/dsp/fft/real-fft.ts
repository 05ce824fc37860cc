export type Reals = Float32Array | Float64Array;

/** A transform of `size` real samples, a power of two, to and from `size / 2 + 1` complex bins. */
export interface RealFft {
  readonly size: number;
  /** Unscaled: a cosine of amplitude 1 that fits the frame gives `size / 2` in its bin. */
  forward(samples: Reals, real: Reals, imaginary: Reals): void;
  /** Undoes `forward`. */
  inverse(real: Reals, imaginary: Reals, samples: Reals): void;
}
