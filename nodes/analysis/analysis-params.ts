import {
  type AnalysisSettings,
  DEFAULT_SETTINGS,
  LIMITS,
  WEIGHTINGS,
} from '../../src/dsp/analysis/settings.ts';
import { WINDOW_NAMES } from '../../src/dsp/fft/windows.ts';
import { choice, number, type ParamValues } from '../../src/engine/authoring.ts';
import { integer } from '../shared/params.ts';

const SIZES = ['auto', '256', '512', '1024', '2048', '4096', '8192'] as const;

export const rangeParams = {
  lowest: number({
    unit: 'Hz',
    ...LIMITS.lowest,
    default: DEFAULT_SETTINGS.lowest,
    log: true,
    stepped: true,
    about:
      'The lowest pitch to find. The delay is about two of its periods, so raise it for a high instrument.',
  }),
  highest: number({
    unit: 'Hz',
    ...LIMITS.highest,
    default: DEFAULT_SETTINGS.highest,
    log: true,
    stepped: true,
    about: 'The highest pitch to find.',
  }),
};

export const weightingParam = {
  weighting: choice({
    options: WEIGHTINGS,
    default: DEFAULT_SETTINGS.weighting,
    live: true,
    about:
      'How loudness allows for the ear. Models expect A-weighting. Equal-loudness curves also follow the level, with full scale as 100 dB SPL.',
  }),
};

export const windowParams = {
  window: choice({
    options: WINDOW_NAMES,
    default: DEFAULT_SETTINGS.window,
    live: true,
    about: 'The shape of the window.',
  }),
  size: choice({
    options: SIZES,
    default: 'auto',
    live: true,
    about:
      'The window in samples; auto is about 21 ms. On a pitched sound it is fitted to an even number of periods, four at least.',
  }),
  overlap: number({
    unit: '%',
    min: 0,
    max: 90,
    default: 75,
    stepped: true,
    about: 'How much of each window the next one shares. With an auto size, 75% is a frame every 5 or 6 ms.',
  }),
  fftSize: choice({
    options: [...SIZES, '16384'],
    default: 'auto',
    live: true,
    about: 'A shorter window is padded to this many points, which draws its spectrum more finely.',
  }),
  offset: integer({
    unit: 'samples',
    min: 0,
    max: 8192,
    default: 0,
    about: 'Takes each frame this much later. Analysers already take turns, to spread their work.',
  }),
};

/** What a node does not declare keeps its default. */
export type AnalysisParams = ParamValues<typeof windowParams> &
  Partial<Omit<AnalysisSettings, keyof typeof windowParams>>;

const samplesIn = (size: string): number => (size === 'auto' ? 0 : Number.parseInt(size, 10));

export function readSettings(params: AnalysisParams, settings: AnalysisSettings): void {
  settings.lowest = Math.round(params.lowest ?? settings.lowest);
  settings.highest = Math.round(params.highest ?? settings.highest);
  settings.partials = params.partials ?? settings.partials;
  settings.noiseOrder = params.noiseOrder ?? settings.noiseOrder;
  settings.weighting = params.weighting ?? settings.weighting;
  settings.window = params.window;
  settings.size = samplesIn(params.size);
  settings.fftSize = samplesIn(params.fftSize);
}
