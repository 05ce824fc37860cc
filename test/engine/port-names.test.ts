import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { addControl, controlAt, releaseControl } from '../../src/editor/perform/controls.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { fold } from '../../src/engine/compile/folding/fold.ts';
import { unfold } from '../../src/engine/compile/folding/unfold.ts';
import { shapeOf, socketNames, socketOf } from '../../src/engine/compile/wiring.ts';
import { reservedNames, setControl, subpatchAt } from '../../src/patch/edits.ts';
import { paste } from '../../src/patch/fragments.ts';
import { cableId, findNode } from '../../src/patch/patch.ts';
import { editWithin, renamePort } from '../../src/patch/subpatches.ts';
import { parsePatch, printPatch } from '../../src/patch/text.ts';
import { nested } from './rig.ts';

const cablesOf = ({ cables }) => cables.map(cableId).sort();
/** The cables that the engine plays, whatever subpatches they pass. */
const played = (patch) =>
  cablesOf(compile(patch, library).graph)
    .map((id) => id.replace(/\w+\//g, ''))
    .sort();
const pin = (patch, path, address) => editWithin(patch, path, (inner) => addControl(inner, address));
const paramsOf = (patch, id) => compile(patch, library).graph.nodes.find((node) => node.id === id)?.params;

const PAIR = nested({ knob: 'slider', a: 'osc~', b: 'osc~' }, ['knob.out a.frequency']);

test('a pinned parameter does not take the name of a port', () => {
  const pinned = pin(fold(PAIR, ['a', 'b'], library), ['subpatch'], 'b.frequency');
  expect(socketNames(shapeOf(findNode(pinned, 'subpatch'), library))).toEqual(['frequency', 'frequency2']);
  expect(compile(pinned, library).faults).toEqual([]);
  expect(unfold(pinned, 'subpatch').cables).toEqual(PAIR.cables);
});

test('a pasted port does not take the name of a control', () => {
  const patch = nested({ tone: 'osc~' }, [], { pitch: 'tone.frequency' });
  expect(paste(patch, nested({ pitch: 'inlet' })).nodes[1].id).toBe('pitch2');
});

describe('in a poly', () => {
  const POLY = nested({ synth: ['poly', undefined, nested({ play: 'tracks-player', in: 'inlet' })] });

  test('the reserved names are its own parameters', () => {
    for (const type of ['poly', 'subpatch'])
      expect(reservedNames(type)).toEqual(Object.keys(library.get(type).params));
  });

  test('a pinned `voices` is a parameter beside the count of voices', () => {
    const set = setControl(
      setControl(pin(POLY, ['synth'], 'play.voices'), 'synth.voices', 2),
      'synth.voices2',
      5,
    );
    expect(['', '#2', '#3'].map((copy) => paramsOf(set, `synth/play${copy}`)?.voices)).toEqual([
      5,
      5,
      undefined,
    ]);
  });

  test('a port cannot be renamed to `voices`', () => {
    expect(() => renamePort(POLY, 'synth', 'in', 'voices')).toThrow('already has something called "voices"');
  });
});

describe('a stored clash', () => {
  const reopened = (patch) => parsePatch(printPatch(patch));
  const inner = nested(
    { a: 'osc~', b: 'osc~', frequency: ['inlet', { carries: 'number' }] },
    ['frequency.out a.frequency'],
    {
      frequency: 'b.frequency',
    },
  );
  const CLASH = nested(
    {
      knob: 'slider',
      box: [
        'subpatch',
        { frequency: 300 },
        { ...inner, presets: [{ name: 'A', values: { frequency: 200 } }] },
      ],
    },
    ['knob.out box.frequency'],
    { pitch: 'box.frequency' },
  );

  test('of an inlet and a control opens whole, at any depth', () => {
    const { patch } = reopened(nested({ outer: ['subpatch', undefined, CLASH] })).nodes[0];
    expect(compile(patch, library).faults).toEqual([]);
    expect(played(patch)).toEqual(['knob.out → a.frequency']);
    expect(paramsOf(patch, 'box/b').frequency).toBe(300);
    expect(paramsOf(setControl(patch, 'pitch', 500), 'box/b').frequency).toBe(500);
    expect(subpatchAt(patch, ['box']).presets).toEqual([{ name: 'A', values: { frequency2: 200 } }]);
  });

  test('adds no cable, even in a patch that was never read from a file', () => {
    expect(played(CLASH)).toEqual(['knob.out → a.frequency']);
    expect(cablesOf(unfold(CLASH, 'box'))).toEqual(['knob.out → a.frequency']);
  });

  test('with the voices of a poly leaves the count to the poly, and the cable to the inlet', () => {
    const held = nested(
      { a: 'tracks-player', b: ['tracks-player', { voices: 3 }], voices: ['inlet', { carries: 'number' }] },
      ['voices.out a.voices'],
      { voices: 'b.voices' },
    );
    const stored = nested(
      { knob: 'slider', synth: ['poly', { voices: 1 }, held] },
      ['knob.out synth.voices'],
      {
        count: 'synth.voices',
      },
    );
    const patch = reopened(stored);
    expect(compile(patch, library).faults).toEqual([]);
    expect(played(patch)).toEqual(['knob.out → a.voices']);
    expect(paramsOf(setControl(patch, 'count', 2), 'synth/b#2').voices).toBe(3);
    expect(paramsOf(setControl(patch, 'synth.voices2', 6), 'synth/b').voices).toBe(6);
  });

  test('of an outlet and a control is left as it is, and each keeps its own cables', () => {
    const held = nested({ tone: 'osc~', level: 'outlet' }, ['tone.out level.in'], {
      level: 'tone.amplitude',
    });
    const patch = nested({ knob: 'slider', box: ['subpatch', undefined, held], out: 'output~' }, [
      'knob.out box.level',
      'box.level out.in',
    ]);
    expect(reopened(patch)).toEqual(patch);
    expect(played(renamePort(patch, 'box', 'level', 'sound'))).toEqual(played(patch));
    const released = editWithin(patch, ['box'], (within) => releaseControl(within, 'tone.amplitude'));
    expect(cablesOf(released)).toEqual(['box.level → out.in']);
  });
});

test('folding, pinning and unfolding at any depth invent no cable and lose none', () => {
  // Their ports and parameters share many names.
  const types = [
    'osc~',
    'osc~',
    'from-notes',
    'to-features',
    'from-features',
    'tracks-player',
    'voice',
    'model',
    'cwm-predict',
    'cwm-predict',
  ];
  const { nodes } = nested(Object.fromEntries(types.map((type, i) => [`n${i}`, type])));
  const possible = nodes.flatMap((source) =>
    Object.entries(library.get(source.type).outlets).flatMap(([outlet, { carries }]) =>
      nodes.flatMap(({ id, type }) =>
        socketNames(library.get(type))
          .filter((name) => socketOf(library.get(type), name).takes.includes(carries))
          .map((name) => ({ from: `${source.id}.${outlet}`, to: `${id}.${name}` })),
      ),
    ),
  );
  const pathsIn = (patch) => [
    [],
    ...patch.nodes.flatMap(({ id, patch: held }) => (held ? pathsIn(held).map((path) => [id, ...path]) : [])),
  ];
  const pick = (items, n) => items[n % items.length];
  const EDITS = {
    fold: (patch, n) =>
      fold(
        patch,
        patch.nodes.filter((_, i) => (n >> i) & 1).map(({ id }) => id),
        library,
      ),
    unfold: (patch, n) =>
      unfold(
        patch,
        pick(
          patch.nodes.filter((node) => node.patch),
          n,
        )?.id,
      ),
    pin(patch, n) {
      const free = patch.nodes
        .filter(({ type }) => type !== 'inlet' && type !== 'outlet')
        .flatMap((node) => Object.keys(shapeOf(node, library).params).map((name) => `${node.id}.${name}`))
        .filter((address) => !controlAt(patch, address));
      return free.length > 0 ? addControl(patch, pick(free, n)) : patch;
    },
  };
  const step = fc.tuple(
    fc.constantFrom('fold', 'fold', 'pin', 'pin', 'pin', 'unfold'),
    fc.nat(),
    fc.noBias(fc.nat()),
  );
  const wiring = fc.uniqueArray(fc.constantFrom(...possible), {
    selector: ({ to }) => to,
    minLength: 6,
    maxLength: 20,
  });
  fc.assert(
    fc.property(wiring, fc.array(step, { minLength: 6, maxLength: 16 }), (cables, steps) => {
      let patch = { nodes, cables };
      for (const [edit, place, n] of steps) {
        patch = editWithin(patch, pick(pathsIn(patch), place), (inner) => EDITS[edit](inner, n));
        expect(played(patch)).toEqual(cablesOf({ cables }));
        expect(compile(patch, library).faults).toEqual([]);
      }
      while (patch.nodes.some((node) => node.patch)) patch = EDITS.unfold(patch, 0);
      expect(cablesOf(patch)).toEqual(cablesOf({ cables }));
    }),
    { seed: 7, numRuns: 200 },
  );
});
