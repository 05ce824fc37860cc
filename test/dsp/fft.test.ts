import { expect, test } from 'vitest';
import { fastFft, preciseFft } from '../../src/dsp/fft/fft.ts';
import { errorDb, whiteNoise } from '../support/signals.ts';

function binsOf(fft, samples) {
  const bins = [new Float32Array(fft.size / 2 + 1), new Float32Array(fft.size / 2 + 1)];
  fft.forward(samples, ...bins);
  return bins;
}

test.each([16, 32, 64, 128, 256, 2048, 4096, 65536])(
  'the fast FFT of %i points agrees with fft.js',
  (size) => {
    const samples = whiteNoise(size, 1, size);
    const [real, imaginary] = binsOf(fastFft(size), samples);
    const [trueReal, trueImaginary] = binsOf(preciseFft(size), samples);
    expect(errorDb(real, trueReal)).toBeLessThan(-125);
    expect(errorDb(imaginary, trueImaginary)).toBeLessThan(-125);
    const back = new Float64Array(size);
    fastFft(size).inverse(real, imaginary, back);
    expect(errorDb(back, samples)).toBeLessThan(-125);
  },
);

test('a transform outlives the growth of its memory, and reads only its size', () => {
  const fft = fastFft(512);
  const cosine = Float32Array.from({ length: 700 }, (_, i) => Math.cos((2 * Math.PI * 5 * i) / 512));
  fastFft(131072);
  expect(binsOf(fft, cosine)[0][5]).toBeCloseTo(256, 3);
});
