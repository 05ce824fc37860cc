import { expect, test } from 'vitest';
import { RateConverter } from '../../src/dsp/resample/rate-converter.ts';
import { db, errorDb, rms, sine } from '../support/signals.ts';

function convert(input, from, to) {
  const converter = new RateConverter(from, to);
  const output = new Float32Array(Math.ceil((input.length * to) / from) + 1);
  let made = 0;
  for (let at = 0, run = 0; at < input.length; at += run) {
    run = Math.min((run + 37) % 131, input.length - at);
    made += converter.convert(input, at, at + run, output, made);
  }
  return { output: output.slice(0, made), delay: converter.delay };
}

test.each([
  [48000, 14000],
  [14000, 44100],
  [44100, 48000],
  [44100, 44100],
  [14000, 31337],
])('a sine comes from %i to %i Hz, late by the stated delay, in runs of any length', (from, to) => {
  const frequency = 0.39 * Math.min(from, to);
  const { output, delay } = convert(sine(frequency, 0.2, from), from, to);
  const ideal = output.map((_, i) => 0.5 * Math.sin(2 * Math.PI * frequency * (i / to - delay)));
  expect(Math.abs(output.length - 0.2 * to)).toBeLessThan(3);
  expect(errorDb(output.slice(300), ideal.slice(300))).toBeLessThan(-55);
});

test('what the lower rate cannot hold is 70 dB down', () => {
  const input = sine(0.57 * 14000, 0.2, 48000);
  expect(db(rms(convert(input, 48000, 14000).output.slice(100)) / rms(input))).toBeLessThan(-70);
});
