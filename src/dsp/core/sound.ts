import type { Hertz, Seconds } from './units.ts';

/** A recording: one or more channels of equal length. */
export interface Sound {
  readonly kind: 'sound';
  /** That of its file, without folder or ending, or its factory name. */
  readonly name?: string;
  readonly sampleRate: Hertz;
  readonly channels: readonly Float32Array[];
  /** The gain of each channel when they are heard as one, where their average would fade or cancel. */
  readonly mix?: readonly number[];
}

export const monoSound = (samples: Float32Array, sampleRate: Hertz): Sound => ({
  kind: 'sound',
  sampleRate,
  channels: [samples],
});

export const durationOf = (sound: Sound): Seconds => sound.channels[0].length / sound.sampleRate;

export const mixOf = ({ channels, mix }: Sound): readonly number[] =>
  mix?.length === channels.length ? mix : channels.map(() => 1 / channels.length);

/** The sound as one channel. The result may be the sound's own array, so it must not be changed. */
export function toMono(sound: Sound): Float32Array {
  const { channels } = sound;
  if (channels.length === 1) return channels[0];
  const mono = new Float32Array(channels[0].length);
  for (const [c, gain] of mixOf(sound).entries()) {
    const channel = channels[c];
    for (let i = 0; i < mono.length; i++) mono[i] += gain * channel[i];
  }
  return mono;
}

/** A channel with this share of the loudest one's power, 20 dB less, is an input with nothing plugged in. */
const UNUSED = 0.01;
/** Spaced microphones can be somewhat opposed on a held note. Only a wire the wrong way round gives this much. */
const OPPOSED = -0.7;

function covariance(a: Float32Array, b: Float32Array): number {
  let [sumA, sumB, products] = [0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    sumA += a[i];
    sumB += b[i];
    products += a[i] * b[i];
  }
  return products - (sumA * sumB) / a.length;
}

/** Gains that leave out unused channels and turn over inverted ones, or nothing if the average will do. */
export function planMix(channels: readonly Float32Array[]): number[] | undefined {
  if (channels.length === 1) return undefined;
  const powers = channels.map((channel) => covariance(channel, channel));
  const floor = UNUSED * Math.max(...powers);
  const lead = powers.findIndex((power) => power > floor);
  if (lead < 0 || floor <= 0) return undefined;
  const signs = channels.map((channel, c): number => {
    if (powers[c] <= floor) return 0;
    return c > lead && covariance(channel, channels[lead]) < OPPOSED * Math.sqrt(powers[c] * powers[lead])
      ? -1
      : 1;
  });
  const used = signs.filter(Boolean).length;
  return signs.every((sign) => sign === 1) ? undefined : signs.map((sign) => sign / used);
}
