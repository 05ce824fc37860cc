import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BLOCK, number, signal, triggers } from '../../src/engine/authoring.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { feedbackCables } from '../../src/engine/compile/schedule.ts';
import { addNode, connect, disconnect, removeNodes, setParam, updateNode } from '../../src/patch/edits.ts';
import { libraryWith, patchOf, render } from '../support/patches.ts';
import { roughness } from '../support/signals.ts';
import { LEVEL, listener, RATE, running, script } from './rig.ts';

/** A trigger at one sample. */
const AT = {
  name: 'at',
  outlets: { out: triggers('') },
  params: { time: number({ min: 0, max: 1e6, default: 0, about: '' }) },
  create: ({ outlets, params, clock }) => ({
    process() {
      if (params.time >= clock.now && params.time < clock.now + BLOCK) outlets.out.push(params.time);
    },
  }),
};
const nodes = libraryWith(LEVEL, AT);
const clicksIn = (samples) => [...samples.entries()].filter(([, x]) => x !== 0);

describe('events', () => {
  test('act on their own sample', () => {
    fc.assert(
      fc.property(fc.nat(4 * BLOCK - 1), (time) => {
        const patch = patchOf({ at: ['at', { time }], click: 'pulse~', out: 'output~' }, [
          'at.out click.trigger',
          'click.out out.in',
        ]);
        expect(clicksIn(running(patch, nodes).play(4))).toEqual([[time, 0.5]]);
      }),
      { seed: 1, numRuns: 30, examples: [[0], [127], [128]] },
    );
  });

  test('from several cables merge in order of time', () => {
    const [ear, logs] = listener(triggers(''));
    const patch = patchOf(
      { a: ['at', { time: 90 }], b: ['at', { time: 5 }], c: ['at', { time: 40 }], ear: 'listener' },
      ['a.out ear.in', 'b.out ear.in', 'c.out ear.in'],
    );
    running(patch, libraryWith(AT, ear)).play(2);
    expect(logs[0].map(({ time }) => time)).toEqual([5, 40, 90]);
  });

  test('a pulled cable ends its notes', () => {
    const [ear, logs] = listener();
    const patch = patchOf({ keys: 'script', ear: 'listener' }, ['keys.notes ear.in']);
    const rig = running(patch, libraryWith(ear, script([[0, 'on', 60]])));
    rig.play(1);
    rig.load({ ...patch, cables: [] }).play(3);
    expect(logs[0].map(({ action }) => action)).toEqual(['on', 'allOff']);
  });
});

describe('order', () => {
  const loop = patchOf(
    {
      at: ['at', { time: 3 }],
      z: 'pulse~',
      y: 'gain~',
      x: ['math~', { operation: 'multiply', by: 0.5 }],
      out: 'output~',
    },
    ['at.out z.trigger', 'z.out y.in', 'y.out x.in', 'x.out y.in', 'y.out out.in'],
  );

  test('a chain has no delay, and a loop has one block, on the cable that closes it', () => {
    expect(clicksIn(running(loop, nodes).play(3))).toEqual([
      [3, 0.5],
      [131, 0.25],
      [259, 0.125],
    ]);
    expect(feedbackCables(compile(loop, nodes).graph)).toEqual([{ from: 'x.out', to: 'y.in' }]);
  });

  test('neither the place of a box nor the order of the file changes the graph', () => {
    const shuffled = (items) => fc.shuffledSubarray(items, { minLength: items.length });
    fc.assert(
      fc.property(shuffled(loop.nodes), shuffled(loop.cables), fc.integer(), (boxes, cables, place) => {
        const moved = boxes.map((box, i) => ({ ...box, x: place * i, y: -place }));
        expect(compile({ nodes: moved, cables }, nodes)).toEqual(compile(loop, nodes));
      }),
      { seed: 1 },
    );
  });
});

describe('edits', () => {
  const tone = patchOf({ tone: ['osc~', { frequency: 100 }], gain: 'gain~', out: 'output~' }, [
    'tone.out gain.in',
    'gain.out out.in',
  ]);

  test('leave the untouched nodes playing sample for sample', () => {
    const rig = running(tone);
    rig.play(3);
    rig
      .load(connect(addNode(tone, { id: 'scope', type: 'scope~' }), { from: 'tone.out', to: 'scope.in' }))
      .play(3);
    rig.load(tone).play(12);
    expect(rig.heard()).toEqual(running(tone).play(18));
  });

  test('make no click, in any order and at any pace', () => {
    const knob = { id: 'knob', type: 'slider', params: { value: -12, min: -12 } };
    const edits = [
      (patch) => disconnect(patch, tone.cables[0]),
      (patch) => connect(patch, tone.cables[0]),
      (patch) => connect(patch, { from: 'tone.out', to: 'out.left' }),
      (patch) => updateNode(patch, 'gain', (node) => ({ ...node, bypass: !node.bypass })),
      (patch) => updateNode(patch, 'gain', (node) => ({ id: node.id, type: 'gate~' })),
      (patch) => setParam(patch, 'gain.gain', -20),
      (patch) => setParam(patch, 'tone.amplitude', 0.1),
      (patch) => connect(addNode(patch, knob), { from: 'knob.out', to: 'out.volume' }),
      ...['tone', 'gain', 'out', 'knob'].map((id) => (patch) => removeNodes(patch, [id])),
      () => tone,
    ];
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.constantFrom(...edits), fc.integer({ min: 1, max: 12 })), { minLength: 8 }),
        (steps) => {
          const rig = running(tone);
          let patch = tone;
          rig.play(1);
          for (const [edit, blocks] of steps) {
            patch = edit(patch);
            rig.load(patch).play(blocks);
          }
          // A cut would give up to 0.25.
          expect(roughness(rig.heard())).toBeLessThan(0.002);
        },
      ),
      { seed: 1, numRuns: 80 },
    );
  });

  test('a number glides for 20 ms, or for as long as is asked', () => {
    const patch = patchOf({ dc: ['level', { level: 0 }], out: 'output~' }, ['dc.out out.in']);
    for (const [glide, samples] of [
      [undefined, 1024],
      [0.08, 3840],
    ]) {
      const rig = running(patch, nodes);
      rig.play(1);
      const ramp = rig.load(setParam(patch, 'dc.level', 0.5), undefined, glide).play(40);
      expect(ramp[samples / 2 - 1]).toBeCloseTo(0.25, 6);
      expect(ramp.indexOf(0.5)).toBe(samples - 1);
    }
  });

  test('a number inlet glides when its cable is pulled', () => {
    const patch = patchOf({ knob: 'slider', up: 'to-signal~', out: 'output~' }, [
      'knob.out up.in',
      'up.out out.in',
    ]);
    const rig = running(patch);
    rig.play(1);
    expect(rig.load(removeNodes(patch, ['knob'])).play(8)[511]).toBeCloseTo(0.25, 6);
  });

  test('a number cable replaces a setting, and a signal cable adds to it', () => {
    const levelWith = (source) =>
      running(
        patchOf({ source, dc: 'level', out: 'output~' }, ['source.out dc.level', 'dc.out out.in']),
        nodes,
      ).play(1)[0];
    expect(['slider', 'level'].map(levelWith)).toEqual([0.5, 0.25]);
  });

  test('old copies of a node do not pile up under a run of quick edits', () => {
    let runs = 0;
    const params = { text: { kind: 'text', default: '' } };
    const counted = libraryWith({ name: 'counted', params, create: () => ({ process: () => runs++ }) });
    const rig = running(patchOf({}), counted);
    for (let edit = 0; edit < 100; edit++) {
      runs = 0;
      rig.load(patchOf({ node: ['counted', { text: `${edit}` }] })).play(1);
    }
    expect(runs).toBeLessThan(10);
  });
});

describe('a render', () => {
  const late = {
    name: 'late',
    inlets: { in: signal('') },
    outlets: { out: signal('') },
    create({ inlets, outlets }) {
      const queue = Array(200).fill(0);
      return {
        process() {
          queue.push(...inlets.in.samples);
          outlets.out.samples.set(queue.splice(0, BLOCK));
        },
        latency: () => 200,
      };
    },
  };
  const patch = patchOf({ play: ['player~', { sound: 'take' }], a: 'late', b: 'late', out: 'output~' }, [
    'play.out a.in',
    'a.out b.in',
    'b.out out.in',
  ]);
  const take = Float32Array.from({ length: 300 }, (_, i) => (i + 1) / 400);
  const options = {
    nodes: libraryWith(late),
    assets: { take: { kind: 'sound', sampleRate: RATE, channels: [take] } },
  };

  test('is lined up with its input, and as long', async () => {
    expect((await render(patch, options)).left).toEqual(take);
  });

  test('can keep the latency', async () => {
    expect([...(await render(patch, { ...options, keepLatency: true })).left]).toEqual([
      ...Array(400).fill(0),
      ...take,
    ]);
  });

  test('repeats with its seed, whatever else is in the patch', async () => {
    const hiss = patchOf({ hiss: 'noise~', out: 'output~' }, ['hiss.out out.in']);
    const sound = async (edited, seed) => (await render(edited, { seed, duration: 0.05 })).left;
    expect(await sound(addNode(hiss, { id: 'also', type: 'noise~' }), 5)).toEqual(await sound(hiss, 5));
    expect(await sound(hiss, 6)).not.toEqual(await sound(hiss, 5));
  });
});
