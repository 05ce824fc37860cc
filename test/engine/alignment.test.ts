import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { BLOCK, notes, number, signal, triggers } from '../../src/engine/authoring.ts';
import { setParam } from '../../src/patch/edits.ts';
import { patchOf, render } from '../support/patches.ts';
import { harmonicTone, peak, rms, roughness, whiteNoise } from '../support/signals.ts';
import { listener, RATE, running, script } from './rig.ts';
import { HEIGHT, late, placesIn, timingNodes } from './timing-nodes.ts';

const nodes = timingNodes();
const heardIn = (patch, blocks = 40, library = nodes) => placesIn(running(patch, library).play(blocks));
const withTake = (samples, options = {}) => ({
  nodes,
  assets: { take: monoSound(samples, RATE) },
  ...options,
});
const PLAYER = ['player~', { sound: 'take', loop: false }];

describe('dry and wet', () => {
  const take = whiteNoise(3000, 0.5);
  const dryWet = patchOf({ play: PLAYER, wet: late(1001), out: 'output~' }, [
    'play.out wet.in',
    'play.out out.left',
    'wet.out out.right',
  ]);

  test('agree to the sample for a pure delay, and the render has all of both', async () => {
    const { left, right } = await render(dryWet, withTake(take));
    expect([left, right]).toEqual([take, take]);
  });

  test('are as they come if the patch says so', async () => {
    const { left, right } = await render({ ...dryWet, align: false }, withTake(take, { keepLatency: true }));
    expect([left.slice(0, 3000), right.slice(1001)]).toEqual([take, take]);
  });

  /** A click at 10 ms, and a tone from 0.5 to 1 s. */
  const burst = new Float32Array(1.5 * RATE);
  burst.set(harmonicTone(330, [0.3, 0.15, 0.1], 0.5, RATE), RATE / 2);
  burst[RATE / 100] = 0.5;
  /** In ms: the centre of the tone's energy, and where it is half way down. Its attack is noise until it has a pitch. */
  function timesOf(samples) {
    const period = Math.round(RATE / 330);
    const levelAt = (i) => rms(samples.subarray(i - period / 2, i + period / 2));
    let [moment, sum, fall] = [0, 0, 1.25 * RATE];
    for (let i = RATE / 4; i < 1.25 * RATE; i++)
      [moment, sum] = [moment + i * samples[i] ** 2, sum + samples[i] ** 2];
    const half = levelAt(0.75 * RATE) / 2;
    while (levelAt(fall) < half) fall -= 4;
    return [moment / sum, fall].map((time) => (1000 * time) / RATE);
  }

  test.each([
    ['analyzer~', { a: 'analyzer~', wet: 'sinusoids~' }, ['play.out a.in', 'a.partials wet.partials']],
    ['laguerre-warp', { wet: ['laguerre-warp', { b: 0.05 }] }, ['play.out wet.in']],
  ])('agree within 3 ms through %s', async (_, path, cables) => {
    const patch = patchOf({ play: PLAYER, ...path, out: 'output~' }, [
      ...cables,
      'play.out out.left',
      'wet.out out.right',
    ]);
    const { left, right } = await render(patch, withTake(burst));
    expect(left.slice(0, burst.length)).toEqual(burst);
    const [dry, wet] = [left, right].map(timesOf);
    for (const i of [0, 1]) expect(Math.abs(wet[i] - dry[i])).toBeLessThan(3);
  });

  test("are the same sound at the same time in lesson 5's blind test", async () => {
    const heard = async (choice) =>
      (
        await render(
          'lessons/05-sines-plus-noise',
          withTake(burst, { set: { 'player.sound': 'take', 'compare.hear': choice }, duration: 1.5 }),
        )
      ).left;
    const [original, copy] = (await Promise.all(['a', 'b'].map(heard))).map(timesOf);
    expect(Math.abs(copy[1] - original[1])).toBeLessThan(3);
  });
});

describe('what does not move the sound', () => {
  const take = whiteNoise(6000, 0.5);

  test('a side chain', async () => {
    const patch = patchOf(
      {
        play: PLAYER,
        loud: 'loudness~',
        flat: ['math', { operation: 'multiply', by: 0 }],
        gain: 'gain~',
        out: 'output~',
      },
      [
        'play.out loud.in',
        'loud.loudness flat.in',
        'flat.out gain.gain',
        'play.out gain.in',
        'gain.out out.in',
      ],
    );
    expect((await render(patch, withTake(take))).left).toEqual(take);
  });

  test("cwm-predict's `measured`", async () => {
    const boxes = {
      play: PLAYER,
      a: 'analyzer~',
      slow: late(5000),
      b: 'analyzer~',
      predict: 'cwm-predict',
      sines: 'sinusoids~',
      out: 'output~',
    };
    const cables = [
      'play.out a.in',
      'a.features predict.features',
      'predict.partials sines.partials',
      'sines.out out.in',
      'play.out slow.in',
      'slow.out b.in',
    ];
    const heard = async (...more) =>
      (await render(patchOf(boxes, [...cables, ...more]), withTake(harmonicTone(440, [0.2, 0.1], 0.3, RATE))))
        .left;
    const plain = await heard();
    expect(rms(plain)).toBeGreaterThan(0.01);
    expect(await heard('b.partials predict.measured')).toEqual(plain);
  });

  test('but a parameter is the path of a steady tone that it plays', () => {
    const patch = patchOf({ hit: 'recorded', slow: late(300), dc: ['level', { level: 0 }], out: 'output~' }, [
      'hit.out slow.in',
      'slow.out dc.level',
      'dc.out out.in',
      'hit.out out.in',
    ]);
    expect(heardIn(patch)).toEqual([300]);
  });

  test('and a side chain that is early waits', () => {
    const patch = patchOf(
      {
        hit: 'recorded',
        slow: late(300),
        times: ['math~', { operation: 'multiply', by: 0 }],
        out: 'output~',
      },
      ['hit.out slow.in', 'slow.out times.in', 'hit.out times.by', 'times.out out.in'],
    );
    expect(heardIn(patch)).toEqual([300]);
  });
});

describe('a live source', () => {
  const boxes = {
    keys: ['played', { at: 7 }],
    hit: 'recorded',
    voice: ['sung', { at: 20 }],
    slow: late(900),
    mix: late(0),
    out: 'output~',
  };
  const heard = (...cables) => heardIn(patchOf(boxes, ['slow.out out.in', 'mix.out out.in', ...cables]));

  test('stays quick beside a slow path', () => {
    expect(heard('hit.out slow.in', 'keys.out out.in')).toEqual([7, 900]);
    expect(heard('voice.out slow.in', 'keys.out out.in')).toEqual([7, 920]);
  });

  test('waits for a path that it feeds', () => {
    expect(heard('voice.out slow.in', 'voice.out out.in')).toEqual([920]);
  });

  test('stays quick, and the rest lined up, when they are mixed on the way', () => {
    const cables = [
      'hit.out slow.in',
      'voice.out slow.in',
      'hit.out mix.in',
      'voice.out mix.in',
      'keys.out mix.in',
    ];
    expect(heard(...cables)).toEqual([7, 900, 920]);
  });

  test('may be a slider', () => {
    const patch = patchOf(
      { hit: 'recorded', slow: late(9000), hand: ['slider', { value: 0 }], dc: 'level', out: 'output~' },
      ['hit.out slow.in', 'slow.out out.right', 'hand.out dc.level', 'dc.out out.left'],
    );
    const rig = running(patch, nodes);
    rig.play(20);
    expect(
      rig
        .load(setParam(patch, 'hand.value', 0.5))
        .play(8)
        .at(-1),
    ).toBe(0.5);
  });
});

test('a loop keeps its length, and what enters it is lined up', () => {
  const patch = patchOf({ hit: 'recorded', a: late(0), b: late(0), slow: late(700), out: 'output~' }, [
    'hit.out a.in',
    'hit.out slow.in',
    'slow.out b.in',
    'a.out b.in',
    'b.out a.in',
    'b.out out.in',
  ]);
  expect(heardIn(patch, 8)).toEqual([700, 700 + BLOCK, 700 + 2 * BLOCK]);
});

/** Boxes in a row, each fed by some before it, over cables of every family. Numbers move by whole blocks. */
const graphs = (step, families, sources) =>
  fc
    .array(
      fc.record({
        by: fc.nat(Math.floor(700 / step)),
        feeds: fc.array(fc.tuple(fc.nat(), fc.constantFrom('out', 'out', 'now')), {
          minLength: 1,
          maxLength: 3,
        }),
        family: fc.constantFrom(...families),
        shown: fc.nat(),
        isHeard: fc.boolean(),
      }),
      { minLength: 2, maxLength: 9 },
    )
    .map((rows) => {
      const boxes = { out: 'output~', other: 'output~', ...sources };
      const ids = Object.keys(sources);
      const cables = [];
      for (const [i, { by, feeds, family, shown, isHeard }] of rows.entries()) {
        const id = `n${i}`;
        boxes[id] = late(by * step);
        for (const [k, [pick, outlet]] of feeds.entries()) {
          const from = ids[pick % ids.length];
          const source = `${from}.${from in sources ? 'out' : outlet}`;
          if (family === 'signal' || (family === 'frames' && k > 0)) cables.push(`${source} ${id}.in`);
          else {
            Object.assign(boxes, { [`${id}to${k}`]: `to-${family}`, [`${id}from`]: `from-${family}` });
            cables.push(`${source} ${id}to${k}.in`, `${id}to${k}.out ${id}from.in`, `${id}from.out ${id}.in`);
          }
        }
        cables.push(`${ids[shown % ids.length]}.out ${id}.shown`);
        if (isHeard || i === rows.length - 1) cables.push(`${id}.out ${i % 2 ? 'out' : 'other'}.in`);
        ids.push(id);
      }
      return patchOf(boxes, cables);
    });

test.each([
  ['signals, events and frames', 1, ['signal', 'events', 'frames'], 37],
  ['numbers too', BLOCK, ['signal', 'events', 'frames', 'numbers'], BLOCK],
])('in any graph of %s, an impulse comes out in one place', (_, step, families, at) => {
  for (const kind of ['recorded', 'sung']) {
    const property = fc.property(
      graphs(step, families, { a: [kind, { at }], b: [kind, { at }] }),
      (patch) => {
        const rig = running(patch, nodes);
        expect(placesIn(rig.play(60))).toEqual([at + rig.engine.latency()]);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 150 });
  }
});

test('in any graph, a keyboard is as late as its own slowest path, and no later', () => {
  const sources = { keys: ['played', { at: 5 }], silent: ['recorded', { at: 1e6 }] };
  const property = fc.property(graphs(1, ['signal'], sources), (patch) => {
    const slowest = (id) =>
      Math.max(
        id === 'keys' ? 0 : -Infinity,
        ...patch.cables
          .filter(({ to }) => to === `${id}.in`)
          .map(({ from }) => from.split('.'))
          .map(
            ([node, outlet]) =>
              slowest(node) +
              (outlet === 'out' ? Number(patch.nodes.find((n) => n.id === node).params.by ?? 0) : 0),
          ),
      );
    const own = Math.max(slowest('out'), slowest('other'));
    expect(heardIn(patch, 60).at(-1)).toBe(own >= 0 ? 5 + own : undefined);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

describe('rewiring while it plays', () => {
  const sources = { tone: ['osc~', { frequency: 220, amplitude: 0.002 }] };

  test('makes no click', () => {
    const edits = fc.array(fc.tuple(graphs(1, ['signal'], sources), fc.integer({ min: 1, max: 40 })), {
      minLength: 3,
      maxLength: 6,
    });
    const property = fc.property(edits, (steps) => {
      const rig = running(patchOf({}), nodes);
      rig.play(1);
      for (const [patch, blocks] of steps) rig.load(patch).play(blocks);
      // The tone alone gives 0.0008 of its peak, and a cut up to 1.
      expect(roughness(rig.heard())).toBeLessThanOrEqual(0.005 * peak(rig.heard()));
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('leaves no gap in the dry sound when a slow path comes or goes', () => {
    const dry = { dc: 'level', slow: late(3000), out: 'output~' };
    const patchWith = (...cables) => patchOf(dry, ['dc.out out.left', 'dc.out slow.in', ...cables]);
    const rig = running(patchWith(), nodes);
    rig.play(5);
    rig.load(patchWith('slow.out out.right')).play(60);
    expect(rig.engine.latency()).toBe(3000);
    rig.load(patchWith()).play(60);
    expect(peak(rig.heard().map((sample) => sample - 0.125))).toBeLessThan(1e-6);
    expect(rig.engine.circuit.links.filter(({ delay }) => delay)).toEqual([]);
  });

  test('follows a latency that changes, and no note is lost or overtaken', () => {
    const claims = {
      name: 'claims',
      inlets: { in: signal('') },
      outlets: { notes: notes(''), never: triggers('') },
      params: { by: number({ min: 0, max: 9000, default: 2000, integer: true, about: '' }) },
      create: ({ params }) => ({ process() {}, latency: () => params.by }),
    };
    const events = Array.from({ length: 60 }, (_, i) => [300 * i + 11, i % 2 ? 'off' : 'on', i]);
    const [ear, logs] = listener();
    const patch = patchOf({ tune: 'script', slow: 'claims', ear: 'listener' }, [
      'tune.notes ear.in',
      'slow.notes ear.in',
    ]);
    const rig = running(patch, timingNodes(claims, ear, script(events)));
    for (const by of [100, 5000, 0]) {
      rig.play(30);
      rig.load(setParam(patch, 'slow.by', by));
    }
    rig.play(100);
    const [log] = logs;
    expect(log.map(({ key }) => key)).toEqual(events.map(([, , key]) => key));
    expect([1, 22, 30, 59].map((i) => log[i].time - events[i][0])).toEqual([2000, 100, 5000, 0]);
  });
});

test('an impulse has the height of all its paths together', () => {
  const patch = patchOf({ hit: 'recorded', a: late(10), b: late(200), out: 'output~' }, [
    'hit.out a.in',
    'hit.out b.in',
    'a.out out.in',
    'b.out out.in',
    'hit.out out.in',
  ]);
  expect(running(patch, nodes).play(3)[200]).toBe(3 * HEIGHT);
});
