import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { Engine } from '../../src/engine/runtime/engine.ts';
import { obey } from '../../src/engine/runtime/orders.ts';
import { Session } from '../../src/engine/session.ts';
import { readWav } from '../../src/formats/sound/wav-reader.ts';
import { addNode, editAt, setControl, updateNode } from '../../src/patch/edits.ts';
import { printPatch } from '../../src/patch/text.ts';
import { folderWith } from '../support/command.ts';
import { CUE_SHOW } from '../support/cue-show.ts';
import { hostWith, play, render } from '../support/patches.ts';
import { errorDb, rms } from '../support/signals.ts';
import { nested, RATE } from './rig.ts';

/** A session and its engine, with the mail between them held until `deliver`, as between threads. */
async function live(patch) {
  const session = new Session(library, hostWith(), { seed: 1 });
  session.load(patch);
  await session.ready();
  const [orders, reports] = [[], []];
  const engine = new Engine(library, { sampleRate: RATE, onReport: (report) => reports.push(report) });
  obey(
    engine,
    session.connect((order) => orders.push({ ...order, bindings: new Map(order.bindings) })),
  );
  async function deliver() {
    for (const report of reports.splice(0)) session.hear(report);
    await session.ready();
    for (const order of orders.splice(0)) obey(engine, order);
  }
  return { session, engine, orders, deliver };
}

const voice = nested({ tone: 'osc~', out: 'outlet' }, ['tone.out out.in'], { pitch: 'tone.frequency' });
const NESTED = nested(
  {
    choir: [
      'poly',
      { voices: 3 },
      nested({ inner: ['subpatch', {}, voice], out: 'outlet' }, ['inner.out out.in'], {
        pitch: 'inner.pitch',
      }),
    ],
    pinned: ['subpatch', { pitch: 300 }, voice],
    gain: 'gain~',
    out: 'output~',
  },
  ['choir.out gain.in', 'pinned.out gain.in', 'gain.out out.in'],
  { both: ['choir.pitch', 'pinned.pitch'] },
);

describe('an edit', () => {
  test('of a number goes as that number, to every voice, and the cables are not worked out again', async () => {
    const { session, orders } = await live(NESTED);
    const { cables } = session.graph;
    session.load(setControl(NESTED, 'both', 500), 2);
    const nodes = ['choir/inner/tone', 'choir/inner/tone#2', 'choir/inner/tone#3', 'pinned/tone'];
    expect(orders).toMatchObject([
      { type: 'set', glide: 2, changes: nodes.map((node) => ({ node, param: 'frequency', value: 500 })) },
    ]);
    expect(session.graph.cables).toBe(cables);
  });

  test('that moves a box or renames the patch sends nothing', async () => {
    const { session, orders } = await live(NESTED);
    session.load(updateNode(NESTED, 'gain', (node) => ({ ...node, x: 9 })));
    session.load({ ...session.patch, controls: [], title: 'New' });
    expect(orders).toEqual([]);
  });

  test('of any kind leaves the session and the engine with the graph and the faults of a fresh compile', async () => {
    const set = (name) => (value) => (patch) => setControl(patch, name, value);
    const edits = [
      ...['both', 'choir.pitch', 'pinned.pitch', 'gain.gain', 'choir.voices', 'gain.nothing'].map(set),
      (value) => (patch) => editAt(patch, ['pinned'], set('tone.frequency')(value)),
      (value) => (patch) =>
        editAt(patch, ['choir', 'inner'], set('tone.shape')(value > 3 ? 'square' : 'sine')),
      (value) => (patch) =>
        updateNode(patch, value > 3 ? 'gain' : 'pinned', (node) => ({ ...node, bypass: !node.bypass })),
      (value) => (patch) =>
        updateNode(patch, value > 3 ? 'gain' : 'pinned', ({ params: _, ...node }) => node),
      (value) => (patch) => addNode(patch, { id: `n${value}`, type: 'noise~' }),
    ];
    const steps = fc.array(
      fc.tuple(fc.constantFrom(...edits), fc.constantFrom(1, 2, 3, 4, 5, 6, 1e9), fc.nat(1)),
      { minLength: 3 },
    );
    const property = fc.asyncProperty(steps, async (list) => {
      const { session, engine, deliver } = await live(NESTED);
      for (const [edit, value, blocks] of list) {
        session.load(edit(value)(session.patch));
        await deliver();
        play(engine, blocks);
        const { graph, faults } = compile(session.patch, library);
        expect([session.graph, engine.currentGraph(), session.faults]).toEqual([graph, graph, faults]);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('a cue list', () => {
  const options = { sampleRate: RATE, duration: 2, keepLatency: true };

  test('gives the samples of a render however late the session hears of it, and on the command line', async () => {
    const warnings = [];
    const { left } = await render(CUE_SHOW, { ...options, onWarning: (warning) => warnings.push(warning) });
    expect(warnings).toEqual([]);
    for (const blocksApart of [15, 250]) {
      const { engine, deliver } = await live(CUE_SHOW);
      const heard = [];
      while (heard.length < left.length) {
        heard.push(...play(engine, blocksApart));
        await deliver();
      }
      expect(errorDb(heard, left)).toBe(-Infinity);
    }
    const { bytes } = folderWith({ 'show.json': printPatch(CUE_SHOW) }).run(
      ...'render show.json -o - --bits 32 --rate 48000 --duration 2 --keep-latency'.split(' '),
    );
    expect(errorDb(readWav(bytes, () => {}).channels[0], left)).toBe(-Infinity);
  });

  test('changes a model in a render', async () => {
    const only = (values, set = {}) => {
      const patch = { ...CUE_SHOW, presets: [{ name: 'One', values }] };
      return render(patch, { ...options, set: { 'cues.list': '', ...set } });
    };
    const [cued, flute, trumpet] = await Promise.all([
      only({ model: 'flute' }),
      only({}, { model: 'flute' }),
      only({}),
    ]);
    const level = ({ left }) => rms(left.subarray(RATE));
    expect(level(cued) / level(flute)).toBeCloseTo(1, 2);
    expect(errorDb(cued.left.subarray(RATE), trumpet.left.subarray(RATE))).toBeGreaterThan(-10);
  });

  test('that names a missing file says so, and plays on with what it had', async () => {
    const warnings = [];
    const patch = { ...CUE_SHOW, presets: [{ name: 'Lost', values: { input: 'lost.wav' } }] };
    const { left } = await render(patch, {
      ...options,
      set: { 'cues.list': '' },
      onWarning: (w) => warnings.push(w),
    });
    expect(warnings).toEqual([expect.stringMatching(/^node "player": A cue cannot change it\. .*lost\.wav/)]);
    expect(errorDb(left, (await render({ ...patch, presets: [] }, options)).left)).toBe(-Infinity);
  });

  test('is not undone by an edit that crosses it in the post, and the patch follows it', async () => {
    const { session, engine, deliver } = await live(CUE_SHOW);
    play(engine, 40);
    session.load(
      addNode(
        editAt(CUE_SHOW, ['box'], (box) => setControl(box, 'tone.amplitude', 0.1)),
        { id: 'new', type: 'noise~' },
      ),
    );
    await deliver();
    const tone = ({ nodes }) => nodes.find(({ id }) => id === 'box/tone').params;
    for (const graph of [engine.currentGraph(), session.graph, compile(session.patch, library).graph])
      expect(tone(graph)).toMatchObject({ frequency: 150, amplitude: 0.1 });
  });

  test('does not keep a failed job from running again', async () => {
    const host = hostWith();
    let fails = true;
    const run = (...job) => (fails ? Promise.reject(new Error('Not now.')) : host.run(...job));
    const session = new Session(library, { ...host, run }, { seed: 1 });
    session.load(CUE_SHOW);
    expect(await session.ready()).toMatchObject({ faults: [{ node: 'model' }], warnings: [] });
    fails = false;
    session.retry('model');
    expect(await session.ready()).toEqual({ faults: [], warnings: [] });
  });

  test('can change the count of voices, which the session compiles', async () => {
    const patch = {
      ...addNode(NESTED, { id: 'cues', type: 'cues' }),
      controls: [{ name: 'size', targets: ['choir.voices'] }],
      presets: [{ name: 'More', values: { size: 5 } }],
    };
    const { session, engine, deliver } = await live(patch);
    session.stepCues('cues', 'next');
    for (const _ of [1, 2]) await deliver();
    expect(engine.currentGraph().nodes.filter(({ id }) => id.startsWith('choir/inner/tone'))).toHaveLength(5);
  });
});

test('the next engine starts where the cues and the transport were left', async () => {
  const session = new Session(library, hostWith(), { seed: 1 });
  session.load(CUE_SHOW);
  session.stepCues('cues', 3);
  session.setTransport({ tempo: 90, seek: 2 });
  const starts = [1, 2].map(() => {
    const engine = new Engine(library, { sampleRate: RATE });
    obey(
      engine,
      session.connect(() => {}),
    );
    return [engine.cues.places.get('cues'), engine.transport.tempo, engine.transport.position];
  });
  expect(starts).toEqual([
    [3, 90, 2 * RATE],
    [3, 90, 0],
  ]);
});
