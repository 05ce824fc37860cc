import type { Random } from '../core/random.ts';
import type { Cell } from '../core/unboxed.ts';
import type { Hertz, Samples } from '../core/units.ts';
import type { NoiseEnvelope } from '../frames/noise.ts';
import { NoiseGrains, Ramp } from './noise-grains.ts';
import { NoiseGrid } from './noise-grid.ts';

/**
 * Noise with a given spectrum: overlapping grains, each an inverse FFT with random phases (Jehan 2001,
 * section 2.3). Grains must be long to shape the low end, so they carry only the colour; the level is
 * applied afterwards, sample by sample, and keeps attacks sharp.
 */
export class NoiseSynth {
  readonly grains: NoiseGrains;
  private readonly colour = new NoiseGrid();
  private position = -1;
  private readonly ramp = new Ramp();
  private target = 0;
  private glideLeft: Samples = 0;

  constructor(sampleRate: Hertz, random: Random) {
    this.grains = new NoiseGrains(sampleRate, random);
  }

  /** Reaches the envelope's level, times `gain`, after `length` samples. Its colour comes with the next grain. */
  glideTo(envelope: Readonly<NoiseEnvelope>, gain: Readonly<Cell>, length: Samples): void {
    this.target = Math.sqrt(this.colour.read(envelope).power) * gain.value;
    this.glideLeft = length;
  }

  fadeOut(length: Samples): void {
    this.target = 0;
    this.glideLeft = length;
  }

  /** Falls silent at once. */
  stop(): void {
    this.ramp.level = this.target = 0;
  }

  /** Writes the samples from `from` up to `to`. */
  render(out: Float32Array, from: number, to: number): void {
    const { grains, ramp } = this;
    if (ramp.level === 0 && this.target === 0) {
      out.fill(0, from, to);
      this.position = -1;
      return;
    }
    const { hop } = grains;
    if (this.position < 0) {
      grains.add(this.colour);
      this.position = hop;
    }
    for (let at = from; at < to; ) {
      if (this.position === hop) {
        grains.add(this.colour);
        this.position = 0;
      }
      const { glideLeft, position } = this;
      const length = Math.min(to - at, hop - position, glideLeft || hop);
      ramp.slope = glideLeft > 0 ? (this.target - ramp.level) / glideLeft : 0;
      grains.play(position, length, ramp, out, at);
      at += length;
      this.position += length;
      this.glideLeft = Math.max(0, glideLeft - length);
      ramp.level = this.glideLeft > 0 ? ramp.level + ramp.slope * length : this.target;
    }
  }
}
