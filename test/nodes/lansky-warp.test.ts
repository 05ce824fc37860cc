import { describe, expect, test } from 'vitest';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { copyLpc, silentLpc } from '../../src/dsp/frames/lpc.ts';
import { toReflections } from '../../src/dsp/lpc/reflections.ts';
import { lpcFrames, value } from '../../src/engine/authoring.ts';
import { readRecording, recordedNotes } from '../../src/tooling/factory/recipe.ts';
import { allPole, levelsOf, polynomialOf, powerCentroid, worstLevelError } from '../support/lpc.ts';
import { libraryWith, patchOf, render } from '../support/patches.ts';
import {
  amplitudeAt,
  cents,
  db,
  errorDb,
  harmonicTone,
  peak,
  rms,
  strongestFrequency,
  whiteNoise,
  worstSpur,
} from '../support/signals.ts';

const RATE = 22050;
const angleOf = (frequency, rate = RATE) => (2 * Math.PI * frequency) / rate;
const BODY = polynomialOf([
  [0.96, angleOf(500)],
  [0.94, angleOf(1500)],
  [0.92, angleOf(2500)],
]);

function throughBody(source) {
  const filtered = allPole(BODY, source);
  const scale = 0.3 / peak(filtered);
  return Float32Array.from(filtered, (x, i) => x * scale * Math.sin((Math.PI * i) / source.length));
}

const VOWEL = throughBody(harmonicTone(200, Array(30).fill(1), 0.8, RATE));

const warp = async (samples, set = {}, rate = RATE) =>
  (await render('lansky/warp', { assets: { own: monoSound(samples, rate) }, set: { input: 'own', ...set } }))
    .left;

describe('lansky/warp', () => {
  test.each([
    {},
    { 'analysis.method': 'covariance' },
    { 'analysis.fullBand': true },
    { 'analysis.preEmphasis': false },
  ])('gives back the harmonics of a vowel with %o', async (set) => {
    const heard = await warp(VOWEL, set);
    for (let k = 1; k <= 13; k++) {
      const [own, wanted] = [heard, VOWEL].map((x) => amplitudeAt(x, 200 * k, RATE));
      expect(Math.abs(db(own / wanted)), `harmonic ${k}`).toBeLessThan(3);
    }
  });

  test('a cello is a third as bright, and formants alone leave the pitch', async () => {
    const plain = powerCentroid(await warp(VOWEL), RATE);
    const cello = await warp(VOWEL, { formants: -19, transpose: -19 });
    expect(powerCentroid(cello, RATE) / plain).toBeGreaterThan(0.3);
    expect(powerCentroid(cello, RATE) / plain).toBeLessThan(0.37);
    const larger = await warp(VOWEL, { formants: -19 });
    expect(Math.abs(cents(strongestFrequency(larger, RATE, 100, 300), 200))).toBeLessThan(1);
    expect(powerCentroid(larger, RATE) / plain).toBeLessThan(0.5);
  });

  test('noise stays noise, with its colour and level', async () => {
    const whisper = throughBody(whiteNoise(VOWEL.length));
    const heard = await warp(whisper);
    expect(Math.abs(db(rms(heard) / rms(whisper)))).toBeLessThan(1);
    expect(Math.abs(Math.log2(powerCentroid(heard, RATE) / powerCentroid(whisper, RATE)))).toBeLessThan(0.3);
  });

  test.each(
    recordedNotes('violin').map((path, i) => [path.replace(/.*[\\/]/, ''), path, [-27, -19, -7, 3][i % 4]]),
  )('follows the level of the violin note %s within 2 dB, with no pop', async (_, path, shift) => {
    const { channels, sampleRate } = await readRecording(path);
    const note = channels[0].slice(0, 0.7 * sampleRate);
    const set = {
      formants: shift,
      transpose: shift,
      'analysis.method': 'covariance',
      'analysis.smoothing': 0,
    };
    const heard = await warp(note, set, sampleRate);
    expect(worstLevelError(heard, note, sampleRate)).toBeLessThan(2);
    expect(db(peak(heard)) - Math.max(...levelsOf(note, sampleRate))).toBeLessThan(18);
  });

  test.each(['autocorrelation', 'covariance'])(
    'takes a note, digital silence and a drum hit, by %s',
    async (method) => {
      const hit = whiteNoise(0.2 * RATE, 0.4).map((x, i) => x * Math.exp(-i / 600));
      const source = Float32Array.from([...VOWEL.slice(0, 0.4 * RATE), ...Array(0.2 * RATE).fill(0), ...hit]);
      const heard = await warp(source, { formants: -7, 'analysis.method': method });
      const [gap, drum] = [heard.slice(0.45 * RATE, 0.55 * RATE), heard.slice(0.55 * RATE)];
      expect(peak(gap)).toBeLessThan(1e-12);
      expect(peak(heard)).toBeLessThan(1.5 * peak(source));
      expect(Math.abs(db(rms(drum) / rms(source.slice(0.55 * RATE))))).toBeLessThan(4);
    },
  );
});

describe('frames made to order', () => {
  const frameOf = (poles, more = {}) => {
    const b = polynomialOf(poles.map(([radius, frequency]) => [radius, angleOf(frequency, 14000)]));
    const frame = { ...silentLpc(), poles: b.length - 1, residual: 0.1, pitch: 125, level: 0.05, ...more };
    toReflections(b, frame.poles, frame.reflections);
    return frame;
  };

  const sweep = {
    name: 'sweep',
    outlets: { out: value('') },
    create: ({ outlets, clock }) => ({
      process() {
        outlets.out.value = 0.65 * Math.sin(clock.now / 4000);
      },
    }),
  };

  async function hear(frameAt, nodes, cables) {
    const source = {
      name: 'frames',
      outlets: { out: lpcFrames('') },
      create: ({ outlets, clock }) => ({
        process() {
          const frame = clock.now % 384 === 0 && frameAt(clock.now / 48000);
          if (frame) copyLpc(frame, outlets.out.push(clock.now, 384));
        },
      }),
    };
    const patch = patchOf({ frames: 'frames', out: 'output~', ...nodes }, cables);
    return (await render(patch, { nodes: libraryWith(source, sweep), duration: 0.8 })).left;
  }
  const buzz = (frameAt, params) =>
    hear(frameAt, { buzz: ['excitation~', { breath: 0, ...params }] }, [
      'frames.out buzz.frames',
      'buzz.out out.in',
    ]);
  const CHAIN = ['frames.out buzz.frames', 'frames.out warp.frames', 'buzz.out warp.in', 'warp.out out.in'];
  const chain = (frameAt, params, nodes = {}, cables = []) =>
    hear(frameAt, { buzz: ['excitation~', { breath: 0 }], warp: ['warp-lpc', params], ...nodes }, [
      ...CHAIN,
      ...cables,
    ]);

  test('the excitation is flat, at −20 dB, and has nothing else up to Nyquist', async () => {
    const heard = (await buzz(() => frameOf([], { pitch: 433 }), { shape: 'flat' })).slice(2000);
    const harmonics = Array.from({ length: 15 }, (_, k) => 433 * (k + 1));
    expect(db(rms(heard))).toBeCloseTo(-20, 1);
    expect(amplitudeAt(heard, 433 * 14, 48000)).toBeCloseTo(amplitudeAt(heard, 433, 48000), 5);
    expect(worstSpur(heard, harmonics, 48000)).toBeLessThan(-100);
  });

  test("the paper's resonator peaks at the fundamental, and is 1500 Hz wide", async () => {
    const heard = (await buzz(() => frameOf([], { pitch: 1000 }), { shape: 'resonator' })).slice(2000);
    // A continuous two-pole filter with its peak at f₀ has |H|⁻² ∝ (f² − f₀²)² + B²f₀² + B⁴/4.
    const ideal = (f) => -10 * Math.log10(1 + (f * f - 1e6) ** 2 / (1500 ** 2 * 1e6 + 1500 ** 4 / 4));
    for (const f of [2000, 3000, 4000])
      expect(db(amplitudeAt(heard, f, 48000) / amplitudeAt(heard, 1000, 48000))).toBeCloseTo(ideal(f), 0);
  });

  test('a pair of frequencies moves a high formant exactly, as semitones would not', async () => {
    const heard = await chain(() => frameOf([[0.998, 4000]], { pitch: 25, emphasised: false }), {
      from: 4000,
      to: 2000,
    });
    expect(strongestFrequency(heard, 48000)).toBeCloseTo(2000, 0);
  });

  test('the bare filter has the gain of 1/D, and `input` keeps the level of any signal', async () => {
    const through = (level) =>
      hear(
        () => frameOf([[0.9, 1000]]),
        { tone: ['osc~', { frequency: 3500, amplitude: 0.2 }], warp: ['warp-lpc', { level }] },
        ['frames.out warp.frames', 'tone.out warp.in', 'warp.out out.in'],
      );
    const atQuarterRate = Math.hypot(1 - 0.81, 1.8 * Math.cos(angleOf(1000, 14000)));
    expect(amplitudeAt(await through('raw'), 3500, 48000)).toBeCloseTo(0.2 / atQuarterRate, 3);
    expect(amplitudeAt(await through('input'), 3500, 48000)).toBeCloseTo(0.2, 3);
  });

  const DARK = frameOf([250, 500, 750, 1000].map((frequency) => [0.997, frequency]));
  const BRIGHT = frameOf([3000, 4000, 5000, 6000].map((frequency) => [0.997, frequency]));

  test('jumps between distant frames do not pop', async () => {
    const heard = await chain((time) => (time % 0.2 < 0.1 ? DARK : BRIGHT), { formants: -7 });
    expect(db(peak(heard) / 0.05)).toBeLessThan(20);
    expect(db(rms(heard) / 0.05)).toBeGreaterThan(-3);
  });

  test('the level holds while d sweeps', async () => {
    const frame = frameOf([500, 1500, 2500, 3500].map((frequency) => [0.99, frequency]));
    const heard = await chain(() => frame, {}, { sweep: 'sweep' }, ['sweep.out warp.d']);
    for (const level of levelsOf(heard, 48000).slice(1)) expect(Math.abs(level - db(0.05))).toBeLessThan(1);
    expect(db(peak(heard) / 0.05)).toBeLessThan(18);
  });

  test('one stream feeds two filters as it would each alone', async () => {
    const [low, high] = [await chain(() => DARK, { formants: -7 }), await chain(() => DARK, { formants: 3 })];
    const both = await chain(() => DARK, { formants: -7 }, { second: ['warp-lpc', { formants: 3 }] }, [
      'frames.out second.frames',
      'buzz.out second.in',
      'second.out out.in',
    ]);
    expect(
      errorDb(
        both,
        low.map((x, i) => x + high[i]),
      ),
    ).toBeLessThan(-120);
  });

  test('it fades to exact silence when frames stop', async () => {
    const heard = await chain((time) => time < 0.2 && DARK, {});
    expect(peak(heard.slice(0, 0.2 * 48000))).toBeGreaterThan(0.05);
    expect(peak(heard.slice(0.3 * 48000))).toBe(0);
  });
});

test('live analysis gives what the job gives, lined up by its latency', async () => {
  const { left } = await render('help/lpc-analyzer', {
    assets: { own: monoSound(VOWEL, RATE) },
    set: { 'player.sound': 'own', formants: 0 },
    sampleRate: RATE,
  });
  const offline = await warp(VOWEL);
  expect(worstLevelError(left, offline, RATE)).toBeLessThan(0.5);
  for (const k of [1, 3, 7, 12])
    expect(db(amplitudeAt(left, 200 * k, RATE) / amplitudeAt(offline, 200 * k, RATE))).toBeCloseTo(0, 0);
});
