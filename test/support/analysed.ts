import { analyzeSound } from '../../src/dsp/analysis/analyze-sound.ts';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { median } from './signals.ts';

/** Copies of all the frames. */
export const framesOf = (samples, rate, options) =>
  Array.from(analyzeSound(monoSound(samples, rate), options), (frame) => structuredClone(frame));

/** The frames whose windows lie wholly inside the samples. */
export const innerFrames = (samples, rate, options) =>
  framesOf(samples, rate, options).filter(({ time }) => time > 0.06 && time < samples.length / rate - 0.06);

/** The median of each feature of a steady sound. */
export function featuresOf(samples, rate, options) {
  const frames = innerFrames(samples, rate, options);
  const names = ['pitch', 'loudness', 'brightness', 'noisiness'];
  return Object.fromEntries(
    names.map((name) => [name, median(frames.map(({ features }) => features[name]))]),
  );
}
