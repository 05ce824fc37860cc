// Parameters that several of the family's nodes have.

import type { LpcAnalysis } from '../../../src/dsp/lpc/analysis.ts';
import { MOST_PAPER_POINTS, MOST_PAPER_POLES } from '../../../src/dsp/lpc/frame-analyser.ts';
import { SHAPES } from '../../../src/dsp/lpc/shaping.ts';
import { MAX_WARP } from '../../../src/dsp/lpc/warp.ts';
import { asset, choice, number, toggle } from '../../../src/engine/authoring.ts';
import { integer } from '../../shared/params.ts';

export const ANALYSIS = asset<LpcAnalysis>('lpc-analysis', { about: 'The recording, from `lpc-analysis`.' });

export const FIT_PARAMS = {
  poles: integer({
    min: 2,
    max: MOST_PAPER_POLES,
    default: 18,
    about: 'Two make one resonance. The full band uses 8/3 times as many.',
  }),
  points: integer({
    unit: 'samples',
    min: 100,
    max: MOST_PAPER_POINTS,
    default: 250,
    about: 'The length of a frame at 14 kHz; it lasts as long in the full band. Frames overlap by half.',
  }),
  method: choice({
    options: ['autocorrelation', 'covariance'],
    default: 'autocorrelation',
    live: true,
    about:
      "The paper's is covariance, with no window. It fits more sharply, and often needs its poles moved in.",
  }),
  smoothing: number({
    min: 0,
    max: 1,
    default: 0.3,
    stepped: true,
    about:
      'Blurs the spectrum by this share of the pitch. At 0, as in the paper, poles cling to single harmonics.',
  }),
  fullBand: toggle({
    default: false,
    about: "Works at 44.1 kHz. At the paper's 14 kHz, all above 7 kHz is lost, for an eighth of the work.",
  }),
  preEmphasis: toggle({
    default: true,
    live: true,
    about: 'Fits the differences between samples, which shares the poles more evenly over the spectrum.',
  }),
};

export const WARP_PARAMS = {
  formants: number({
    unit: 'semitones',
    min: -36,
    max: 24,
    default: 0,
    about: 'Moves the low resonances: a viola is −7 from a violin, a cello −19 and a bass −27.',
  }),
  d: number({
    min: -MAX_WARP,
    max: MAX_WARP,
    default: 0,
    about:
      "The same, as the paper's all-pass coefficient. Below 0 the body is larger. It adds to `formants`.",
  }),
};

export const SHAPE = choice({
  options: SHAPES,
  default: 'de-emphasis',
  live: true,
  about:
    "The slope of the harmonics. `de-emphasis` is truest to the recording; `resonator` is the paper's two-pole filter, 1500 Hz wide at the fundamental.",
});

export const BREATH = number({
  min: 0,
  max: 1,
  default: 0.04,
  about: 'The share of noise in pitched sound, as from a bow or a breath.',
});
