import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BLOCK, signal, toggle } from '../../src/engine/authoring.ts';
import { checkTransport } from '../../src/engine/runtime/transport.ts';
import { patchOf } from '../support/patches.ts';
import { RATE, running } from './rig.ts';
import { late, timingNodes } from './timing-nodes.ts';

const DC = patchOf({ dc: ['level', { level: 0 }], out: 'output~' }, ['dc.out out.in']);
const level = (value) => [{ node: 'dc', param: 'level', value }];

describe('a timed change', () => {
  test('draws straight lines that start and end on their samples, however they interrupt each other', () => {
    const event = fc.record({
      wait: fc.nat(300),
      value: fc.integer({ min: 1, max: 999 }),
      length: fc.nat(400),
    });
    const property = fc.property(
      fc.uniqueArray(event, { selector: ({ value }) => value, minLength: 1 }),
      (events) => {
        const rig = running(DC, timingNodes());
        const wanted = new Float64Array(40 * BLOCK);
        let [time, from] = [0, 0];
        for (const { wait, value, length } of events) {
          time += wait;
          rig.engine.set(level(value / 1000), { time, ramp: length / RATE });
          from = wanted[time - 1] ?? 0;
          for (let i = time; i < wanted.length; i++)
            wanted[i] = from + (value / 1000 - from) * Math.min(1, (i - time + 1) / length);
        }
        expect(rig.play(40).findIndex((sample, i) => Math.abs(sample - wanted[i]) > 1e-6)).toBe(-1);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('reaches a node in a batch', () => {
    const patch = patchOf(
      { dc: 'level', a: 'gain~', b: ['math~', { operation: 'multiply', by: 1 }], c: 'gain~', out: 'output~' },
      ['dc.out a.in', 'a.out b.in', 'b.out c.in', 'c.out out.in'],
    );
    const rig = running(patch, timingNodes());
    rig.engine.set([{ node: 'b', param: 'by', value: 2 }], { time: 3001, ramp: 0 });
    const heard = rig.play(50);
    expect([heard[3000], heard[3001], heard.at(-1)]).toEqual([0.125, 0.25, 0.25]);
  });

  test('that is no number waits for the edge of a block, and is never early', () => {
    const flag = {
      name: 'flag',
      outlets: { out: signal('') },
      params: { on: toggle({ default: false, live: true, about: '' }) },
      create: ({ outlets, params }) => ({ process: () => outlets.out.samples.fill(params.on / 2) }),
    };
    for (const [time, edge] of [
      [256, 256],
      [257, 384],
    ]) {
      const rig = running(patchOf({ flag: 'flag', out: 'output~' }, ['flag.out out.in']), timingNodes(flag));
      rig.engine.set([{ node: 'flag', param: 'on', value: true }], { time });
      expect(rig.play(5).indexOf(0.5)).toBe(edge);
    }
  });
});

describe('a cue', () => {
  const show = (source, ...cables) => ({
    ...patchOf(
      {
        hit: [source, { at: 1000 }],
        tick: 'to-events',
        cues: ['cues', { glide: 0.01 }],
        a: ['level', { level: 0 }],
        slow: late(500),
        add: ['math~', { operation: 'add', by: 0 }],
        out: 'output~',
      },
      ['hit.out tick.in', 'tick.out cues.next', 'a.out slow.in', 'add.out out.in', ...cables],
    ),
    controls: [{ name: 'offset', targets: ['add.by'] }],
    presets: [{ name: 'Up', values: { offset: 0.5 } }],
  });
  const rampIn = (patch) => {
    const heard = running(patch, timingNodes()).play(30);
    return [heard.findIndex((sample) => sample > 0), heard.indexOf(0.5)];
  };

  test("glides from its trigger's own sample, for just as long as it says", () => {
    expect(rampIn(show('recorded'))).toEqual([1000, 1479]);
  });

  test('is lined up with the path that it sets, unless it is played live', () => {
    expect(rampIn(show('recorded', 'slow.out add.in'))).toEqual([1500, 1979]);
    expect(rampIn(show('played', 'slow.out add.in'))).toEqual([1000, 1479]);
  });
});

describe('the transport', () => {
  /** An engine whose one node writes down the position of every sample, and each jump. */
  function watching() {
    const [positions, jumps] = [[], []];
    const create = ({ clock: { transport } }) => ({
      process() {
        if (transport.hasJumped) jumps.push(positions.length);
        if (transport.wrap < BLOCK) jumps.push(positions.length + transport.wrap);
        for (let i = 0; i < BLOCK; i++) positions.push(transport.positionAt(i));
      },
    });
    return { ...running(patchOf({ eye: 'eye' }), timingNodes({ name: 'eye', create })), positions, jumps };
  }

  test('loops to the sample, and tells of each turn once', () => {
    const property = fc.property(
      fc.nat(500),
      fc.oneof(fc.integer({ min: 960, max: 1500 }), fc.constant(1024)),
      (start, length) => {
        const { engine, play, positions, jumps } = watching();
        engine.transport.change({ loop: [start / RATE, (start + length) / RATE] });
        play(40);
        expect(positions).toEqual(positions.map((_, i) => (i < start ? i : start + ((i - start) % length))));
        expect(jumps).toEqual([...positions.keys()].filter((i) => positions[i] < positions[i - 1]));
      },
    );
    fc.assert(property, { seed: 1, examples: [[0, 1024]] });
  });

  test('seeks, and plays on from past the end of a loop', () => {
    const { engine, play, positions, jumps } = watching();
    play(1);
    engine.transport.change({ seek: 2, loop: [0, 1] });
    play(2);
    expect([positions[127], positions[128], positions.at(-1), jumps]).toEqual([
      127,
      2 * RATE,
      2 * RATE + 255,
      [128],
    ]);
  });

  test('keeps the beat through a change of tempo, and has not drifted after an hour', () => {
    const { transport } = running(patchOf({})).engine;
    transport.change({ tempo: 97, metre: [7, 8] });
    for (let block = 0; block < (3600 * RATE) / BLOCK; block++) transport.advance();
    expect([transport.beatAt(0), transport.metre]).toEqual([97 * 60, [7, 8]]);
    transport.change({ tempo: 60 });
    expect([transport.beatAt(0), transport.position]).toEqual([97 * 60, 97 * 60 * RATE]);
  });

  test.each([
    [{ tempo: 0 }, 'The tempo is from'],
    [{ tempo: Number.NaN }, 'The tempo is from'],
    [{ metre: [3.5, 4] }, 'not 3.5/4'],
    [{ loop: [2, 1] }, 'A loop'],
    [{ seek: -1 }, 'not -1'],
  ])('refuses %o', (change, message) => expect(() => checkTransport(change)).toThrow(message));
});
