import code, { type Routines } from '../kernels/compiled/regions.ts';
import { checkFits, sharedKernel } from '../kernels/kernel.ts';

const regions = sharedKernel<Routines>(code);

export const MOST_BINS = 2 ** 16 + 1;
const ARRAYS = 8;
/** In words, around each array: more than the kernel's overhang, and enough to keep them off one cache line. */
const ROOM = 175;

/**
 * A spectrum cut into regions of one peak each, and another built from those regions. The arrays are scratch
 * space that the whole thread shares, so they hold only until the caller's frame is done.
 */
export class Regions {
  readonly real: Float32Array;
  readonly imaginary: Float32Array;
  readonly movedReal: Float32Array;
  readonly movedImaginary: Float32Array;
  readonly powers: Float32Array;
  /** The bin of each peak. */
  readonly peaks: Int32Array;
  /** Peak i owns the bins from `edges[i]` up to `edges[i + 1]`. */
  readonly edges: Int32Array;
  /** Four numbers for each peak: the whole bins to move by, the fraction left, and the cosine and sine of its turn. */
  readonly moves: Float32Array;
  private readonly routines: Routines;

  constructor(readonly bins: number) {
    checkFits(bins, MOST_BINS);
    const kernel = regions();
    // All at once, as memory that grew later would leave these views empty.
    kernel.reserve(4 * (ARRAYS * (MOST_BINS + ROOM) + ROOM));
    const { buffer } = kernel.f32;
    const placeOf = (index: number): number => 4 * (ROOM + 1 + index * (bins + ROOM));
    [this.real, this.imaginary, this.movedReal, this.movedImaginary, this.powers, this.moves] = [
      0, 1, 2, 3, 4, 5,
    ].map((index) => new Float32Array(buffer, placeOf(index), bins));
    [this.peaks, this.edges] = [6, 7].map((index) => new Int32Array(buffer, placeOf(index), bins));
    this.routines = kernel.routines;
  }

  /** Fills in the powers, peaks and edges, and gives the number of peaks. */
  find(): number {
    const { real, imaginary, bins, powers, peaks, edges } = this;
    return this.routines.findPeaks(
      real.byteOffset,
      imaginary.byteOffset,
      bins,
      powers.byteOffset,
      peaks.byteOffset,
      edges.byteOffset,
    );
  }

  /** Makes the moved spectrum, and spoils the first. */
  move(count: number): void {
    const { real, imaginary, movedReal, bins, edges, moves } = this;
    const gap = imaginary.byteOffset - real.byteOffset;
    this.routines.moveRegions(
      real.byteOffset,
      movedReal.byteOffset,
      gap,
      bins,
      edges.byteOffset,
      moves.byteOffset,
      count,
    );
  }
}
