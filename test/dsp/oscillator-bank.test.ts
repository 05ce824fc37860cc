import { expect, test } from 'vitest';
import { Random } from '../../src/dsp/core/random.ts';
import { Cell } from '../../src/dsp/core/unboxed.ts';
import { noPartials, setPartialCount } from '../../src/dsp/frames/partials.ts';
import { OscillatorBank } from '../../src/dsp/synthesis/oscillator-bank.ts';
import { errorDb, worstSpur } from '../support/signals.ts';

const RATE = 48000;

/** A bank that is given one frame a span. `line` gives a partial's frequency and amplitude in a frame. */
function player(count, span, line) {
  const bank = new OscillatorBank(RATE, new Random(1));
  const partials = noPartials();
  setPartialCount(partials, count);
  return (frame, heard) => {
    for (let k = 0; k < count; k++) [partials.frequencies[k], partials.amplitudes[k]] = line(k, frame);
    bank.glideTo(partials, new Cell(1), span);
    bank.render(heard, frame * span, (frame + 1) * span);
  };
}

function hear(frames, span, ...players) {
  const heard = players.map(() => new Float32Array(frames * span));
  for (let frame = 0; frame < frames; frame++)
    for (const [i, play] of players.entries()) play(frame, heard[i]);
  return heard;
}

/** Eq. 2.3 sample by sample, with phases and their steps in whole 2⁻³² of a cycle. */
function sumOfCosines(count, frames, span, line) {
  const sum = new Float64Array(frames * span);
  const random = new Random(1);
  for (let k = 0; k < count; k++) {
    const stepIn = (frame) => Math.round((Math.fround(line(k, frame)[0]) * 2 ** 32) / RATE);
    let [phase, step, gain] = [random.next() * 2 ** 32, stepIn(0), 0];
    for (let frame = 0; frame < frames; frame++) {
      const bend = Math.trunc(Math.fround(Math.fround(stepIn(frame) - step) * Math.fround(1 / span)));
      const slope = (line(k, frame)[1] - gain) / span;
      for (let i = frame * span; i < (frame + 1) * span; i++, phase += step, step += bend, gain += slope)
        sum[i] -= gain * Math.cos((2 * Math.PI * (phase % 2 ** 32)) / 2 ** 32);
    }
  }
  return sum;
}

const wavering = (depth) => (k, frame) => [
  (30 + 83.3 * k) * (1 + depth * Math.sin(frame + k)),
  0.01 * (1.1 + Math.cos(2 * frame + k)),
];

test.each([
  [7, 128, 0.002],
  [20, 128, 0.002],
  [250, 128, 0.002],
  [250, 300, 0.004],
  [250, 50, 0.0007],
  [250, 128, 0.05],
])('%i partials that glide every %i samples by %f are the sum of their cosines', (count, span, depth) => {
  const [heard] = hear(12, span, player(count, span, wavering(depth)));
  expect(errorDb(heard, sumOfCosines(count, 12, span, wavering(depth)))).toBeLessThan(-110);
});

test('a bank by inverse FFT is exact at both ends of the band, and in the steepest glides that it takes', () => {
  // 37 Hz in 128 samples is 13.9 kHz a second.
  const line = (k, frame) => [
    (k < 8 ? 1 + 70 * k : 22040 - 70 * (k - 8)) + 37 * (frame % 2),
    0.01 * (1 + (frame % 3)),
  ];
  const [heard] = hear(12, 128, player(16, 128, line));
  expect(errorDb(heard, sumOfCosines(16, 12, 128, line))).toBeLessThan(-110);
});

test('a bank large enough for the inverse FFT has no spur above −115 dB', () => {
  const lines = Array.from({ length: 128 }, (_, k) => 51 + 163 * k);
  const [heard] = hear(
    140,
    128,
    player(128, 128, (k) => [lines[k], 0.005]),
  );
  expect(worstSpur(heard, lines, RATE)).toBeLessThan(-115);
});

test('banks that take turns sound as they do alone', () => {
  const players = () => [player(9, 100, wavering(0.01)), player(200, 100, wavering(0.001))];
  expect(hear(5, 100, ...players())).toEqual(players().map((play) => hear(5, 100, play)[0]));
});
