import { preciseFft } from '../../src/dsp/fft/fft.ts';
import { WarpedFilter } from '../../src/dsp/lpc/warped-filter.ts';
import { db, rms, spectrumOf } from './signals.ts';

export const PAPER = {
  method: 'autocorrelation',
  fullBand: false,
  poles: 18,
  points: 250,
  preEmphasis: true,
  smoothing: 0,
};

/** D(z) with poles at these radii and angles. An angle of 0 or π is one real pole, and any other a pair. */
export function polynomialOf(poles) {
  let b = [1];
  for (const [radius, angle] of poles) {
    const factor =
      angle % Math.PI === 0
        ? [1, -radius * Math.cos(angle)]
        : [1, -2 * radius * Math.cos(angle), radius ** 2];
    const old = b;
    b = Array.from({ length: old.length + factor.length - 1 }, (_, i) =>
      factor.reduce((sum, term, j) => sum + term * (old[i - j] ?? 0), 0),
    );
  }
  return Float64Array.from(b);
}

/** 1/D(z) in direct form. */
export function allPole(b, input) {
  const output = new Float64Array(input.length);
  for (let n = 0; n < input.length; n++) {
    output[n] = input[n];
    for (let i = 1; i < b.length && i <= n; i++) output[n] -= b[i] * output[n - i];
  }
  return output;
}

/** The worst relative difference between the warped filter's response and 1/D(A(z)), worked out directly. */
export function responseError(b, poles, d) {
  const size = 2 ** 17;
  const response = new Float64Array(size);
  response[0] = 1;
  const filter = new WarpedFilter();
  for (let at = 0; at < size; at += 4096) {
    filter.d = d;
    filter.tune(b, poles, 0);
    filter.run(response.subarray(at, at + 4096));
  }
  const [re, im] = [0, 1].map(() => new Float64Array(size / 2 + 1));
  preciseFft(size).forward(response, re, im);
  let worst = 0;
  for (let bin = 0; bin <= size / 2; bin += 64) {
    const omega = (2 * Math.PI * bin) / size;
    const phase = omega - 2 * Math.atan2(d * Math.sin(omega), 1 + d * Math.cos(omega));
    let [x, y] = [0, 0];
    for (let i = 0; i <= poles; i++)
      [x, y] = [x + b[i] * Math.cos(i * phase), y - b[i] * Math.sin(i * phase)];
    worst = Math.max(worst, Math.hypot(re[bin] * x - im[bin] * y - 1, re[bin] * y + im[bin] * x));
  }
  return worst;
}

export function powerCentroid(samples, rate) {
  const { amplitudes, binWidth } = spectrumOf(samples, rate);
  const moment = (order) => amplitudes.reduce((sum, a, k) => sum + a * a * (k * binWidth) ** order, 0);
  return moment(1) / moment(0);
}

/** The level in dB under Hann windows that overlap by half. */
export function levelsOf(samples, rate, seconds = 0.1) {
  const hop = Math.round((seconds * rate) / 2);
  return Array.from({ length: Math.floor(samples.length / hop) - 1 }, (_, i) => {
    const run = samples.slice(i * hop, (i + 2) * hop);
    return db(Math.SQRT2 * rms(run.map((x, n) => x * Math.sin((Math.PI * n) / run.length))) + 1e-9);
  });
}

/** The largest difference in level, wherever the source is within 30 dB of its loudest. */
export function worstLevelError(samples, source, rate) {
  const [heard, wanted] = [samples, source].map((x) => levelsOf(x, rate));
  const floor = Math.max(...wanted) - 30;
  return Math.max(...wanted.map((level, i) => (level > floor ? Math.abs(heard[i] - level) : 0)));
}
