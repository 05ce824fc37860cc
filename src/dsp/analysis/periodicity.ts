import { memoize } from '../core/memo.ts';
import { type Hertz, nextPowerOfTwo, type Samples, TAU } from '../core/units.ts';
import { fourTurns, type SimdFft, simdFft } from '../fft/simd-fft.ts';
import { spectraKernel, spectraScratch } from '../fft/spectra-kernel.ts';
import { hann } from '../fft/windows.ts';
import { POST } from '../kernels/post.ts';
import { type Area, KernelCopy, kernelTable } from '../kernels/scratch.ts';
import type { InputFrame } from './input-frame.ts';
import { PeaksOverFloor } from './peaks-over-floor.ts';
import { RANGE_SLACK } from './settings.ts';
import { WindowedFft } from './windowed-fft.ts';

const BAND_TOP: Hertz = 5000;
/** Multiples of a short period lie so close that they do not count as separate evidence. */
const MOST_WITNESSES = 5;
/** A whistling hiss passes for a high pitch, so significance falls above this. */
const SHRILL: Hertz = 2000;
export const MOST_CANDIDATES = 64;

/** With less of its power in the band than this, a frame has only leakage there. */
const LEAKAGE = 1e-4;
/** With less than this, it is more likely a hiss than a note, and needs more proof. */
const SIBILANT = 0.5;

const FADING = spectraScratch();
const CORRELATION = spectraScratch();
const CANDIDATES = spectraScratch();

/** The first quarter of a turn, in as many steps as a quarter of the lags. */
const wavesFor = memoize((lags: number) => {
  const turns = Array.from({ length: lags / 16 }, (_, i) => fourTurns(4 * i, TAU / lags));
  return kernelTable(spectraKernel(), turns.flat());
});

/**
 * The pitches that a frame might have: peaks of an autocorrelation. It is taken of the magnitudes above the
 * noise floor, not of the power, so that neither the noise nor one strong harmonic can outvote the rest.
 */
export class Periodicity {
  count = 0;
  readonly pitches = new Float64Array(MOST_CANDIDATES);
  /** About 1 for a sound that repeats exactly. */
  readonly strengths = new Float64Array(MOST_CANDIDATES);
  /** How far each stands above what noise gives by chance, in about its standard deviations. */
  readonly significances = new Float64Array(MOST_CANDIDATES);
  /** That of the frame, on no particular scale. */
  power = 0;
  /** Where the frame's power lies, from −½ at its start to ½ at its end. */
  balance = 0;
  private chance = 0;
  private readonly kernel = spectraKernel();
  private readonly binsPerCell: number;
  private readonly forward: WindowedFft;
  private readonly backward: SimdFft;
  private readonly waves: Area;
  private readonly peaks: PeaksOverFloor;
  private readonly correlation: Area;
  /** What the window alone leaves of the correlation at each lag. */
  private readonly fading: KernelCopy;
  /** Four doubles for each. */
  private readonly candidates = CANDIDATES.take(8 * MOST_CANDIDATES);
  private readonly lags: number;
  private readonly lagRate: Hertz;
  private readonly shortest: number;
  private readonly longest: number;

  constructor(sampleRate: Hertz, length: Samples, lowest: Hertz, highest: Hertz) {
    const size = nextPowerOfTwo(length);
    const binWidth = sampleRate / size;
    const top = Math.min(Math.max(BAND_TOP, 1.25 * highest), sampleRate / 2);
    const lags = nextPowerOfTwo((4 * top) / binWidth);
    this.forward = new WindowedFft('hann', length, size);
    this.backward = simdFft(lags / 2);
    this.waves = wavesFor(lags);
    this.peaks = new PeaksOverFloor(binWidth, lowest, top);
    this.binsPerCell = size / length;
    this.lagRate = lags * binWidth;
    const windowLags = (length / sampleRate) * this.lagRate;
    const fading = new Float32Array(Math.ceil(windowLags / 4) + 4).map((_, lag) =>
      hann(0.5 + lag / windowLags),
    );
    this.fading = new KernelCopy(FADING, fading);
    this.lags = fading.length;
    // The search compares four lags at a time with the four that follow.
    this.correlation = CORRELATION.take(this.lags + 4);
    this.shortest = Math.max(2, (this.lagRate * RANGE_SLACK) / highest);
    this.longest = Math.min(this.lags - 3, Math.ceil(this.lagRate / (RANGE_SLACK * lowest)));
  }

  /** The frame must have been placed. */
  measure(frame: InputFrame): void {
    this.count = this.power = 0;
    if (!this.correlate(frame)) return;
    const { correlation, fading, longest } = this;
    const { f64, routines } = this.kernel;
    const found = this.candidates.address;
    f64[POST] = this.shortest;
    this.count = routines.findCandidates(
      correlation.address,
      fading.place(),
      this.lags,
      longest,
      found,
      MOST_CANDIDATES,
    );
    for (let i = 0, at = found >> 3; i < this.count; i++, at += 4) {
      const pitch = this.lagRate / f64[at];
      const mean = f64[at + 1];
      const shrillness = pitch / SHRILL;
      const witnesses = Math.min(f64[at + 3], MOST_WITNESSES) / (1 + shrillness * shrillness);
      this.pitches[i] = pitch;
      this.significances[i] = (mean * Math.sqrt(witnesses)) / this.chance;
      // Half the true period does as well as the whole at its even multiples; the odd ones give it away.
      this.strengths[i] = Math.min(mean, f64[at + 2]);
    }
  }

  /** False if the frame is silent. */
  private correlate(frame: InputFrame): boolean {
    const { forward, backward, peaks, fading } = this;
    const { f64, routines } = this.kernel;
    forward.taper(frame.address);
    routines.weigh(forward.fft.plan, 4 * frame.length);
    const energy = f64[POST];
    const balance = f64[POST + 1] - 0.5;
    if (!peaks.find(forward.transform(peaks.bins))) return false;
    this.balance = balance;
    const inBand = (2 * peaks.power) / (energy * forward.size);
    if (inBand < LEAKAGE) return false;
    this.power = peaks.power;
    routines.correlate(
      peaks.magnitudes.address,
      4 * peaks.bins,
      this.waves.address,
      backward.plan,
      4 * backward.size,
      fading.place(),
      4 * this.lags,
      this.correlation.address,
    );
    this.chance =
      Math.sqrt(peaks.noise * this.binsPerCell * Math.max(1, SIBILANT / inBand)) / (2 * f64[POST]);
    return true;
  }
}
