// The orthogonal two-band filter bank that both warped wavelet transforms iterate.
import type { Reals } from '../fft/real-fft.ts';

const ROOT_3 = Math.sqrt(3);

/** Low-pass filters of 2, 4 and 20 taps (Daubechies 1988). */
export const WAVELETS = {
  haar: [Math.SQRT1_2, Math.SQRT1_2],
  daubechies4: [1 + ROOT_3, 3 + ROOT_3, 3 - ROOT_3, 1 - ROOT_3].map((tap) => tap / (4 * Math.SQRT2)),
  daubechies20: [
    0.026670057900555554, 0.1881768000776915, 0.5272011889317256, 0.6884590394536035, 0.2811723436605775,
    -0.24984642432731538, -0.19594627437737705, 0.12736934033579325, 0.09305736460357235,
    -0.07139414716639708, -0.029457536821875813, 0.033212674059341, 0.0036065535669561697,
    -0.010733175483330575, 0.001395351747052901, 0.001992405295185056, -0.0006858566949597116,
    -0.00011646685512928545, 0.00009358867032006959, -0.000013264202894521244,
  ],
} as const satisfies Record<string, readonly number[]>;

const mirrorOf = (lowPass: readonly number[]): Float64Array =>
  Float64Array.from(lowPass, (_, i) => (i % 2 ? -1 : 1) * lowPass[lowPass.length - 1 - i]);

export interface Halves {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

/** Filters and keeps every other sample, with enough beyond both ends that nothing is lost. */
export function halve(samples: Reals, wavelet: readonly number[]): Halves {
  const [lowPass, highPass] = [Float64Array.from(wavelet), mirrorOf(wavelet)];
  const taps = lowPass.length;
  const low = new Float64Array((samples.length + taps - 1) >> 1);
  const high = new Float64Array(low.length);
  for (let m = 0; m < low.length; m++) {
    const first = 2 * m + 2 - taps;
    const end = Math.min(taps, samples.length - first);
    let sum = 0;
    let difference = 0;
    for (let tap = Math.max(0, -first); tap < end; tap++) {
      sum += lowPass[tap] * samples[first + tap];
      difference += highPass[tap] * samples[first + tap];
    }
    low[m] = sum;
    high[m] = difference;
  }
  return { low, high };
}

/** Undoes `halve`, with a gain on the high band. */
export function rejoin(
  { low, high }: Halves,
  highGain: number,
  wavelet: readonly number[],
  length: number,
): Float64Array {
  const [lowPass, highPass] = [Float64Array.from(wavelet), mirrorOf(wavelet)];
  const taps = lowPass.length;
  const samples = new Float64Array(length);
  for (let m = 0; m < low.length; m++) {
    const first = 2 * m + 2 - taps;
    const end = Math.min(taps, length - first);
    const sum = low[m];
    const difference = highGain * high[m];
    for (let tap = Math.max(0, -first); tap < end; tap++)
      samples[first + tap] += lowPass[tap] * sum + highPass[tap] * difference;
  }
  return samples;
}

/** The share of power at an angle that a Daubechies filter of so many taps sends to its low band. */
export function lowShare(angle: number, taps: number): number {
  const order = taps / 2;
  const sine = (1 - Math.cos(angle)) / 2;
  let sum = 0;
  for (let k = 0, term = 1; k < order; k++) {
    sum += term;
    term *= (sine * (order + k)) / (k + 1);
  }
  return Math.min(1, (1 - sine) ** order * sum);
}
