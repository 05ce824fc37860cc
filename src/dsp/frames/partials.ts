import type { Hertz } from '../core/units.ts';

/** Sinusoids at one moment. A partial keeps its index from frame to frame. */
export interface Partials {
  /** The fundamental that the partials belong to, or 0 if they have none. */
  pitch: Hertz;
  count: number;
  frequencies: Float32Array;
  /** Linear peak amplitudes. */
  amplitudes: Float32Array;
}

class PartialsFrame implements Partials {
  pitch = 0;
  count = 0;
  frequencies = new Float32Array(64);
  amplitudes = new Float32Array(64);
}

export const noPartials = (): Partials => new PartialsFrame();

/** Sets the count before the arrays are filled. It allocates only for more partials than ever before. */
export function setPartialCount(partials: Partials, count: number): void {
  if (count > partials.frequencies.length) {
    partials.frequencies = new Float32Array(2 * count);
    partials.amplitudes = new Float32Array(2 * count);
  }
  partials.count = count;
}

export function copyPartials(from: Readonly<Partials>, to: Partials): void {
  setPartialCount(to, from.count);
  to.pitch = from.pitch;
  if (from.frequencies.length <= to.frequencies.length) {
    to.frequencies.set(from.frequencies);
    to.amplitudes.set(from.amplitudes);
    return;
  }
  for (let i = 0; i < from.count; i++) {
    to.frequencies[i] = from.frequencies[i];
    to.amplitudes[i] = from.amplitudes[i];
  }
}
