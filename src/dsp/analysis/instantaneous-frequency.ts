import { TAU } from '../core/units.ts';

/** Reads bins of a transform that had no window. Results are left in fields, unboxed. */
export class BinReader {
  power = 0;
  /** In bins. */
  frequency = 0;
  /** Of one sample's turn, in a transform of this size. */
  private size = 0;
  private cos = 1;
  private sin = 0;

  /** The power in a bin under a Hann window (Jehan 2001, eq. A.5). */
  findPower(real: Float32Array, imaginary: Float32Array, bin: number): void {
    const re = real[bin] - (real[bin - 1] + real[bin + 1]) / 2;
    const im = imaginary[bin] - (imaginary[bin - 1] + imaginary[bin + 1]) / 2;
    this.power = re * re + im * im;
  }

  /** That of the sinusoid that rules a bin: how far its phase moves in one sample (Jehan 2001, eq. 2.2). */
  findFrequency(real: Float32Array, imaginary: Float32Array, bin: number, size: number): void {
    if (size !== this.size) {
      this.size = size;
      this.cos = Math.cos(TAU / size);
      this.sin = Math.sin(TAU / size);
    }
    const { cos, sin } = this;
    const sumRe = (real[bin - 1] + real[bin + 1]) / 2;
    const sumIm = (imaginary[bin - 1] + imaginary[bin + 1]) / 2;
    const aRe = real[bin] - sumRe;
    const aIm = imaginary[bin] - sumIm;
    const bRe = real[bin] - cos * sumRe + (sin * (imaginary[bin - 1] - imaginary[bin + 1])) / 2;
    const bIm = imaginary[bin] - cos * sumIm - (sin * (real[bin - 1] - real[bin + 1])) / 2;
    this.frequency = bin + (size / TAU) * Math.atan2(aIm * bRe - aRe * bIm, aRe * bRe + aIm * bIm);
  }
}
