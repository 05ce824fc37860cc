import { unboxed } from '../core/unboxed.ts';
import { type Hertz, nextPowerOfTwo, type Samples, type Seconds } from '../core/units.ts';
import { type SimdFft, simdFft } from '../fft/simd-fft.ts';
import { spectraKernel, spectraScratch } from '../fft/spectra-kernel.ts';
import type { Area } from '../kernels/scratch.ts';
import { type InputFrame, Stretch } from './input-frame.ts';
import { BinReader } from './instantaneous-frequency.ts';
import { type AnalysisSettings, FEWEST_PERIODS } from './settings.ts';
import { WindowedFft } from './windowed-fft.ts';

const USUAL_LENGTH: Seconds = 0.021;
/** Six periods keep a swell out of the noise far better than four, and are taken if they last no longer than this. */
const AMPLE_PERIODS = 6;
const AMPLE_LENGTH: Seconds = 0.04;
const SMALLEST_SLICE: Samples = 64;
/** The most that the pitch is taken to change across one window. */
const STEEPEST_GLIDE = 0.3;
const PITCH_HARMONICS = 12;
/** Above this, the ear's curves are as good as straight across one harmonic. */
const LINE_BAND: Hertz = 3000;
const PITCH_BAND: Hertz = 5000;

const SLICE = spectraScratch();
const POWER = spectraScratch();
const LINES = spectraScratch();

/** All that it takes to transform a slice of one length. */
class SliceTransform {
  readonly slice: Area;
  readonly bare: SimdFft;
  readonly windowed: WindowedFft;
  readonly power: Area;

  constructor(length: Samples, { window, fftSize }: Readonly<AnalysisSettings>) {
    const size = Math.max(length, fftSize);
    this.slice = SLICE.take(length);
    this.bare = simdFft(length);
    this.windowed = new WindowedFft(window, length, size);
    this.power = POWER.take(size / 2);
  }
}

/**
 * The spectrum of the middle of a frame. An even number of periods is resampled to fit the FFT, with any glide
 * straightened out. Each harmonic then sits on a bin, and the bin halfway to the next holds only noise.
 */
export class Spectrum {
  /** What the next cut is to fit: a pitch, or 0 for none, and its relative rise per second. */
  readonly aim = unboxed<{ pitch: Hertz; glide: number }>({ pitch: 0, glide: 0 });
  /** By bin. A full-scale sine adds up to 1. */
  readonly power: Float32Array;
  /**
   * The same, but with each low harmonic gathered into one bin, so that it is weighed at its own frequency. It lasts
   * until any spectrum is next transformed.
   */
  readonly lines: Area;
  /** How many bins lie below Nyquist. */
  bins = 0;
  binWidth: Hertz = 1;
  /** Bins from one harmonic to the next, or 0 if there is no pitch. */
  spacing = 0;
  /** Bins for each one that there would be without padding. */
  padding = 1;
  /** Set by `refine`. */
  finePitch: Hertz = 0;
  /** Set by `refine`: the harmonics' share of themselves and the bins between. Noise gives about ½. */
  purity = 0;
  private readonly routines = spectraKernel().routines;
  private readonly reader = new BinReader();
  private readonly transforms: SliceTransform[] = [];
  private readonly wanted: Samples;
  private readonly longest: Samples;
  private current: SliceTransform;
  private readonly stretch = new Stretch();
  private periods = 0;
  /** Whether the current slice holds what was last aimed at. */
  private isCut = false;

  constructor(
    private readonly sampleRate: Hertz,
    private readonly frame: InputFrame,
    settings: Readonly<AnalysisSettings>,
  ) {
    for (let length = SMALLEST_SLICE; length < 2 * frame.length; length *= 2)
      this.transforms.push(new SliceTransform(length, settings));
    this.current = this.transforms[0];
    this.wanted = settings.size || Math.round(USUAL_LENGTH * sampleRate);
    this.longest = Math.min(frame.length, settings.size || Math.round(AMPLE_LENGTH * sampleRate));
    this.power = new Float32Array(Math.max(nextPowerOfTwo(frame.length), settings.fftSize) / 2 + 1);
    this.lines = LINES.take(this.power.length);
  }

  /** The bins that a sine is spread over: its power, over that of its highest bin. */
  get lobeWidth(): number {
    const { size, sum } = this.current.windowed;
    return size / sum ** 2;
  }

  /** Fits the window to `aim`. It is cut from the frame when it is first needed. */
  fit(): void {
    const { pitch, glide } = this.aim;
    const { stretch } = this;
    this.periods = 0;
    stretch.length = this.wanted;
    if (pitch > 0) {
      const period = this.sampleRate / pitch;
      const most = Math.min(Math.max(AMPLE_PERIODS, this.wanted / period), this.longest / period);
      this.periods = Math.max(FEWEST_PERIODS, 2 * Math.floor(most / 2)) | 0;
      stretch.length = Math.min(this.periods * period, this.frame.length);
    }
    let index = 0;
    while (SMALLEST_SLICE << index < stretch.length) index++;
    this.current = this.transforms[index];
    const rise = (glide * stretch.length) / this.sampleRate;
    stretch.rise = Math.max(-STEEPEST_GLIDE, Math.min(rise, STEEPEST_GLIDE));
    this.isCut = false;
  }

  /** Finds the pitch that best fits the instantaneous frequencies of the lower harmonics in the window. */
  refine(): void {
    const { bare } = this.current;
    const { periods, reader } = this;
    const { length } = this.stretch;
    const pitch = (periods * this.sampleRate) / length;
    const reach = Math.min(PITCH_HARMONICS, Math.max(1, PITCH_BAND / pitch), (length / 2 - 2) / periods) | 0;
    const bins = bare.forwardFrom(this.cut(), reach * periods + 2);
    const real = bins.real.floats;
    const imaginary = bins.imaginary.floats;
    let sum = 0;
    let weight = 0;
    let on = 0;
    let between = 1e-30;
    for (let k = 1; k <= reach; k++) {
      reader.findPower(real, imaginary, k * periods - (periods >> 1));
      between += reader.power;
      reader.findPower(real, imaginary, k * periods);
      reader.findFrequency(real, imaginary, k * periods, bare.size);
      const { power } = reader;
      const offset = reader.frequency - k * periods;
      on += power;
      // A bin that points far from its harmonic holds noise.
      const trust = power * Math.max(0, 1 - (offset * offset) / 2) * k;
      sum += (trust * offset) / k;
      weight += trust;
    }
    this.purity = on / (on + between);
    this.finePitch = weight > 0 ? pitch * (1 + sum / weight / periods) : pitch;
  }

  /** Fills in the power under the window. */
  transform(): void {
    const { windowed, power } = this.current;
    const padding = (windowed.size / windowed.length) | 0;
    const spacing = this.periods * padding;
    const bins = Math.ceil((this.stretch.length * padding) / 2) | 0;
    this.padding = padding;
    this.spacing = spacing;
    this.bins = bins;
    this.binWidth = this.sampleRate / (this.stretch.length * padding);
    const lines = this.lines.addressFor(bins);
    windowed.taper(this.cut());
    const { real, imaginary } = windowed.transform(bins);
    this.routines.toPower(
      real.address,
      imaginary.address,
      windowed.size,
      bins,
      power.addressFor(bins),
      lines,
    );
    this.power.set(power.floats);
    if (spacing === 0) return;
    const reach = Math.min((spacing >> 1) - 1, 2 * padding);
    const end = Math.min(bins - reach - 1, Math.ceil(LINE_BAND / this.binWidth));
    this.routines.gatherLines(lines, spacing, reach, Math.max(0, end) | 0);
  }

  /** Gives the address of the window's samples. */
  private cut(): number {
    const { slice } = this.current;
    if (!this.isCut) this.frame.cut(this.stretch, slice);
    this.isCut = true;
    return slice.address;
  }
}
