import { Random } from '../../src/dsp/core/random.ts';
import { preciseFft } from '../../src/dsp/fft/fft.ts';

export const sine = (frequency, seconds, rate, amplitude = 0.5) =>
  Float32Array.from(
    { length: Math.round(seconds * rate) },
    (_, i) => amplitude * Math.sin((2 * Math.PI * frequency * i) / rate),
  );

/** Harmonics of a pitch in Hz, which may be a function of time. */
export function harmonicTone(pitch, amplitudes, seconds, rate) {
  let phase = 0;
  return Float32Array.from({ length: Math.round(seconds * rate) }, (_, i) => {
    const now = typeof pitch === 'function' ? pitch(i / rate) : pitch;
    let sum = 0;
    for (let k = 1; k <= amplitudes.length && k * now < rate / 2; k++)
      sum += amplitudes[k - 1] * Math.sin(k * phase);
    phase += (2 * Math.PI * now) / rate;
    return sum;
  });
}

export function whiteNoise(length, peak = 1, seed = 1) {
  const random = new Random(seed);
  return Float32Array.from({ length }, () => random.between(-peak, peak));
}

export const db = (gain) => 20 * Math.log10(gain);
export const cents = (frequency, reference) => 1200 * Math.log2(frequency / reference);
export const rms = (samples) => Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);
export const peak = (samples) => samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** The size of the difference, relative to the reference, in dB. */
export const errorDb = (samples, reference) =>
  db(rms(reference.map((x, i) => samples[i] - x)) / rms(reference));

/** The largest second difference. A sine gives amplitude·ω²; a click gives far more. */
export function roughness(samples) {
  let most = 0;
  for (let i = 2; i < samples.length; i++)
    most = Math.max(most, Math.abs(samples[i] - 2 * samples[i - 1] + samples[i - 2]));
  return most;
}

/** The seven-term Blackman–Harris window: side lobes below −160 dB, and a main lobe 7 bins each side. */
const WINDOW = [
  0.27105140069342, -0.43329793923448, 0.21812299954311, -0.06592544638803, 0.01081174209837,
  -0.00077658482522, 0.00001388721735,
];
const windowed = (samples) =>
  Float64Array.from(samples, (x, i) => {
    const weight = WINDOW.reduce(
      (sum, a, k) => sum + a * Math.cos((2 * Math.PI * k * i) / samples.length),
      0,
    );
    return (2 * x * weight) / (WINDOW[0] * samples.length);
  });

/** The amplitude of the steady sinusoid at a frequency. */
export function amplitudeAt(samples, frequency, rate) {
  let re = 0;
  let im = 0;
  for (const [i, x] of windowed(samples).entries()) {
    re += x * Math.cos((2 * Math.PI * frequency * i) / rate);
    im += x * Math.sin((2 * Math.PI * frequency * i) / rate);
  }
  return Math.hypot(re, im);
}

/** Amplitudes by bin, from the longest power-of-two run at the end of the samples. */
export function spectrumOf(samples, rate) {
  const size = 2 ** Math.floor(Math.log2(samples.length));
  const re = new Float64Array(size / 2 + 1);
  const im = new Float64Array(size / 2 + 1);
  preciseFft(size).forward(windowed(samples.slice(-size)), re, im);
  return { amplitudes: re.map((x, k) => Math.hypot(x, im[k])), binWidth: rate / size };
}

/** The frequency of the strongest peak in a band. */
export function strongestFrequency(samples, rate, low = 20, high = rate / 2) {
  const { amplitudes, binWidth } = spectrumOf(samples, rate);
  let top = Math.ceil(low / binWidth);
  for (let k = top; k < Math.min(high / binWidth, amplitudes.length - 1); k++)
    if (amplitudes[k] > amplitudes[top]) top = k;
  const [a, b, c] = amplitudes.slice(top - 1, top + 2).map(Math.log);
  return (top + (0.5 * (a - c)) / (a - 2 * b + c)) * binWidth;
}

/** The strongest line away from the wanted frequencies, in dB below the strongest of all. */
export function worstSpur(samples, wanted, rate) {
  const { amplitudes, binWidth } = spectrumOf(samples, rate);
  const rest = amplitudes.filter((_, k) =>
    wanted.every((frequency) => Math.abs(k - frequency / binWidth) > 8),
  );
  return db(peak(rest) / peak(amplitudes));
}
