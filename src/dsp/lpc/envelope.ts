import { memoize } from '../core/memo.ts';
import { Cell } from '../core/unboxed.ts';
import { type Hertz, nextPowerOfTwo, powerToDb, TAU } from '../core/units.ts';
import { preciseFft } from '../fft/fft.ts';
import { Periodogram } from '../fft/periodogram.ts';
import { hann, sampleWindow } from '../fft/windows.ts';
import type { LpcFrame } from '../frames/lpc.ts';
import { newPolynomial, toPolynomial } from './reflections.ts';
import { Shaping } from './shaping.ts';
import { powerResponse, unwarpCosine } from './warp.ts';

/** Levels here are those of the sine that has as much power as the sound has in a band this wide. */
const BANDWIDTH: Hertz = 100;

const b = newPolynomial();
const shaped = new Cell();

/** The spectral envelope that a frame stands for, in dB, with its pre-emphasis undone and a warp of `d`. */
export function envelopeOf(frame: Readonly<LpcFrame>, frequencies: Float32Array, d = 0): Float32Array {
  toPolynomial(frame.reflections, frame.poles, b);
  const tilt = new Shaping(frame.rate);
  tilt.design('de-emphasis', frame);
  const density = (4 * BANDWIDTH * (frame.residual * frame.level) ** 2) / frame.rate;
  const levels = new Float32Array(frequencies.length);
  for (let i = 0; i < levels.length; i++) {
    const cosine = unwarpCosine(Math.cos((TAU * frequencies[i]) / frame.rate), d);
    shaped.value = cosine;
    tilt.toPower(shaped);
    levels[i] = powerToDb(density * shaped.value * powerResponse(b, frame.poles, cosine));
  }
  return levels;
}

const transformOf = memoize(preciseFft);

/** The spectrum of a frame's own samples under a Hann window, on the scale of `envelopeOf`. */
export function spectrumOf(samples: Float32Array, rate: Hertz, frequencies: Float32Array): Float32Array {
  const size = nextPowerOfTwo(4 * samples.length);
  const powers = new Periodogram(sampleWindow(hann, samples.length, 0.5), transformOf(size)).measure(samples);
  const scale = (4 * BANDWIDTH) / (rate * (3 / 8) * samples.length);
  return frequencies.map((frequency) => powerToDb(scale * powers[Math.round((frequency * size) / rate)]));
}
