import type { Hertz } from '../core/units.ts';
import type { Features } from '../frames/features.ts';
import type { Harmonics } from './harmonics.ts';
import type { Spectrum } from './spectrum.ts';

// The centroid of Jehan 2001, eq. 2.12 counts the noise floor, and so changes with the room and the sample
// rate. This one fades out what is faint or very high, and of a pitched sound counts only the harmonics.
const FADE_FROM: Hertz = 6500;
export const BRIGHTNESS_TOP: Hertz = 7500;
/** A part counts half when its power is this share of the strongest's. */
const FAINT = 1e-4;

export function measureBrightness(spectrum: Spectrum, harmonics: Harmonics, features: Features): void {
  const heard =
    Math.min(harmonics.count, Math.ceil(BRIGHTNESS_TOP / (spectrum.spacing * spectrum.binWidth))) | 0;
  let pitched = false;
  for (let k = 1; k <= heard; k++) pitched ||= harmonics.powers[k] > 0;
  const powers = pitched ? harmonics.powers : spectrum.power;
  const last = pitched ? heard : spectrum.bins - 1;
  const step = spectrum.binWidth * (pitched ? spectrum.spacing : 1);
  let strongest = 1e-30;
  for (let i = 1; i <= last; i++) if (powers[i] > strongest) strongest = powers[i];
  let moment = 0;
  let sum = 0;
  for (let i = 1; i <= last; i++) {
    const frequency = i * step;
    const fade =
      frequency < FADE_FROM ? 1 : Math.max(1e-3, (BRIGHTNESS_TOP - frequency) / (BRIGHTNESS_TOP - FADE_FROM));
    const amplitude = (fade * Math.sqrt(powers[i]) * powers[i]) / (powers[i] + FAINT * strongest);
    moment += amplitude * i;
    sum += amplitude;
  }
  features.brightness = sum > 0 ? (step * moment) / sum : 0;
}
