import { describe, expect, test } from 'vitest';
import { Random } from '../../src/dsp/core/random.ts';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { levelsAt } from '../../src/dsp/frames/levels.ts';
import { silentLpc } from '../../src/dsp/frames/lpc.ts';
import { silentNoise } from '../../src/dsp/frames/noise.ts';
import { analyseLpc, readFrame } from '../../src/dsp/lpc/analysis.ts';
import { innerFrames } from '../support/analysed.ts';
import { frameOf, harmonicsOf, shuffled } from '../support/frames.ts';
import { PAPER } from '../support/lpc.ts';
import { db, spectrumOf, whiteNoise } from '../support/signals.ts';
import { violin, violinMono } from '../support/violin.ts';

const levels = (frame, frequencies) => [
  ...levelsAt(frame, Float32Array.from(frequencies), new Float32Array(frequencies.length)),
];
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** The squared amplitude of the sine with the power that a frame has between two frequencies. */
function powerIn(frame, low, high, step = 5) {
  const frequencies = Array.from(
    { length: Math.round((high - low) / step) },
    (_, i) => low + (i + 0.5) * step,
  );
  return (sum(levels(frame, frequencies).map((level) => 10 ** (level / 10))) * step) / 100;
}

describe('partials', () => {
  test('a lone sine has its own level, half the power 50 Hz away, and none further off', () => {
    const [at, beside, off] = levels(frameOf([[1000, 0.25]]), [1000, 950, 1101]);
    expect(at).toBeCloseTo(db(0.25), 4);
    expect(beside).toBeCloseTo(db(0.25 * Math.SQRT1_2), 4);
    expect(off).toBe(-140);
  });

  test.each([25, 100, 220, 880])('equal harmonics of %i Hz are flat, at their power per 100 Hz', (pitch) => {
    const frame = harmonicsOf(pitch, Array(200).fill(0.01));
    for (const level of levels(frame, [4000, 1234, 880, 2999.5]))
      expect(level).toBeCloseTo(db(0.01 * Math.sqrt(100 / pitch)), 3);
  });

  test('empty places and empty frames are silent', () => {
    expect(levels(frameOf([[0, 1]]), [0, 50])).toEqual([-140, -140]);
    expect(levels(frameOf([]), [1000])).toEqual([-140]);
  });

  test.each([1, 2, 3, 4, 5, 6])('random partials keep their power, in any order (seed %i)', (seed) => {
    const random = new Random(seed);
    const lines = Array.from({ length: 3 ** seed }, () => [100 + 9000 * random.next() ** 2, random.next()]);
    lines.push(lines[0], lines[0]);
    const whole = sum(lines.map(([, amplitude]) => amplitude ** 2));
    const [first, second] = [lines, shuffled([...lines, [0, 1]], random)].map((some) => frameOf(some));
    expect(powerIn(first, 0, 20000, 1) / whole).toBeCloseTo(1, 3);
    expect(powerIn(second, 0, 20000, 1) / whole).toBeCloseTo(1, 3);
  });
});

test('flat noise with an RMS of −20 dB has that power below 20 kHz, and none above', () => {
  const noise = silentNoise();
  noise.coefficients[0] = -20;
  expect(Math.sqrt(powerIn(noise, 0, 24000) / 2)).toBeCloseTo(0.1, 5);
  expect(levels(silentNoise(), [1000])).toEqual([-140]);
});

describe('an LPC frame of one pole', () => {
  const POLE = 0.8;
  const frame = {
    ...silentLpc(),
    poles: 1,
    emphasised: false,
    level: 0.1,
    residual: Math.sqrt(1 - POLE ** 2),
  };
  frame.reflections[0] = -POLE;

  test('has the spectrum of that process, and its RMS', () => {
    for (const frequency of [0, 500, 3000, 7000]) {
      const omega = (2 * Math.PI * frequency) / 14000;
      const gain = frame.residual / Math.hypot(1 - POLE * Math.cos(omega), POLE * Math.sin(omega));
      expect(levels(frame, [frequency])[0]).toBeCloseTo(db(0.1 * gain * Math.sqrt((2 * 100) / 7000)), 4);
    }
    expect(Math.sqrt(powerIn(frame, 0, 9000) / 2)).toBeCloseTo(0.1, 5);
  });

  test('moves by its shift as eq. 6 says, and falls 3 dB at the corner of its softness', () => {
    const moved = (14000 / Math.PI) * Math.atan(2 * Math.tan((Math.PI * 500) / 14000));
    expect(levels({ ...frame, shift: 12 }, [moved])[0]).toBeCloseTo(levels(frame, [500])[0], 3);
    const [soft, plain] = [1 / 300, 0].map((softness) => levels({ ...frame, softness }, [0, 300]));
    expect(soft[0]).toBeCloseTo(plain[0], 4);
    expect(soft[1] - plain[1]).toBeCloseTo(-3, 1);
  });
});

describe('on one sound, each kind of frame gives the power of its spectrum', () => {
  const OCTAVES = [350, 700, 1400, 2800];

  /** By kind of frame, the error in dB in each octave. */
  function errorsOn(samples, rate) {
    const frames = innerFrames(samples, rate);
    const analysis = analyseLpc(monoSound(samples, rate), PAPER);
    const filters = frames.map(({ time }) => {
      const frame = silentLpc();
      readFrame(analysis, { frameIndex: time / analysis.hop }, frame);
      return frame;
    });
    const spectra = frames.map(({ time }) =>
      spectrumOf(samples.subarray(time * rate - 1024, time * rate + 1025), rate),
    );
    // That of a sine of amplitude 1, summed over its lobe.
    const unit = sum(
      spectrumOf(
        new Float32Array(2048).map((_, i) => Math.sin(i)),
        rate,
      ).amplitudes.map((a) => a * a),
    );
    const errors = (...kinds) =>
      OCTAVES.map((low) => {
        const bins = ({ amplitudes, binWidth }) =>
          amplitudes.slice(Math.round(low / binWidth), Math.round((2 * low) / binWidth));
        const truth = sum(spectra.map((spectrum) => sum(bins(spectrum).map((a) => a * a)))) / unit;
        return db(sum(kinds.flat().map((frame) => powerIn(frame, low, 2 * low))) / truth) / 2;
      });
    const [partials, noise] = ['partials', 'noise'].map((kind) => frames.map((frame) => frame[kind]));
    return { partials: errors(partials), noise: errors(noise), lpc: errors(filters) };
  }
  const worst = (errors) => Math.max(...errors.map(Math.abs));

  test('partials and LPC on the violin, whose noise lies far below', () => {
    const { partials, noise, lpc } = errorsOn(violinMono.slice(0, 2 * violin.sampleRate), violin.sampleRate);
    expect(worst(partials)).toBeLessThan(1);
    expect(worst(lpc)).toBeLessThan(1);
    expect(Math.max(...noise)).toBeLessThan(-10);
  });

  test('noise and LPC on coloured noise', () => {
    const samples = whiteNoise(48000, 0.05);
    for (let i = 1; i < samples.length; i++) samples[i] += 0.9 * samples[i - 1];
    const { partials, noise, lpc } = errorsOn(samples, 48000);
    expect(worst(noise)).toBeLessThan(1);
    expect(worst(lpc)).toBeLessThan(1);
    expect(Math.max(...partials)).toBeLessThan(-30);
  });
});
