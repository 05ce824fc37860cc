import { describe, expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { scoreOf } from '../../src/dsp/notes/score.ts';
import { features, notes, triggers, value } from '../../src/engine/authoring.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { listener, RATE, running, script } from '../engine/rig.ts';
import { libraryWith, patchOf, render } from '../support/patches.ts';
import { cents } from '../support/signals.ts';

/** What comes out of the last cable's source. */
function heard(port, nodes, cables, blocks, { events = [], before = () => {}, assets = undefined } = {}) {
  const [ear, logs] = listener(port);
  const patch = patchOf({ ...nodes, ear: 'listener' }, cables.with(-1, `${cables.at(-1)} ear.in`));
  const rig = running(patchOf({}), libraryWith(ear, script(events))).load(patch, assets);
  before(rig.engine);
  rig.play(blocks);
  return logs[0];
}

const timesOf = (items) => items.map(({ time }) => time);
const spelled = (items) => items.map(({ time, action, key }) => `${time} ${action} ${key}`);

describe('metronome', () => {
  test('ticks on the nearest sample, and does not drift', () => {
    const ticks = timesOf(
      heard(triggers(''), { m: ['metronome', { tempo: 997, division: 7 }] }, ['m.tick'], 2000),
    );
    expect(ticks.length).toBe(621);
    expect(ticks).toEqual(ticks.map((_, n) => Math.round((n * 60 * RATE) / 997 / 7)));
  });

  test('swings', () => {
    expect(
      timesOf(heard(triggers(''), { m: ['metronome', { tempo: 960, swing: 1 / 3 }] }, ['m.tick'], 80)),
    ).toEqual([0, 4000, 6000, 10000]);
  });
});

test('the sequencer plays degrees of its scale, with rests', () => {
  const steps = [
    'sequencer',
    { steps: [1, 0, 10], scale: 'major', root: 60, tempo: 720, division: 4, length: 0.5 },
  ];
  expect(spelled(heard(notes(''), { steps }, ['steps.notes'], 24))).toEqual([
    '0 on 60',
    '500 off 60',
    '2000 on 76',
    '2500 off 76',
    '3000 on 60',
  ]);
});

test('random gives each step as often as any other', () => {
  const nodes = {
    m: ['metronome', { tempo: 999, division: 16 }],
    die: ['random', { low: 1, high: 6, step: 1 }],
  };
  const thrown = heard(value(''), nodes, ['m.tick die.trigger', 'die.out'], 6000);
  expect([...new Set(thrown)].sort()).toEqual([1, 2, 3, 4, 5, 6]);
  for (let face = 1; face <= 6; face++)
    expect(Math.abs(thrown.filter((x) => x === face).length - 1000)).toBeLessThan(120);
});

test('a shut gate stops the starts of notes, but not their ends', () => {
  const events = [
    [1, 'on', 60],
    [2, 'off', 60],
  ];
  expect(
    spelled(
      heard(notes(''), { s: 'script', g: ['gate', { open: 0 }] }, ['s.notes g.notes', 'g.notes'], 1, {
        events,
      }),
    ),
  ).toEqual(['2 off 60']);
});

test('an lfo crosses a threshold once a cycle', () => {
  const nodes = { lfo: ['lfo', { rate: 15, low: -4, high: 4 }], t: ['threshold', { level: 2 }] };
  const times = timesOf(heard(triggers(''), nodes, ['lfo.out t.in', 't.trigger'], 75));
  expect(times).toEqual([256, 3456, 6656]);
});

test.each([
  [['math', { operation: 'modulo', by: -4 }], -2],
  [['math', { operation: 'round', by: 3 }], 9],
  [['range', { fromLow: 1, fromHigh: 100, curve: 'logarithmic' }], 0.5],
  [['range', { fromHigh: 5, low: 1, high: 0 }], 0],
  [['range', { fromHigh: 5, clip: false }], 2],
  ['smooth', 10],
])('%o turns 10 into %d', (node, wanted) => {
  expect(
    heard(
      value(''),
      { ten: ['slider', { value: 10, max: 10 }], node },
      ['ten.out node.in', 'node.out'],
      1,
    )[0],
  ).toBeCloseTo(wanted, 9);
});

test('a number passes to a signal and back', () => {
  const nodes = {
    pad: ['pad', { y: 0.25 }],
    pick: ['select', { choice: 2 }],
    up: 'to-signal~',
    down: 'to-number~',
  };
  expect(
    heard(value(''), nodes, ['pad.y pick.b', 'pick.out up.in', 'up.out down.in', 'down.out'], 1),
  ).toEqual([0.25]);
});

test('a button flips its switch', () => {
  expect(
    heard(value(''), { b: 'button' }, ['b.on'], 2, { before: (engine) => engine.deliver('b', 'press') }),
  ).toEqual([1, 1]);
});

describe('notes', () => {
  const score = scoreOf([{ start: 0.01, duration: 0.02, key: 60, velocity: 1, channel: 1 }], [], 0.05);

  test('midi-file plays on the sample, and loops', () => {
    const file = ['midi-file', { speed: 2, transpose: 3, pause: 0 }];
    const assets = new Map([['file.score', [score]]]);
    expect(spelled(heard(notes(''), { file }, ['file.notes'], 12, { assets }))).toEqual([
      '240 on 63',
      '720 off 63',
      '1440 on 63',
    ]);
  });

  test('a render does not start a loop again under its tail', async () => {
    const nodes = {
      file: ['midi-file', { score: 'short', pause: 0 }],
      shape: ['envelope~', { release: 100 }],
      out: 'output~',
    };
    const { left } = await render(patchOf(nodes, ['file.notes shape.notes', 'shape.envelope out.in']), {
      assets: { short: score },
    });
    expect(left.length).toBe(0.15 * RATE);
    expect(left.at(-1)).toBeLessThan(1e-3);
  });

  test('the keyboard follows MIDI bytes, with the pedal and the wheel', () => {
    const bytes = [
      [0xb0, 64, 127],
      [0x90, 60, 127],
      [0x80, 60, 0],
      [0xe0, 0, 0],
      [0xb0, 64, 0],
    ];
    const before = (engine) => bytes.map((message) => engine.broadcast('midi', message));
    expect(heard(notes(''), { keys: 'keyboard' }, ['keys.notes'], 1, { before })).toMatchObject([
      { action: 'on', value: 1 },
      { action: 'bend', value: -2 },
      { action: 'off', key: 60 },
    ]);
  });

  test('a score that has stepped aside for the keys makes way for a new one, which is heard', () => {
    const [ear, logs] = listener();
    const patch = patchOf({ keys: 'keyboard', tune: ['midi-file', { standIn: true }], ear: 'listener' }, [
      'tune.notes ear.in',
    ]);
    const choose = (key) =>
      new Map([['tune.score', [scoreOf([{ start: 0.1, duration: 0.1, key, velocity: 1, channel: 1 }], [])]]]);
    const rig = running(patchOf({}), libraryWith(ear)).load(patch, choose(60));
    rig.engine.broadcast('midi', [0x90, 72, 127]);
    rig.play(100);
    rig.load(patch, choose(64)).play(100);
    expect(logs[0].filter(({ action }) => action === 'on').map(({ key }) => key)).toEqual([64]);
  });

  test('from-notes follows the newest key and its bend', () => {
    const events = [
      [0, 'on', 69],
      [128, 'on', 81],
      [256, 'off', 81],
      [384, 'bend', -1, -12],
      [512, 'off', 69],
    ];
    expect(
      heard(value(''), { s: 'script', n: 'from-notes' }, ['s.notes n.notes', 'n.frequency'], 5, { events }),
    ).toEqual([440, 880, 440, 220, 220]);
  });

  const performed = (params, events, blocks) =>
    heard(
      features(''),
      { s: 'script', p: ['performer', params] },
      ['s.notes p.notes', 'p.features'],
      blocks,
      { events },
    );

  test('a performer starts on the sample, and follows touch, bend and pressure', () => {
    const events = [
      [300, 'on', 69, 0.5],
      [12000, 'bend', -1, 12],
      [12000, 'pressure', -1, 1],
      [24000, 'off', 69],
    ];
    const frames = performed(
      { vibrato: 0, sustain: 1, loudness: -10, dynamics: 20, release: 50 },
      events,
      250,
    );
    const upTo = (time) => frames.findLast((frame) => frame.time < time);
    expect(frames.find(({ pitch }) => pitch > 0)).toMatchObject({ time: 300, pitch: 440, onset: true });
    expect(upTo(12000).loudness).toBeCloseTo(-20, 2);
    expect(upTo(24000)).toMatchObject({ pitch: expect.closeTo(880, 2), loudness: expect.closeTo(-10, 2) });
    expect(upTo(24000).brightness).toBeGreaterThan(upTo(12000).brightness);
    expect(frames.at(-1).pitch).toBe(0);
  });

  test("a performer's vibrato has the depth asked for", () => {
    const swings = performed({ vibrato: 30, vibratoDelay: 1 }, [[0, 'on', 69]], 200).map(({ pitch }) =>
      cents(pitch, 440),
    );
    expect([Math.min(...swings), Math.max(...swings)]).toEqual([
      expect.closeTo(-30, 0),
      expect.closeTo(30, 0),
    ]);
  });

  test('numbers pass to features and back', () => {
    expect(
      heard(
        value(''),
        { up: ['to-features', { brightness: 900 }], down: 'from-features' },
        ['up.features down.features', 'down.brightness'],
        1,
      ),
    ).toEqual([900]);
  });
});

test.each([
  ['slider.out', 'gain~.in', 'to-signal~'],
  ['osc~.out', 'math.in', 'to-number~'],
  ['osc~.out', 'lfo.rate', 'to-number~'],
  ['keyboard.notes', 'from-features.features', 'performer'],
  ['keyboard.notes', 'osc~.frequency', 'from-notes'],
  ['performer.features', 'math.in', 'from-features'],
  ['metronome.tick', 'voice.in', 'sequencer'],
  ['harmonics.partials', 'output~.in', 'sinusoids~'],
])('a cable from %s to %s is refused with the name %s', (from, to, converter) => {
  const [[a, outlet], [b, inlet]] = [from, to].map((end) => end.split('.'));
  expect(compile(patchOf({ a, b }, [`a.${outlet} b.${inlet}`]), library).faults[0].message).toContain(
    `Put ${converter} `,
  );
});
