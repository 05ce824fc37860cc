import { clamp, type Hertz } from '../core/units.ts';
import type { FftBuffer } from '../fft/simd-fft.ts';
import { spectraKernel, spectraScratch } from '../fft/spectra-kernel.ts';
import { POST } from '../kernels/post.ts';
import { type Area, KernelCopy } from '../kernels/scratch.ts';

/** The floor is measured in blocks this wide. */
const BLOCK_WIDTH: Hertz = 170;
/** Rumble climbs too steeply for the floor to follow, so the spectrum is tipped down below this. */
const RUMBLE: Hertz = 300;
/** Above this, harmonics count for less: vibrato smears them. */
const TREBLE: Hertz = 3000;
const SILENT = 1e-6;

const HIGH_PASS = spectraScratch();
const EMPHASIS = spectraScratch();
const MAGNITUDES = spectraScratch();
const LINE = spectraScratch();
const SUMS = spectraScratch();
const FLOORS = spectraScratch();

/** Takes the noise floor off a spectrum of magnitudes. It picks no peaks: all that stands above the floor stays. */
export class PeaksOverFloor {
  /** The sum of the squares of the floor. */
  noise = 0;
  power = 0;
  readonly bins: number;
  /** Where `find` leaves them. */
  readonly magnitudes: Area;
  private readonly kernel = spectraKernel();
  private readonly highPass: KernelCopy;
  private readonly emphasis: KernelCopy;
  private readonly line: Area;
  private readonly floors: Area;
  private readonly sums: Area;
  /** In bins; an even number. */
  private readonly block: number;
  private readonly blocks: number;

  constructor(binWidth: Hertz, lowest: Hertz, top: Hertz) {
    this.block = 2 * Math.max(2, Math.round(BLOCK_WIDTH / binWidth / 2));
    this.blocks = Math.floor(top / binWidth / this.block);
    this.bins = this.blocks * this.block;
    const frequencies = new Float32Array(this.bins).map((_, bin) => bin * binWidth);
    const highPass = frequencies.map((frequency) => frequency / Math.hypot(frequency, RUMBLE));
    const emphasis = frequencies.map((frequency, bin) => {
      const edges = Math.min((2 * frequency) / lowest - 0.5, 8 * (1 - bin / frequencies.length));
      return clamp(edges, 0, 1) / (1 + frequency / TREBLE);
    });
    this.highPass = new KernelCopy(HIGH_PASS, highPass);
    this.emphasis = new KernelCopy(EMPHASIS, emphasis);
    this.magnitudes = MAGNITUDES.take(this.bins);
    this.line = LINE.take(this.bins + this.block + 2);
    this.sums = SUMS.take(this.blocks + 2);
    this.floors = FLOORS.take(this.blocks);
  }

  /** False if the spectrum is silent. */
  find({ real, imaginary }: FftBuffer): boolean {
    const { block, blocks, bins, line, floors } = this;
    const { f64, routines } = this.kernel;
    const magnitudes = this.magnitudes.address;
    routines.toMagnitudes(real.address, imaginary.address, this.highPass.place(), 4 * bins, magnitudes);
    if (!(f64[POST + 1] > SILENT)) return false;
    this.power = f64[POST];
    routines.findFloors(magnitudes, 4 * block, blocks, floors.address, this.sums.address);
    routines.drawFloor(floors.address, 4 * block, blocks, line.address);
    const firstBin = line.address + 2 * block;
    routines.cutFloor(magnitudes, firstBin, this.emphasis.place(), 4 * bins, floors.address, blocks);
    this.noise = f64[POST];
    return true;
  }
}
