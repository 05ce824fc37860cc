import { type Decibels, type Hertz, SILENCE } from '../core/units.ts';

/** What a listener hears at one moment (Jehan 2001, section 2.1). */
export interface Features {
  /** 0 when there is no pitch. */
  pitch: Hertz;
  /** Weighted for the ear; a full-scale 1 kHz sine is 0 dB. */
  loudness: Decibels;
  /** The spectral centroid. */
  brightness: Hertz;
  /** 0 is a pure tone and 1 is noise. */
  noisiness: number;
  onset: boolean;
  /** Added to the level of the sound made from these, but not to its timbre. It is 0 as measured. */
  gain: Decibels;
}

/** A literal would share its layout with any other that starts with `pitch`, and might then box every number. */
class FeatureFrame implements Features {
  pitch = 0;
  loudness = SILENCE;
  brightness = 0;
  noisiness = 0;
  onset = false;
  gain = 0;
}

export const silentFeatures = (): Features => new FeatureFrame();

export function copyFeatures(from: Readonly<Features>, to: Features): void {
  to.pitch = from.pitch;
  to.loudness = from.loudness;
  to.brightness = from.brightness;
  to.noisiness = from.noisiness;
  to.onset = from.onset;
  to.gain = from.gain;
}
