import fc from 'fast-check';
import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { AssetResolver } from '../../src/engine/assets/asset-resolver.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { fold } from '../../src/engine/compile/folding/fold.ts';
import { unfold } from '../../src/engine/compile/folding/unfold.ts';
import { Engine } from '../../src/engine/runtime/engine.ts';
import { setControl } from '../../src/patch/edits.ts';
import { cableId } from '../../src/patch/patch.ts';
import { parsePatch, printPatch } from '../../src/patch/text.ts';
import { hostWith, play } from '../support/patches.ts';
import { errorDb, sine } from '../support/signals.ts';
import { nested, RATE, running } from './rig.ts';

/** It has state, chance, a fan in and out, a loop, and controls that span several nodes. */
const PATCH = nested(
  {
    knob: ['slider', { value: 330, max: 1000 }],
    tone: 'osc~',
    wobble: ['osc~', { frequency: 7, amplitude: 1 }],
    hiss: 'noise~',
    a: ['gain~', { gain: -6 }],
    b: ['gain~', { gain: -6 }],
    out: 'output~',
  },
  [
    'knob.out tone.frequency',
    'wobble.out tone.frequency',
    'wobble.out a.gain',
    'tone.out a.in',
    'hiss.out b.in',
    'a.out b.in',
    'b.out a.in',
    'a.out out.in',
    'tone.out out.left',
  ],
  { gain: ['a.gain', 'b.gain'], pitch: 'knob.value' },
);
const ids = PATCH.nodes.map(({ id }) => id);
const someNodes = fc.subarray(ids, { minLength: 1 });
const sound = (patch) => running(patch).play(12);

test('folding keeps the sound and the controls, and the file loads', () => {
  const louder = (patch) => setControl(setControl(patch, 'gain', -9), 'pitch', 500);
  const wanted = [sound(PATCH), sound(louder(PATCH))];
  fc.assert(
    fc.property(someNodes, someNodes, (first, second) => {
      const folded = fold(fold(PATCH, first, library), [...second, 'subpatch'], library);
      expect(compile(folded, library).faults).toEqual([]);
      expect(parsePatch(printPatch(folded))).toEqual(folded);
      expect([sound(folded), sound(louder(folded))]).toEqual(wanted);
    }),
    { seed: 1, numRuns: 15 },
  );
});

test('unfolding undoes folding', () => {
  const essence = ({ nodes, cables, controls }) => [
    new Set(nodes),
    cables.map(cableId).sort(),
    controls.map(({ name, targets }) => [name, new Set(targets)]),
  ];
  const spread = { ...PATCH, nodes: PATCH.nodes.map((node, i) => ({ ...node, x: 90 * i, y: 5 - 7 * i })) };
  fc.assert(
    fc.property(someNodes, (chosen) => {
      expect(essence(unfold(fold(spread, chosen, library), 'subpatch'))).toEqual(essence(spread));
    }),
    { seed: 1 },
  );
});

test('folding and unfolding while it plays changes no sample', () => {
  const wanted = running(PATCH).play(24);
  fc.assert(
    fc.property(someNodes, (chosen) => {
      const folded = fold(PATCH, chosen, library);
      const rig = running(PATCH);
      for (const patch of [PATCH, folded, unfold(folded, 'subpatch')]) rig.load(patch).play(8);
      expect(rig.heard()).toEqual(wanted);
    }),
    { seed: 1, numRuns: 10 },
  );
});

test('a node whose id is taken is renamed, and plays on', () => {
  const inner = nested({ tone: ['osc~', { frequency: 100 }], out: 'outlet' }, ['tone.out out.in'], {
    pitch: 'tone.frequency',
  });
  const patch = nested({ tone: 'osc~', box: ['subpatch', { pitch: 150 }, inner], out: 'output~' }, [
    'tone.out out.in',
    'box.out out.in',
  ]);
  const flat = unfold(patch, 'box');
  expect(flat.controls).toEqual([{ name: 'pitch', targets: ['tone2.frequency'] }]);
  const rig = running(patch);
  rig.play(5);
  rig.load(flat).play(15);
  expect(errorDb(rig.heard(), running(patch).play(20))).toBeLessThan(-120);
});

test('a recording plays on through a fold', async () => {
  const samples = sine(100, 0.1, RATE);
  const host = hostWith({ take: { kind: 'sound', sampleRate: RATE, channels: [samples] } });
  const resolver = new AssetResolver(library, host, 1);
  const engine = new Engine(library, { sampleRate: RATE });
  const patch = nested({ play: ['player~', { sound: 'take' }], out: 'output~' }, ['play.out out.in']);
  const { graph } = compile(patch, library);
  await resolver.resolve(graph);
  engine.load(graph, resolver.assets());
  play(engine, 3);
  const folded = compile(fold(patch, ['play'], library), library).graph;
  void resolver.resolve(folded);
  engine.load(folded, resolver.assets());
  expect(play(engine, 3)).toEqual(samples.slice(384, 768));
});

test('what cannot be unfolded is refused', () => {
  expect(() => unfold(nested({ box: 'poly' }), 'box')).toThrow('Only a subpatch');
});
