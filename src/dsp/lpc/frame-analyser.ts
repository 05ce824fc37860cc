import { Cell } from '../core/unboxed.ts';
import type { Hertz, Samples } from '../core/units.ts';
import { type LpcFrame, MAX_POLES, PAPER_RATE } from '../frames/lpc.ts';
import { clampPoles, poleLimit } from './poles.ts';
import { FITS, type Method } from './predictor.ts';
import { newPolynomial } from './reflections.ts';

/** `poles` and `points` are as they would be at the paper's rate. */
export interface LpcSettings {
  readonly method: Method;
  readonly fullBand: boolean;
  readonly poles: number;
  readonly points: Samples;
  readonly preEmphasis: boolean;
  /** How far the spectrum is blurred before the fit, as a share of the pitch. The paper has none. */
  readonly smoothing: number;
}

const FULL_RATE: Hertz = 44100;
/** It takes 48 poles to find the resonances below 5 kHz that 18 find at the paper's rate. */
const FULL_BAND_POLES = 48 / 18;
export const MOST_PAPER_POLES = MAX_POLES / FULL_BAND_POLES;
export const MOST_PAPER_POINTS: Samples = 1000;
/** Above D7, what a tracker finds is more often the whistle of an "s" than a note. */
export const HIGHEST_PITCH: Hertz = 2400;
/** An RMS below this is silence. */
const FLOOR = 1e-7;
/**
 * The least error of a fit at the paper's rate, as a share of the frame's power. A pure low tone is predicted almost
 * perfectly, by one peak over a valley 100 dB deep. A note played in that valley is drowned by the ringing of the peak.
 * Instruments and voices seldom come below this.
 */
const LEAST_ERROR = 3e-5;

export const rateOf = ({ fullBand }: LpcSettings): Hertz => (fullBand ? FULL_RATE : PAPER_RATE);
export const polesOf = ({ fullBand, poles }: LpcSettings): number =>
  Math.round(poles * (fullBand ? FULL_BAND_POLES : 1));
/** Frames overlap by half. */
export const hopOf = (settings: LpcSettings): Samples =>
  Math.round((settings.points * rateOf(settings)) / PAPER_RATE / 2);
/** How many samples on each side of its centre a frame reads. */
export const reachOf = (settings: LpcSettings): Samples =>
  Math.max(2 * hopOf(settings), hopOf(settings) + polesOf(settings) + 1);
export const MOST_REACH: Samples = Math.ceil((MOST_PAPER_POINTS * FULL_RATE) / PAPER_RATE) + 2;

const stretch = new Float64Array(MOST_REACH + MAX_POLES);
const b = newPolynomial();
const [blur, error, noise] = [new Cell(), new Cell(), new Cell()];
const [PAPER_LIMIT, FULL_LIMIT] = [PAPER_RATE, FULL_RATE].map((rate) => new Cell(poleLimit(rate)));

/** Sets the frame's level to the RMS under a Hann window. Its width follows the pitch, so it comes from a recurrence. */
function measureLevel(samples: Float32Array, centre: number, hop: Samples, frame: LpcFrame): void {
  // Over fewer than three periods, the level would ripple with the waveform.
  const reach = frame.pitch > 0 ? Math.max(hop, Math.min((1.5 * frame.rate) / frame.pitch, 2 * hop)) : hop;
  const first = Math.cos(Math.PI / reach);
  let power = 2 * samples[centre] ** 2;
  for (let n = 1, before = 1, cosine = first; n < reach; n++) {
    power += (1 + cosine) * (samples[centre - n] ** 2 + samples[centre + n] ** 2);
    const next = 2 * first * cosine - before;
    before = cosine;
    cosine = next;
  }
  frame.level = Math.sqrt(power / (2 * reach));
}

/** Copies what a fit reads into `stretch`, and says whether there is anything to fit. */
function fillStretch(samples: Float32Array, centre: number, settings: LpcSettings): boolean {
  const hop = hopOf(settings);
  const poles = polesOf(settings);
  let peak = 0;
  for (let i = 0, n = centre - hop - poles; i < poles + 2 * hop; i++, n++) {
    stretch[i] = settings.preEmphasis ? samples[n] - samples[n - 1] : samples[n];
    if (i >= poles) peak = Math.max(peak, Math.abs(stretch[i]));
  }
  return peak >= FLOOR;
}

/** Fills in the frame around `centre`, from samples at the settings' rate. Its pitch must be set already. */
export function analyseFrame(
  samples: Float32Array,
  centre: number,
  settings: LpcSettings,
  frame: LpcFrame,
): void {
  const hop = hopOf(settings);
  frame.rate = rateOf(settings);
  frame.poles = polesOf(settings);
  frame.emphasised = settings.preEmphasis;
  frame.shift = 0;
  frame.softness = 0;
  frame.reflections.fill(0);
  const { rate, poles, pitch } = frame;

  measureLevel(samples, centre, hop, frame);
  frame.residual = 1;
  if (!fillStretch(samples, centre, settings) || frame.level < FLOOR) {
    frame.level = 0;
    return;
  }
  blur.value = (settings.smoothing * pitch) / rate;
  FITS[settings.method](stretch, 2 * hop, poles, blur, b, error);
  // The step from one sample to the next shrinks as the rate rises, and the error with it.
  noise.value = LEAST_ERROR * ((frame.level * PAPER_RATE) / rate) ** 2 - error.value;
  if (noise.value > 0) {
    fillStretch(samples, centre, settings);
    FITS[settings.method](stretch, 2 * hop, poles, blur, b, error, noise);
  }
  clampPoles(b, poles, settings.fullBand ? FULL_LIMIT : PAPER_LIMIT, frame.reflections);
  frame.residual = Math.sqrt(error.value) / frame.level;
}
