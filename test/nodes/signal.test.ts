import { describe, expect, test } from 'vitest';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { setParam } from '../../src/patch/edits.ts';
import { LEVEL, RATE, running, script } from '../engine/rig.ts';
import { libraryWith, patchOf, render } from '../support/patches.ts';
import { amplitudeAt, db, peak, rms, roughness, sine, whiteNoise, worstSpur } from '../support/signals.ts';

const nodes = libraryWith(LEVEL);
const IMPULSE = Float32Array.of(1);

/** Plays samples through a node. Its outlets are heard on the left and right. */
function through(node, samples, duration, outlets = ['out']) {
  const heard = outlets.map((outlet, side) => `node.${outlet} out.${side ? 'right' : 'left'}`);
  const patch = patchOf({ source: ['player~', { sound: 'test', loop: false }], node, out: 'output~' }, [
    'source.out node.in',
    ...heard,
  ]);
  return render(patch, { assets: { test: monoSound(samples, RATE) }, duration, sampleRate: RATE });
}

const alone = (node, blocks) => running(patchOf({ node, out: 'output~' }, ['node.out out.in'])).play(blocks);

describe('oscillators', () => {
  const SERIES = {
    saw: (k) => 2 / (Math.PI * k),
    square: (k) => (k % 2) * (4 / (Math.PI * k)),
    triangle: (k) => (k % 2) * (8 / (Math.PI * k) ** 2),
  };
  const PITCH = 2637;
  const harmonics = Array.from({ length: 9 }, (_, k) => PITCH * (k + 1));

  test.each(Object.keys(SERIES))('a high %s follows its Fourier series, and does not alias', (shape) => {
    const tone = alone(['osc~', { shape, frequency: PITCH, amplitude: 0.5 }], 64);
    for (let k = 1; k <= 6; k++)
      expect(amplitudeAt(tone, k * PITCH, RATE)).toBeCloseTo(0.5 * SERIES[shape](k), 3);
    expect(worstSpur(tone, harmonics, RATE)).toBeLessThan(-90);
  });

  test('a pulse train has equal harmonics and no offset', () => {
    const train = alone(['pulse~', { frequency: PITCH }], 64);
    for (let k = 2; k <= 6; k++)
      expect(db(amplitudeAt(train, k * PITCH, RATE) / amplitudeAt(train, PITCH, RATE))).toBeCloseTo(0, 1);
    expect(worstSpur(train, harmonics, RATE)).toBeLessThan(-80);
  });

  test('drawn harmonics sound at their heights', () => {
    const drawn = ['harmonics', { pitch: 500, amplitudes: [1, 0, 0.25], level: -20 }];
    const tone = running(
      patchOf({ drawn, bank: 'sinusoids~', out: 'output~' }, [
        'drawn.partials bank.partials',
        'bank.out out.in',
      ]),
    )
      .play(64)
      .slice(1024);
    expect([500, 1000, 1500].map((frequency) => amplitudeAt(tone, frequency, RATE))).toEqual(
      [0.1, 0, 0.025].map((x) => expect.closeTo(x, 4)),
    );
  });
});

describe('filter~', () => {
  test.each([
    ['lowpass', {}, 1000, -3.01],
    ['lowpass', { cutoff: 100 }, 1000, -40.02],
    ['lowpass', { resonance: 4 }, 1000, 12.04],
    ['highpass', {}, 100, -40.02],
    ['bandpass', { resonance: 10 }, 1000, 0],
    ['allpass', {}, 700, 0],
    ['peak', { gain: -9 }, 1000, -9],
    ['notch', { resonance: 1 }, 618, -3.01],
  ])('%s %o at %d Hz gives %d dB', async (type, params, frequency, level) => {
    const { left } = await through(['filter~', { type, ...params }], sine(frequency, 0.3, RATE, 0.1), 0.3);
    expect(db(amplitudeAt(left.slice(4800), frequency, RATE) / 0.1)).toBeCloseTo(level, 1);
  });

  test('stays bounded while noise sweeps its cutoff', () => {
    const patch = patchOf(
      {
        hiss: 'noise~',
        sweep: ['math~', { operation: 'multiply', by: 1e6 }],
        filter: ['filter~', { resonance: 40 }],
        out: 'output~',
      },
      ['hiss.out sweep.in', 'sweep.out filter.cutoff', 'hiss.out filter.in', 'filter.out out.in'],
    );
    const heard = running(setParam(patch, 'out.volume', -40)).play(400);
    expect(peak(heard)).toBeLessThan(0.1);
    expect(db(rms(heard.slice(-20000)) / rms(heard.slice(0, 20000)))).toBeLessThan(3);
  });
});

test('delay~ echoes on time, each repeat weaker by the feedback, and lasts until they are gone', async () => {
  const { left } = await through(['delay~', { time: 10, feedback: 0.5, mix: 1 }], IMPULSE);
  const areas = [0, 1, 2, 3].map((n) => left.slice(480 * n, 480 * (n + 1)).reduce((sum, x) => sum + x, 0));
  expect(areas).toEqual([0, 1, 0.5, 0.25].map((x) => expect.closeTo(x, 4)));
  expect(left[480]).toBe(1);
  expect(peak(left.slice(-480))).toBeLessThan(1e-3);
});

describe('reverb~', () => {
  const wet = (params) => ['reverb~', { mix: 1, damping: 0, ...params }];

  test.each(['room', 'hall', 'cathedral'])('a %s decays in its time, with unlike sides', async (space) => {
    const { left, right } = await through(wet({ space, decay: 1.5 }), IMPULSE, 1.2, ['left', 'right']);
    const levelAt = (time) => db(rms(left.slice(time * RATE, (time + 0.25) * RATE)));
    expect(Math.abs(levelAt(0.4) - levelAt(0.9) - 20)).toBeLessThan(1);
    const likeness =
      left.reduce((sum, x, i) => sum + x * right[i], 0) / (rms(left) * rms(right) * left.length);
    expect(Math.abs(likeness)).toBeLessThan(0.1);
  });

  test.each([0.3, 1.5])('with a decay of %d s it is about as loud as its input', async (decay) => {
    const noise = whiteNoise(RATE, 0.2);
    const { left } = await through(wet({ decay }), noise, 1, ['left']);
    expect(Math.abs(db(rms(left.slice(RATE / 2)) / rms(noise)))).toBeLessThan(1.5);
  });

  test('wired again after a pause, it does not go on with its old tail', () => {
    const wired = (...cables) => patchOf({ tone: 'osc~', room: wet({ decay: 9 }), out: 'output~' }, cables);
    const rig = running(wired('tone.out room.in', 'room.left out.in'));
    expect(peak(rig.play(100))).toBeGreaterThan(0.01);
    rig.load(wired()).play(20);
    expect(peak(rig.load(wired('room.left out.in')).play(50))).toBe(0);
  });
});

test.each([-1, -0.3, 0, 1])('pan~ at %d keeps the power', async (position) => {
  const { left, right } = await through(['pan~', { position }], IMPULSE, 0.01, ['left', 'right']);
  expect(Math.hypot(left[0], right[0])).toBeCloseTo(1, 6);
  expect(Math.sign(right[0] - left[0])).toBe(Math.sign(position));
});

test('mixer~ sets the level and place of each inlet', () => {
  const patch = patchOf(
    { dc: 'level', mixer: ['mixer~', { panA: -1, gainB: -20, panB: 1 }], out: 'output~' },
    ['dc.out mixer.a', 'dc.out mixer.b', 'mixer.left out.left', 'mixer.right out.right'],
  );
  const rig = running(patch, nodes);
  rig.play(1);
  expect(rig.engine.output.map((side) => side[0])).toEqual([0.125, 0.0125].map((x) => expect.closeTo(x, 6)));
});

test.each([
  ['select~', 'a', 'choice', 2],
  ['gate~', 'in', 'open', 0],
  ['ab~', 'a', 'hear', 'b'],
])('%s switches without a click', (node, inlet, param, setting) => {
  const patch = patchOf({ dc: 'level', node, out: 'output~' }, [`dc.out node.${inlet}`, 'node.out out.in']);
  const rig = running(patch, nodes);
  expect(rig.play(2)[0]).toBe(0.125);
  expect(
    rig
      .load(setParam(patch, `node.${param}`, setting))
      .play(10)
      .at(-1),
  ).toBe(0);
  expect(roughness(rig.heard())).toBeLessThan(1e-5);
});

describe('ab~', () => {
  const patch = patchOf(
    {
      loud: ['osc~', { frequency: 750 }],
      soft: ['osc~', { frequency: 1500, amplitude: 0.05 }],
      ab: ['ab~', { hear: 'b' }],
      out: 'output~',
    },
    ['loud.out ab.a', 'soft.out ab.b', 'ab.out out.in'],
  );

  test('brings b to the level of a', () => {
    expect(amplitudeAt(running(patch).play(200).slice(-4096), 1500, RATE)).toBeCloseTo(0.25, 3);
  });

  test('swaps them at random when blind, and tells the truth after', () => {
    const rig = running(patch);
    const verdicts = Array.from({ length: 12 }, () => {
      const heard = rig
        .load(setParam(patch, 'ab.blind', true))
        .play(24)
        .slice(-2048);
      expect(rig.engine.view('ab', 'levels').caption).toBe('Blind');
      rig.load(patch).play(1);
      const { caption } = rig.engine.view('ab', 'levels');
      expect(caption).toBe(
        amplitudeAt(heard, 750, RATE) > 0.1 ? 'They were swapped' : 'They were not swapped',
      );
      return caption;
    });
    expect(new Set(verdicts).size).toBe(2);
  });
});

test('envelope~ starts on the sample of its note, and keeps its times', () => {
  const keys = script([
    [100, 'on', 60, 0.8],
    [4900, 'off', 60],
  ]);
  const shape = ['envelope~', { attack: 10, decay: 20, sustain: 0.5, release: 50 }];
  const heard = running(
    patchOf({ keys: 'script', shape, out: 'output~' }, ['keys.notes shape.notes', 'shape.envelope out.in']),
    libraryWith(keys),
  ).play(64);
  expect(heard.findIndex((x) => x > 0)).toBe(100);
  expect([heard[579], heard[579 + 960], heard[4899]]).toEqual(
    [0.8, 0.404, 0.4].map((x) => expect.closeTo(x, 3)),
  );
  expect(db(heard[4899 + 2400] / 0.4)).toBeCloseTo(-60, 1);
});

test.each([
  [['math~', { operation: 'multiply', by: -2 }], -0.5],
  [['math~', { operation: 'divide' }], 0],
  [['math~', { operation: 'saturate', by: 0.5 }], 0.5 * Math.tanh(0.5)],
  [['range~', { low: 0.01, high: 0.16, curve: 'exponential' }], 0.02],
  [['smooth~', { rise: 10 }], 0.99 * 0.25],
])('%o turns 0.25 into %d', async (node, wanted) => {
  const { left } = await through(node, new Float32Array(480).fill(0.25), 0.01);
  expect(left[479]).toBeCloseTo(wanted, 6);
});

test('recorder~ keeps what came between two presses', () => {
  const kept = [];
  const rig = running(patchOf({ dc: 'level', tape: 'recorder~' }, ['dc.out tape.in']), nodes, {
    onReport: (report) => kept.push(report),
  });
  for (const blocks of [10, 1]) {
    rig.engine.deliver('tape', 'press');
    rig.play(blocks);
  }
  expect(kept).toMatchObject([{ type: 'keep', node: 'tape', param: 'take', asset: { sampleRate: RATE } }]);
  const [take] = kept[0].asset.channels;
  expect([take.length, take[0], take[640], take.at(-1)]).toEqual([1280, 0, 0.125, 0]);
});

test('recorder~ hands its take to a player', async () => {
  const patch = patchOf({ tape: ['recorder~', { take: 'take' }], play: 'player~', out: 'output~' }, [
    'tape.sound play.sound',
    'play.out out.in',
  ]);
  const take = sine(440, 0.01, RATE);
  expect((await render(patch, { assets: { take: monoSound(take, RATE) } })).left).toEqual(take);
});

test('the solo of an outlet that has no cable ends without a click', () => {
  const rig = running(
    patchOf({ tone: ['osc~', { frequency: 100 }], filter: 'filter~' }, ['tone.out filter.in']),
  );
  rig.engine.solo('filter.out');
  const steepest = (samples) => peak(samples.slice(1).map((sample, i) => sample - samples[i]));
  const soloed = steepest(rig.play(41));
  rig.engine.solo(undefined);
  expect(soloed).toBeGreaterThan(0);
  expect(steepest(rig.play(20))).toBeLessThan(1.2 * soloed);
});
