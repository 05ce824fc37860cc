import { describe, expect, test } from 'vitest';
import { noiseLevelAt, silentNoise, toNoiseAxis } from '../../src/dsp/frames/noise.ts';
import { setPartialCount } from '../../src/dsp/frames/partials.ts';
import { noise, partials } from '../../src/engine/authoring.ts';
import { libraryWith, patchOf, render } from '../support/patches.ts';
import {
  amplitudeAt,
  db,
  errorDb,
  peak,
  rms,
  roughness,
  spectrumOf,
  strongestFrequency,
  worstSpur,
} from '../support/signals.ts';

const SPAN = 256;

/** Plays frames that `fill` makes from the time at which each is reached, until `until` seconds. */
async function hear(type, port, fill, { sampleRate = 48000, duration = 1, until = 99, offset = 0 } = {}) {
  const source = {
    name: 'frames',
    outlets: { out: port('') },
    create: ({ outlets, clock }) => ({
      process() {
        if (clock.now % SPAN !== 0 || clock.now > until * sampleRate) return;
        fill(outlets.out.push(clock.now + offset, SPAN), (clock.now + offset + SPAN) / sampleRate);
      },
    }),
  };
  const patch = patchOf({ frames: 'frames', synth: type, out: 'output~' }, [
    `frames.out synth.${port('').carries}`,
    'synth.out out.in',
  ]);
  return (await render(patch, { nodes: libraryWith(source), sampleRate, duration })).left;
}

describe('sinusoids~', () => {
  const hearPartials = (at, options) =>
    hear(
      'sinusoids~',
      partials,
      (frame, time) => {
        const lines = at(time);
        setPartialCount(frame, lines.length);
        for (const [i, [frequency, amplitude]] of lines.entries()) {
          frame.frequencies[i] = frequency;
          frame.amplitudes[i] = amplitude;
        }
      },
      options,
    );

  test.each([51, 997, 15014])('plays %i Hz at its amplitude, with spurs below −100 dB', async (frequency) => {
    const heard = await hearPartials(() => [[frequency, 0.5]]);
    expect(amplitudeAt(heard.slice(SPAN), frequency, 48000)).toBeCloseTo(0.5, 4);
    expect(worstSpur(heard, [frequency], 48000)).toBeLessThan(-110);
  });

  test('plays each of 300 partials', async () => {
    const lines = Array.from({ length: 300 }, (_, i) => [100 + 67 * i, 0.001 + 1e-5 * i]);
    const heard = (await hearPartials(() => lines, { duration: 0.4 })).slice(SPAN);
    for (const i of [0, 7, 63, 64, 299])
      expect(amplitudeAt(heard, lines[i][0], 48000)).toBeCloseTo(lines[i][1], 6);
  });

  test('follows a chirp with a swell as the closed form does', async () => {
    const heard = (await hearPartials((t) => [[500 + 4000 * t, 0.1 + t]], { duration: 0.2 })).slice(SPAN);
    const ideal = (wave) =>
      heard.map((_, i) => {
        const t = (i + SPAN) / 48000;
        // Phase is summed sample by sample, which is the integral half a sample earlier.
        return (0.1 + t) * wave(2 * Math.PI * (500 * t + 2000 * t * (t - 1 / 48000)));
      });
    const [sine, cosine] = [ideal(Math.sin), ideal(Math.cos)];
    const along = (basis) => basis.reduce((sum, x, i) => sum + x * heard[i], 0);
    const phase = Math.atan2(along(cosine), along(sine));
    expect(
      errorDb(
        heard,
        ideal((angle) => Math.sin(angle + phase)),
      ),
    ).toBeLessThan(-55);
  });

  test('fades a partial out before it passes Nyquist', async () => {
    const heard = await hearPartials((t) => [[20000 + 20000 * t, 0.5]], { duration: 0.5 });
    expect(rms(heard.slice(1000, 3000))).toBeCloseTo(0.5 / Math.SQRT2, 2);
    expect(peak(heard.slice(0.21 * 48000))).toBe(0);
  });

  test('starts on the sample of its frame', async () => {
    const heard = await hearPartials(() => [[1000, 0.5]], { offset: 77, duration: 0.01 });
    expect(heard.findIndex((x) => x !== 0)).toBe(78);
  });

  test('fades to silence without a click when frames stop', async () => {
    const heard = await hearPartials(() => [[200, 0.5]], { until: 0.1, duration: 0.3 });
    expect(peak(heard.slice(0.2 * 48000))).toBe(0);
    expect(roughness(heard.slice(2 * SPAN))).toBeLessThan(
      2 * 0.5 * ((2 * Math.PI * 200) / 48000) ** 2 + 0.5 / 960,
    );
  });
});

describe('noise~', () => {
  /** The level around a frequency, on the envelope's scale. */
  function densityAt(samples, frequency, rate) {
    const { amplitudes, binWidth } = spectrumOf(samples, rate);
    const band = amplitudes.slice((0.9 * frequency) / binWidth, (1.1 * frequency) / binWidth);
    const windowBandwidth = 2.632;
    return db(rms(band) * Math.sqrt(20000 / (2 * windowBandwidth * binWidth)));
  }

  test('is white with nothing wired in', async () => {
    const { left } = await render(patchOf({ hiss: 'noise~', out: 'output~' }, ['hiss.out out.in']), {
      duration: 6,
    });
    for (const frequency of [500, 3000, 21000])
      expect(Math.abs(densityAt(left, frequency, 48000) + 26)).toBeLessThan(1);
  });

  test.each([44100, 96000])('has the spectrum of its polynomial at %i Hz', async (sampleRate) => {
    const envelope = silentNoise();
    envelope.coefficients.set([-45, -15, -6, 4, 0, 3]);
    const fill = (frame) => frame.coefficients.set(envelope.coefficients);
    const heard = await hear('noise~', noise, fill, { sampleRate, duration: 6 });
    for (const frequency of [600, 1500, 5000, 12000]) {
      const wanted = noiseLevelAt(envelope, toNoiseAxis(frequency));
      expect(Math.abs(densityAt(heard, frequency, sampleRate) - wanted)).toBeLessThan(1);
    }
  });

  test('follows an attack within one frame', async () => {
    const fill = (frame, time) => frame.coefficients.set([time > 0.2 ? -20 : -80]);
    const heard = await hear('noise~', noise, fill, { duration: 0.3 });
    const reached = Math.ceil((0.2 * 48000) / SPAN) * SPAN;
    expect(db(rms(heard.slice(reached - 2 * SPAN, reached - SPAN)))).toBeLessThan(-77);
    expect(Math.abs(db(rms(heard.slice(reached, reached + SPAN))) + 20)).toBeLessThan(2);
  });
});

describe('osc~', () => {
  const tone = async (shape, frequency) => {
    const patch = patchOf({ tone: ['osc~', { shape, frequency, amplitude: 0.5 }], out: 'output~' }, [
      'tone.out out.in',
    ]);
    return (await render(patch, { duration: 0.4 })).left;
  };

  test.each([
    ['sine', (k) => Number(k === 1)],
    ['saw', (k) => 2 / (Math.PI * k)],
    ['square', (k) => ((k % 2) * 4) / (Math.PI * k)],
    ['triangle', (k) => ((k % 2) * 8) / (Math.PI * k) ** 2],
  ])('gives the Fourier series of a %s', async (shape, series) => {
    const heard = await tone(shape, 110);
    expect(strongestFrequency(heard, 48000)).toBeCloseTo(110, 1);
    for (let k = 1; k <= 5; k++) expect(amplitudeAt(heard, 110 * k, 48000)).toBeCloseTo(0.5 * series(k), 3);
  });

  test.each(['saw', 'square', 'triangle'])('keeps aliases out from under a high %s', async (shape) => {
    const { amplitudes, binWidth } = spectrumOf(await tone(shape, 2345), 48000);
    expect(db(peak(amplitudes.slice(0, 2200 / binWidth)) / peak(amplitudes))).toBeLessThan(-70);
  });
});
