import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { trackPitch } from '../../../src/dsp/analysis/analyze-sound.ts';
import { BinReader } from '../../../src/dsp/analysis/instantaneous-frequency.ts';
import { monoSound } from '../../../src/dsp/core/sound.ts';
import { preciseFft } from '../../../src/dsp/fft/fft.ts';
import { colouredNoise, withNoise } from '../../support/noisy.ts';
import { breathyStaccato, ornament, pitchesOf, TIMBRES, worstError } from '../../support/pitch-cases.ts';
import { cents, harmonicTone, sine } from '../../support/signals.ts';

const RATE = 44100;
const share = (frames, holds) => frames.filter(holds).length / frames.length;

test('eq. 2.2 finds a frequency between two bins', () => {
  const [real, imaginary] = [513, 513].map((length) => new Float32Array(length));
  preciseFft(1024).forward(sine(440, 0.1, RATE), real, imaginary);
  const reader = new BinReader();
  reader.findFrequency(real, imaginary, 10, 1024);
  expect(Math.abs(cents((reader.frequency * RATE) / 1024, 440))).toBeLessThan(0.2);
});

describe('steady tones, with no setting', () => {
  test.each([16000, 44100, 96000])('are within 1.5 cents from 40 to 4000 Hz at %i Hz', (rate) => {
    for (const pitch of [40, 41.2, 1976, 4000]) {
      for (const timbre of ['sine', 'sawtooth'])
        expect(worstError(pitch, TIMBRES[timbre], 0.25, rate), `${timbre} ${pitch}`).toBeLessThan(1.5);
    }
  });

  test('keep their octave, whatever the timbre', () => {
    const cases = [fc.integer({ min: 0, max: 5500 }), fc.constantFrom(...Object.keys(TIMBRES))];
    fc.assert(
      fc.property(
        ...cases,
        (height, timbre) => worstError(41 * 2 ** (height / 1200), TIMBRES[timbre], 0.2, RATE) < 3,
      ),
      { seed: 1, numRuns: 40 },
    );
  });
});

test('a slow glide has no steps', () => {
  expect(worstError((time) => 200 * 2 ** (time / 6), TIMBRES.sawtooth, 1, RATE)).toBeLessThan(0.2);
});

test('vibrato is followed in full and on time', () => {
  expect(
    worstError((time) => 300 * 2 ** (Math.sin(38 * time) / 24), TIMBRES.sawtooth, 0.5, RATE),
  ).toBeLessThan(2);
});

test.each([110, 400])('a shake of three semitones each way at %i Hz is never lost', (base) => {
  expect(
    worstError((time) => base * 2 ** (Math.sin(38 * time) / 4), TIMBRES.sawtooth, 0.6, RATE),
  ).toBeLessThan(50);
});

describe.each([110, 262, 700])('from %i Hz', (base) => {
  test('breathy staccato has no blips', () => {
    const { blips, found } = breathyStaccato(base, TIMBRES.sawtooth);
    expect(blips).toBe(0);
    expect(found).toBeGreaterThan(0.98);
  });

  test('an ornament does not drop out', () => {
    const { lost, found } = ornament(base, TIMBRES.sawtooth);
    expect(lost).toBe(0);
    expect(found).toBeGreaterThan(0.95);
  });
});

test('a tone is found under noise as strong as itself', () => {
  const frames = pitchesOf(withNoise(harmonicTone(330, TIMBRES.sawtooth, 1, RATE), 0), RATE);
  expect(share(frames, ({ pitch }) => Math.abs(cents(pitch, 330)) < 50)).toBeGreaterThan(0.95);
});

test.each([0, 0.9, 0.999])('noise through a pole at %f has no pitch', (pole) => {
  const frames = pitchesOf(colouredNoise(2 * RATE, pole), RATE);
  expect(share(frames, ({ pitch }) => pitch > 0)).toBeLessThan(0.05);
});

test('a pitch is held through a short burst of noise, and let go in a long one', () => {
  const interrupted = (seconds) => {
    const samples = harmonicTone(330, TIMBRES.sawtooth, 0.7, RATE);
    samples.set(
      colouredNoise(seconds * RATE, 0).map((x) => 0.2 * x),
      0.2 * RATE,
    );
    return pitchesOf(samples, RATE);
  };
  expect(share(interrupted(0.05), ({ pitch }) => Math.abs(cents(pitch, 330)) < 100)).toBe(1);
  expect(share(interrupted(0.3), ({ pitch }) => pitch === 0)).toBeGreaterThan(0.3);
});

test('silence, DC and a tone above the range have no pitch', () => {
  for (const samples of [new Float32Array(9000), new Float32Array(9000).fill(0.5), sine(10000, 0.2, RATE)])
    expect(share(pitchesOf(samples, RATE), ({ pitch }) => pitch > 0)).toBe(0);
});

test('trackPitch gives a level and a confidence for each hop', () => {
  const track = trackPitch(monoSound(sine(100, 0.5, 16000, 0.1), 16000), { hop: 0.01 });
  expect(track.hop).toBe(0.01);
  expect(track.pitches).toHaveLength(50);
  expect(track.levels[25]).toBeCloseTo(-20, 1);
  expect(track.confidences[25]).toBeGreaterThan(0.9);
});
