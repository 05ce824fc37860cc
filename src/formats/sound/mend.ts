// Makes whatever a decoder gave into a sound that every node can take.

import { planMix, type Sound } from '../../dsp/core/sound.ts';
import { meanOf, peakOf, spreadOf } from '../../dsp/core/statistics.ts';
import { clamp, type Hertz } from '../../dsp/core/units.ts';
import { resample } from '../../dsp/resample/resample.ts';
import { checkSoundSize, FILE_RATES, SOUND_RATES } from '../../patch/limits.ts';
import { UserError } from '../../patch/user-error.ts';
import type { Warn } from './faults.ts';

/** Floating point may pass full scale, but a file this far over it was written on another scale. */
const HIGHEST_PEAK = 16;
const QUIET_PEAK = 0.01;

function mendSamples(channels: readonly Float32Array[], warn: Warn): void {
  let [peak, broken] = [0, 0];
  for (const samples of channels) {
    for (let i = 0; i < samples.length; i++) {
      const size = Math.abs(samples[i]);
      if (size <= peak) continue;
      if (Number.isFinite(size)) peak = size;
      else [samples[i], broken] = [0, broken + 1];
    }
  }
  if (broken > 0) warn(`It has samples that are not numbers (${broken}). They play as silence.`);
  if (peak <= HIGHEST_PEAK) return;
  warn(`It peaks ${Math.round(20 * Math.log10(peak))} dB over full scale, and is turned down to fit.`);
  for (const samples of channels) for (let i = 0; i < samples.length; i++) samples[i] /= peak;
}

/** As a share of the channel's RMS without it. A smaller offset does no harm. */
const HARMFUL_OFFSET = 0.1;
/** Of full scale. An unused input often has less. */
const NOTABLE_OFFSET = 0.001;
const STRETCHES = 8;
/** Per second. What crosses its mean less often is a control curve, whose offset is its meaning. */
const FEWEST_CROSSINGS = 40;

/** The steady offset that a faulty converter adds, or 0. */
function offsetOf(samples: Float32Array, sampleRate: Hertz): number {
  const { length } = samples;
  const means = Array.from(
    { length: STRETCHES },
    (_, k) => spreadOf(samples.subarray((k * length) / STRETCHES, ((k + 1) * length) / STRETCHES)).mean,
  );
  const offset = meanOf(means);
  if (!means.every((each) => each / offset > 0.5)) return 0;
  let [power, crossings] = [0, 0];
  for (let i = 1; i < length; i++) {
    power += (samples[i] - offset) ** 2 / length;
    if (samples[i] > offset !== samples[i - 1] > offset) crossings++;
  }
  const isSound = crossings > (FEWEST_CROSSINGS * length) / sampleRate;
  return isSound && Math.abs(offset) > HARMFUL_OFFSET * Math.sqrt(power) ? offset : 0;
}

/** An offset is a step at each end of the file: a click, and a false onset. */
function removeOffsets({ channels, sampleRate }: Sound, warn: Warn): void {
  let largest = 0;
  for (const samples of channels) {
    const offset = offsetOf(samples, sampleRate);
    if (offset !== 0) for (let i = 0; i < samples.length; i++) samples[i] -= offset;
    largest = Math.max(largest, Math.abs(offset));
  }
  if (largest > NOTABLE_OFFSET)
    warn(`It has a DC offset of ${(100 * largest).toFixed(1)}%, which is taken out.`);
}

function noteQuietness({ channels }: Sound, warn: Warn): void {
  const peak = Math.max(...channels.map(peakOf));
  if (peak === 0 || peak >= QUIET_PEAK) return;
  warn(
    `It is very quiet: it peaks ${Math.round(-20 * Math.log10(peak))} dB under full scale. A gain~ can raise it.`,
  );
}

function atUsableRate(sound: Sound): Sound {
  const stored = Math.round(sound.sampleRate);
  if (!(stored >= FILE_RATES.min && stored <= FILE_RATES.max)) {
    throw new UserError(
      `Its sample rate is ${stored} Hz. The limit is ${FILE_RATES.min} to ${FILE_RATES.max} Hz. Export it again at 48000 Hz.`,
    );
  }
  const sampleRate = clamp(stored, SOUND_RATES.min, SOUND_RATES.max);
  checkSoundSize(sound.channels.length, (sound.channels[0].length * sampleRate) / stored);
  return {
    ...sound,
    sampleRate,
    channels: sound.channels.map((samples) => resample(samples, stored, sampleRate)),
  };
}

function withMix(sound: Sound, warn: Warn): Sound {
  const mix = planMix(sound.channels);
  if (!mix) return sound;
  if (mix.some((gain) => gain < 0))
    warn('One channel is the opposite of another. It is turned over, so that they do not cancel.');
  return { ...sound, mix };
}

export function mend(decoded: Sound, warn: Warn): Sound {
  if (!decoded.channels[0]?.length) throw new UserError('It holds no sound. Record or export it again.');
  mendSamples(decoded.channels, warn);
  removeOffsets(decoded, warn);
  noteQuietness(decoded, warn);
  const sound = atUsableRate(decoded);
  if (sound.channels[0].length === 0) throw new UserError('It holds no sound. Record or export it again.');
  return withMix(sound, warn);
}
