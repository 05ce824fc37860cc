import fc from 'fast-check';
import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { arrange } from '../../src/editor/canvas/layout/arrange.ts';
import { boxesOf } from '../../src/editor/canvas/layout/box.ts';
import { insertAndMakeRoom, unfoldAndMakeRoom } from '../../src/editor/canvas/layout/make-room.ts';
import { cableBetween } from '../../src/editor/canvas/layout/ports.ts';
import { plug, portsFit, retype } from '../../src/editor/canvas/rules.ts';
import { Workspace } from '../../src/editor/state/workspace.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { fold } from '../../src/engine/compile/folding/fold.ts';
import { addNode, disconnect, freeId, removeNodes, setParam, updateNode } from '../../src/patch/edits.ts';
import { fragmentOf, paste } from '../../src/patch/fragments.ts';
import { shiftNodes } from '../../src/patch/positions.ts';
import { editWithin, renamePort } from '../../src/patch/subpatches.ts';
import { parsePatch, printPatch } from '../../src/patch/text.ts';
import { UserError } from '../../src/patch/user-error.ts';
import { patchOf } from '../support/patches.ts';

const TYPES = [
  'osc~',
  'gain~',
  'slider',
  'analyzer~',
  'sinusoids~',
  'scope~',
  'comment',
  'subpatch',
  'outlet',
];

const FIRST = {
  ...patchOf({ tone: 'osc~', amp: 'gain~', out: 'output~' }, ['tone.out amp.in', 'amp.out out.in']),
  controls: [{ name: 'pitch', targets: ['tone.frequency'] }],
};

const pick = (items, n) => items[n % items.length];
const ids = (patch) => patch.nodes.map(({ id }) => id);
const some = (patch, bits) => new Set(ids(patch).filter((_, i) => (bits >> i) & 1));
const blank = (n) => ({
  type: pick(TYPES, n),
  x: n % 900,
  y: n % 700,
  patch: library.get(pick(TYPES, n)).starter,
});

/** Each takes a patch with a node in it, and two numbers to choose by. */
const EDITS = {
  add: (patch, a) => addNode(patch, { id: freeId(pick(TYPES, a), ids(patch)), ...blank(a) }),
  remove: (patch, a) => removeNodes(patch, [pick(ids(patch), a)]),
  move: (patch, a, b) => shiftNodes(patch, some(patch, a), { x: b % 100, y: -(b % 70) }),
  duplicate: (patch, a) => paste(patch, fragmentOf(patch, some(patch, a))),
  bypass: (patch, a) => updateNode(patch, pick(ids(patch), a), (node) => ({ ...node, bypass: !node.bypass })),
  retype: (patch, a, b) => retype(patch, { id: pick(ids(patch), a), ...blank(b) }, library),
  arrange: (patch) => arrange(patch, library),
  fold: (patch, a) => fold(patch, some(patch, a), library),
  unfold: (patch, a) => unfoldAndMakeRoom(patch, pick(ids(patch), a), library),
  unplug: (patch, a) => (patch.cables.length ? disconnect(patch, pick(patch.cables, a)) : patch),
  tune: (patch, a) =>
    patch.nodes[0].type === 'osc~' ? setParam(patch, `${patch.nodes[0].id}.frequency`, a % 999) : patch,
  insert(patch, a) {
    const id = freeId('gain', ids(patch));
    const added = addNode(patch, { id, type: 'gain~', x: 0, y: 0 });
    return patch.cables.length ? insertAndMakeRoom(added, pick(patch.cables, a), id, library) : added;
  },
  wire(patch, a, b) {
    const ports = boxesOf(patch, library).flatMap((box) => [...box.ports.input, ...box.ports.output]);
    const from = pick(ports, a);
    const to = pick(
      ports.filter((port) => portsFit(patch, from, port, library)),
      b,
    );
    return to ? plug(patch, cableBetween(from, to), library) : patch;
  },
};

function act(workspace, [name, a, b]) {
  const { visible, path } = workspace;
  const inner = pick(
    visible.nodes.filter((node) => node.patch),
    a,
  );
  if (name === 'undo') return workspace.undo();
  if (name === 'redo') return workspace.redo();
  if (name === 'walk') return workspace.goTo(inner ? [...path, inner.id] : []);
  const edit = EDITS[visible.nodes.length > 0 ? name : 'add'];
  try {
    workspace.editWhole((patch) => editWithin(patch, path, (shown) => edit(shown, a, b)));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
}

test('any run of edits, undone, gives the first patch, and every patch on the way saves and loads unchanged', () => {
  const names = fc.constantFrom(...Object.keys(EDITS), 'wire', 'fold', 'undo', 'redo', 'walk', 'walk');
  const choice = fc.noBias(fc.nat(99_999));
  const steps = fc.array(fc.tuple(names, choice, choice), { minLength: 10, maxLength: 40 });
  fc.assert(
    fc.property(steps, (run) => {
      const workspace = new Workspace();
      workspace.open(structuredClone(FIRST));
      for (const step of run) {
        act(workspace, step);
        const text = printPatch(workspace.patch);
        expect(parsePatch(text)).toEqual(workspace.patch);
        expect(printPatch(parsePatch(text))).toBe(text);
      }
      while (workspace.canRedo) workspace.redo();
      const last = printPatch(workspace.patch);
      while (workspace.canUndo) workspace.undo();
      expect(workspace.patch).toEqual(FIRST);
      while (workspace.canRedo) workspace.redo();
      expect(printPatch(workspace.patch)).toBe(last);
    }),
    { seed: 3, numRuns: 60 },
  );
});

const FOLDED = fold(FIRST, ['tone'], library);

test('what a subpatch loses, its box loses with its cables and controls', () => {
  const edited = editWithin(FOLDED, ['subpatch'], (inner) => removeNodes(inner, ['out', 'tone']));
  expect(edited.cables).toEqual([{ from: 'amp.out', to: 'out.in' }]);
  expect(edited.controls).toEqual([]);
  expect(compile(edited, library).faults).toEqual([]);
});

test('a renamed port keeps its cables, and a bad name is refused', () => {
  const renamed = renamePort(FOLDED, 'subpatch', 'out', 'dry');
  expect(renamed.cables).toContainEqual({ from: 'subpatch.dry', to: 'amp.in' });
  expect(compile(renamed, library).graph.cables).toEqual(compile(FOLDED, library).graph.cables);
  for (const name of ['tone', 'pitch', '2 x', '']) {
    expect(() => renamePort(FOLDED, 'subpatch', 'out', name)).toThrow(UserError);
  }
});

test('a cue is no step of undo, and neither undo nor redo takes it back', () => {
  const workspace = new Workspace();
  workspace.open(patchOf({ tone: 'osc~' }));
  for (const frequency of [200, 300]) workspace.edit((patch) => setParam(patch, 'tone.frequency', frequency));
  workspace.undo();
  workspace.follow(workspace.opened, (patch) => setParam(patch, 'tone.amplitude', 0.5));
  const after = (move) => {
    workspace[move]();
    return workspace.patch.nodes[0].params;
  };
  expect(['undo', 'redo', 'redo'].map(after)).toEqual(
    [undefined, 200, 300].map((frequency) => ({ frequency, amplitude: 0.5 })),
  );
});
