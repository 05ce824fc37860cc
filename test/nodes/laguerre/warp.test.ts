import { describe, expect, test } from 'vitest';
import { library } from '../../../nodes/index.ts';
import { monoSound } from '../../../src/dsp/core/sound.ts';
import { compile } from '../../../src/engine/compile/compile.ts';
import { Engine } from '../../../src/engine/runtime/engine.ts';
import { setControl } from '../../../src/patch/edits.ts';
import { job } from '../../support/jobs.ts';
import { chain, fitSinusoids, theta } from '../../support/laguerre.ts';
import { patchOf, play, render } from '../../support/patches.ts';
import {
  cents,
  db,
  errorDb,
  harmonicTone,
  peak,
  rms,
  roughness,
  sine,
  strongestFrequency,
  whiteNoise,
} from '../../support/signals.ts';

const RATE = 48000;
const AMPLITUDES = Array.from({ length: 20 }, (_, k) => 0.2 / (k + 1));

const through = async (patch, samples, set, rate = RATE) =>
  (await render(patch, { assets: { x: monoSound(samples, rate) }, set: { input: 'x', ...set } })).left;
const warped = (...rest) => through('laguerre/warp', ...rest);
const steady = (samples) => samples.slice(4096, -4096);

describe('laguerre-warp', () => {
  test.each([-0.7, -0.3, 0.05, 0.3, 0.7])('with b = %f a sine lands on θ(ω), cleanly', async (b) => {
    const heard = steady(await warped(sine(1000, 0.55, RATE), { b }));
    const wanted = theta(1000, b, RATE);
    expect(Math.abs(cents(strongestFrequency(heard, RATE), wanted))).toBeLessThan(0.1);
    expect(fitSinusoids(heard, [wanted], RATE).residual).toBeLessThan(-65);
  });

  test.each([
    [-0.7, 44100],
    [-0.3, 96000],
    [0.3, 44100],
    [0.7, 48000],
  ])('with b = %f at %i Hz twenty harmonics land at their own levels', async (b, rate) => {
    const heard = steady(await warped(harmonicTone(220, AMPLITUDES, 0.35, rate), { b }, rate));
    const wanted = AMPLITUDES.map((_, k) => theta(220 * (k + 1), b, rate));
    const { residual, amplitudes } = fitSinusoids(heard, wanted, rate);
    expect(residual).toBeLessThan(-58);
    expect(peak(amplitudes.map((amplitude, k) => db(amplitude / AMPLITUDES[k])))).toBeLessThan(0.05);
  });

  test('is transparent at b = 0, lined up with its input and as long', async () => {
    const samples = whiteNoise(9000, 0.4).map((x) => x + 0.1);
    const heard = await warped(samples, { b: 0 });
    expect(heard).toHaveLength(samples.length);
    expect(errorDb(heard, samples)).toBeLessThan(-120);
  });

  test('keeps a note where it was in time', async () => {
    const burst = sine(1000, 0.4, RATE).map((x, n) => (n >= 0.1 * RATE && n < 0.3 * RATE ? x : 0));
    const heard = await warped(burst, { b: -0.5 });
    const level = (from, to) => db(rms(heard.slice(from * RATE, to * RATE)) / rms(sine(1000, 0.1, RATE)));
    expect(Math.abs(level(0.12, 0.28))).toBeLessThan(0.1);
    expect(Math.max(level(0, 0.085), level(0.315, 0.4))).toBeLessThan(-40);
  });

  test.each([
    [{ 'warp.setBy': 'cents', 'warp.from': 3000, 'warp.cents': -700 }, 3000 * 2 ** (-7 / 12)],
    [{ 'warp.setBy': 'pair', 'warp.from': 3000, 'warp.to': 7000 }, 7000],
  ])('can be set by %j', async (set, wanted) => {
    const heard = steady(await warped(sine(3000, 0.4, RATE), set));
    expect(Math.abs(cents(strongestFrequency(heard, RATE), wanted))).toBeLessThan(0.1);
  });

  describe('while it plays', () => {
    const patch = patchOf({ tone: ['osc~', { frequency: 1000 }], warp: 'laguerre-warp', out: 'output~' }, [
      'tone.out warp.in',
      'warp.out out.in',
    ]);
    function playing() {
      const engine = new Engine(library, { sampleRate: RATE, seed: 1 });
      const setB = (b) => engine.load(compile(setControl(patch, 'warp.b', b), library).graph);
      return { engine, setB };
    }

    test('glides with no click or hole, and back to transparency', () => {
      const [moved, still] = [playing(), playing()];
      for (const { engine, setB } of [moved, still]) {
        setB(0);
        play(engine, 50);
      }
      moved.setB(0.3);
      const glide = play(moved.engine, 600);
      const levels = Array.from({ length: 150 }, (_, i) =>
        db(peak(glide.slice(512 * i, 512 * (i + 1))) / 0.25),
      );
      expect(peak(levels)).toBeLessThan(2);
      expect(roughness(glide)).toBeLessThan(
        1.1 * 0.25 * ((2 * Math.PI * theta(1000, 0.3, RATE)) / RATE) ** 2,
      );
      moved.setB(0);
      play(moved.engine, 1400);
      play(still.engine, 2000);
      expect(errorDb(play(moved.engine, 10), play(still.engine, 10))).toBeLessThan(-100);
    });

    test('shows where the partials land', () => {
      const { engine, setB } = playing();
      setB(-0.4);
      play(engine, 50);
      const dots = engine.view('warp', 'map').layers.find(({ mark }) => mark === 'dots');
      expect(dots.x[0]).toBeCloseTo(1000, 1);
      expect(dots.y[0]).toBeCloseTo(theta(1000, -0.4, RATE), 1);
      expect(Math.abs(engine.view('warp', 'partials').layers[1].y[0] - db(0.25))).toBeLessThan(0.3);
    });
  });
});

describe('laguerre-transform', () => {
  test.each([-0.5, 0.4])('renders the whole of the chain with b = %f', async (b) => {
    const samples = whiteNoise(1200, 0.2);
    const heard = await through('laguerre/transform', samples, { b });
    expect(errorDb(heard, chain(samples, b, heard.length))).toBeLessThan(-120);
    expect((rms(heard) ** 2 * heard.length) / (rms(samples) ** 2 * samples.length)).toBeCloseTo(1, 5);
  });

  test('can drop its quiet end', () => {
    const sound = monoSound(
      harmonicTone(200, [0.3], 0.2, RATE).map((x, n) => x * Math.sin((Math.PI * n) / 9600) ** 2),
      RATE,
    );
    const { warped: short } = job('laguerre-transform', { sound, b: 1 / 3, trim: true }).outlets;
    expect(short.channels[0].length / 9600).toBeCloseTo(0.5, 1);
  });

  test('warns of a peak above full scale, and refuses a result too long to hold', () => {
    expect(
      job('laguerre-transform', { sound: monoSound(sine(200, 0.1, RATE, 0.9), RATE), b: 0.6 }).warnings,
    ).toEqual([expect.stringMatching(/above full scale/)]);
    const long = monoSound(new Float32Array(20 * RATE), RATE);
    expect(() => job('laguerre-transform', { sound: long, b: 0.95 })).toThrow(/20.0 s .* 780 s.*b nearer 0/);
  });
});
