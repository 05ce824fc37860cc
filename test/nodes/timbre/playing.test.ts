import { describe, expect, test } from 'vitest';
import { hzToKey, keyToHz } from '../../../src/dsp/core/units.ts';
import { Predictor } from '../../../src/dsp/cwm/predictor.ts';
import { setPartialCount } from '../../../src/dsp/frames/partials.ts';
import { noise, partials } from '../../../src/engine/authoring.ts';
import { hostWith, libraryWith, patchOf, render } from '../../support/patches.ts';
import { amplitudeAt, cents, db, median, rms, strongestFrequency } from '../../support/signals.ts';
import { through } from '../../support/timbre.ts';

const mean = (values) => values.reduce((a, b) => a + b) / values.length;

describe('morph', () => {
  /** Steady partials over 200 Hz, and flat noise. */
  const source = (name, amplitudes, level = -60, span = 256) => ({
    name,
    outlets: { partials: partials(''), noise: noise('') },
    create: ({ outlets, clock }) => ({
      process() {
        if (clock.now % span !== 0) return;
        const frame = outlets.partials.push(clock.now, span);
        setPartialCount(frame, amplitudes.length);
        frame.pitch = 200;
        frame.amplitudes.set(amplitudes);
        frame.frequencies.set(amplitudes.map((_, k) => 200 * (k + 1)));
        outlets.noise.push(clock.now, span).coefficients.fill(0)[0] = level;
      },
    }),
  });
  const nodes = libraryWith(
    source('a', [0.4, 0.01, 0.1], -20),
    source('b', [0.1, 0.16], -40, 384),
    source('c', [0.025, 0.04]),
  );
  const hear = async (params, synth = 'sinusoids~', port = 'partials') => {
    const patch = patchOf({ a: 'a', b: 'b', morph: ['morph', params], synth, out: 'output~' }, [
      ...['a.partials morph.a', 'b.partials morph.b', 'a.noise morph.noiseA', 'b.noise morph.noiseB'],
      ...[`morph.${port} synth.${port}`, 'synth.out out.in'],
    ]);
    return (await render(patch, { nodes, duration: 0.5 })).left.slice(4800);
  };
  const levels = (heard) => [200, 400, 600].map((frequency) => amplitudeAt(heard, frequency, 48000));

  test.each([
    [1, [0.4, 0.01, 0.1]],
    [0, [0.1, 0.16, 0]],
    [0.5, [0.2, 0.04]],
    [0.25, [0.1 * 4 ** 0.25, 0.16 / 16 ** 0.25]],
  ])('at alpha %f blends the levels in dB, as in eq. 3.1', async (alpha, wanted) => {
    const heard = levels(await hear({ alpha, even: false }));
    for (const [k, amplitude] of wanted.entries()) expect(heard[k]).toBeCloseTo(amplitude, 3);
  });

  test('blends the noise in dB too', async () => {
    expect(db(rms(await hear({ alpha: 0.75 }, 'noise~', 'noise')))).toBeCloseTo(-25, 0);
  });

  test('keeps the loudness of a blend between that of its ends', async () => {
    const weights = [-10.85, -4.77, -2.17].map((level) => 10 ** (level / 20));
    const loudness = async (alpha) =>
      Math.hypot(...levels(await hear({ alpha })).map((a, k) => a * weights[k]));
    expect(await loudness(0.5)).toBeCloseTo(((await loudness(0)) + (await loudness(1))) / 2, 3);
  });

  test('in a chain gives each timbre its share of the weights', async () => {
    const [one, two] = [1, 2].map((value) => ['slider', { value, max: 2 }]);
    const plain = ['morph', { even: false }];
    const patch = patchOf(
      { a: 'a', b: 'b', c: 'c', one, two, first: plain, second: plain, synth: 'sinusoids~', out: 'output~' },
      [
        ...['a.partials first.a', 'b.partials first.b', 'one.out first.weightA', 'one.out first.weightB'],
        ...[
          'first.partials second.a',
          'c.partials second.b',
          'first.weight second.weightA',
          'two.out second.weightB',
        ],
        ...['second.partials synth.partials', 'synth.out out.in'],
      ],
    );
    const [fundamental] = levels((await render(patch, { nodes, duration: 0.3 })).left.slice(4800));
    expect(fundamental).toBeCloseTo(0.4 ** 0.25 * 0.1 ** 0.25 * 0.025 ** 0.5, 3);
  });
});

describe('rescale', () => {
  const melody = (time) => [262, 392, 330, 523][Math.floor(2 * time) % 4];

  test.each([
    ['a faint, dull source', -55, 1.2],
    ['a loud, shrill one', -4, 9],
  ])("brings %s to the model's usual range, and leaves its pitch and level", async (_, loudness, ratio) => {
    const at = (time) => ({
      pitch: melody(time),
      loudness: loudness + 3 * Math.sin(9 * time),
      brightness: ratio * melody(time),
    });
    const frames = (await through(['rescale', { model: 'flute' }], at, 6)).filter(({ time }) => time > 4);
    const usual = new Predictor((await hostWith().load('flute', 'model')).asset.usual);
    const off = (i, measure) =>
      frames.map(({ out }) => measure(out) - usual.predictFrom([hzToKey(out.pitch)])[i]);
    expect(Math.abs(mean(off(0, (out) => out.loudness)))).toBeLessThan(1);
    expect(Math.abs(mean(off(1, (out) => Math.log2(out.brightness))))).toBeLessThan(0.1);
    for (const { time, out } of frames) {
      expect(out.pitch).toBe(melody(time));
      expect(out.loudness + out.gain).toBeCloseTo(at(time).loudness, 6);
    }
  });

  test('with effort plays the model louder and brighter, at the same sounding level', async () => {
    const last = async (effort) =>
      (await through(['rescale', { model: 'trumpet', effort }], () => ({ pitch: 440 }), 0.1)).at(-1).out;
    const [usual, hard] = [await last(0), await last(1)];
    const { deviations } = (await hostWith().load('trumpet', 'model')).asset;
    expect(hard.loudness - usual.loudness).toBeCloseTo(deviations[0], 5);
    expect(Math.log2(hard.brightness / usual.brightness)).toBeCloseTo(deviations[1], 5);
    expect(hard.loudness + hard.gain).toBeCloseTo(-20, 5);
  });

  test('keeps louder and brighter playing louder and brighter', async () => {
    const at = (time) => ({
      pitch: 440,
      loudness: -30 + 5 * Math.sin(6 * time),
      brightness: 900 * 1.3 ** Math.sin(6 * time),
    });
    const frames = (await through(['rescale', { model: 'trumpet' }], at, 4)).filter(({ time }) => time > 2);
    const [crests, troughs] = [1, -1].map((side) =>
      frames.filter(({ time }) => side * Math.sin(6 * time) > 0.8),
    );
    const rise = (name) => [crests, troughs].map((some) => median(some.map(({ out }) => out[name])));
    expect(rise('loudness')[0] - rise('loudness')[1]).toBeGreaterThan(4);
    expect(rise('brightness')[0] / rise('brightness')[1]).toBeGreaterThan(1.2);
  });
});

describe('transpose', () => {
  const keysOf = async (params, at, duration) =>
    (await through(['transpose', params], at, duration)).map(({ out }) => hzToKey(out.pitch));

  test('shifts by any interval, and leaves no pitch as no pitch', async () => {
    const frames = await through(
      ['transpose', { semitones: -7.25 }],
      (time) => ({ pitch: time > 0 ? 440 : 0 }),
      0.01,
    );
    expect(frames[0].out.pitch).toBe(0);
    expect(cents(frames[1].out.pitch, 440)).toBeCloseTo(-725, 3);
  });

  test('finds the third that belongs to the key above each note of the scale', async () => {
    const scale = [62, 64, 66, 67, 69, 71, 73, 74, 76];
    const at = (time) => ({ pitch: keyToHz(scale[Math.floor(time / 0.4)] + 0.15) });
    const keys = await keysOf({ semitones: 3.5, scale: 'major', root: 'D' }, at, 2.8);
    for (let i = 0; i < 7; i++)
      expect(keys[Math.floor(((i + 0.95) * 0.4 * 48000) / 256)]).toBeCloseTo(scale[i + 2], 1);
  });

  test('centres a vibrato on its note without flattening it, unless the pull is rigid', async () => {
    const at = (time) => ({ pitch: keyToHz(60.4 + 0.4 * Math.sin(38 * time)) });
    const loose = (await keysOf({ scale: 'chromatic' }, at, 2)).slice(100);
    expect(mean(loose)).toBeCloseTo(60, 1);
    expect(Math.max(...loose) - Math.min(...loose)).toBeCloseTo(0.75, 1);
    for (const key of await keysOf({ scale: 'chromatic', pull: 0 }, at, 1)) expect(key).toBeCloseTo(60, 6);
  });
});

test.each([
  [{ pitch: 440, loudness: -25 }, 1],
  [{ pitch: 880, loudness: -25 }, 1 / 2],
  [{ pitch: 440, loudness: -45 }, 1 / 17],
])('zone weighs %j as %f', async (features, weight) => {
  const frames = await through(['zone', { pitchWidth: 12, loudnessWidth: 10 }], () => features, 0.05);
  expect(frames.at(-1).weight).toBeCloseTo(weight, 6);
});

test.each([
  { rate: 5, length: 0.15, attack: 0.01 },
  { rate: 1, length: 0.8, attack: 0.2 },
])('phrasing measures %j', async ({ rate, length, attack }) => {
  const at = (time) => {
    const age = time % (1 / rate);
    return { pitch: age < length ? 330 : 0, loudness: -50 + 30 * Math.min(1, age / attack) };
  };
  const frames = (await through('phrasing', at, 14)).filter(({ time }) => time >= 10);
  expect(mean(frames.map((frame) => frame.density))).toBeCloseTo(rate, 1);
  expect(mean(frames.map((frame) => frame.length)) / length).toBeCloseTo(1, 1);
  expect(Math.abs(mean(frames.map((frame) => frame.attack)) - attack)).toBeLessThan(0.015);
});

describe('packet-loss', () => {
  const rising = (time) => ({ pitch: 200 + time });

  test.each([10, 50, 90])('loses %i%% of the frames, and repeats the last one that came', async (loss) => {
    const frames = await through(['packet-loss', { loss }], rising, 30);
    const lost = frames.filter(({ time, out }, i) => i > 0 && out.pitch !== rising(time).pitch);
    expect(Math.abs((100 * lost.length) / frames.length - loss)).toBeLessThan(3);
    for (const frame of lost) expect(frame.out.pitch).toBe(frames[frames.indexOf(frame) - 1].out.pitch);
  });
});

test('cwm-map plays what cwm-model learnt from a sketch', async () => {
  const sketch = ['sketch', { curve: [0.2, 0.9, 0.4], scatter: 0.01 }];
  const pitch = ['range', { low: 0, high: 1000 }];
  const patch = patchOf(
    {
      sketch,
      learn: 'cwm-model',
      x: ['slider', { value: 0.75 }],
      map: 'cwm-map',
      pitch,
      tone: 'osc~',
      out: 'output~',
    },
    [
      ...['sketch.dataset learn.datasets', 'learn.mapping map.mapping', 'x.out map.in1', 'map.out1 pitch.in'],
      ...['pitch.out tone.frequency', 'tone.out out.in'],
    ],
  );
  const { left } = await render(patch, { duration: 0.4 });
  expect(Math.abs(strongestFrequency(left.slice(4800), 48000) - 650)).toBeLessThan(10);
});
