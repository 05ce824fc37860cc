import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { portsOf } from '../../src/editor/canvas/layout/ports.ts';
import { byTopic, matches } from '../../src/editor/gallery/topics.ts';
import { Workspace } from '../../src/editor/state/workspace.ts';
import { contentsOf, helpPatchOf } from '../../src/engine/nodes/reference.ts';
import { openPatch, shippedPatchNames } from '../../src/node/patch-files.ts';
import { setParam } from '../../src/patch/edits.ts';
import { referencePages } from '../../src/tooling/reference.ts';
import { patchOf } from '../support/patches.ts';

const EXHIBITS = shippedPatchNames().map((name) => ({ name, patch: openPatch(name).patch }));

const typesIn = ({ nodes }) => nodes.flatMap(({ type, patch }) => [type, ...(patch ? typesIn(patch) : [])]);

test('every node has a help patch of its own that holds it, and there are no others', () => {
  const help = EXHIBITS.filter(({ name }) => name.startsWith('help/'));
  const types = [...library.keys()];
  expect(help.map(({ name }) => name)).toEqual(types.map((type) => helpPatchOf(type, library)).sort());
  for (const type of types) {
    const { patch } = help.find(({ name }) => name === helpPatchOf(type, library));
    expect(patch.title).toBe(type);
    expect(typesIn(patch), type).toContain(type);
  }
});

test('the reference in the docs is current (`npm run reference` renews it)', () => {
  const paths = ['nodes.md', ...readdirSync('docs/nodes').map((file) => `nodes/${file}`)];
  const read = (path) => readFileSync(`docs/${path}`, 'utf8').replaceAll('\r\n', '\n');
  expect(new Map(paths.map((path) => [path, read(path)]))).toEqual(referencePages());
});

describe('tooltips', () => {
  const each = (part) =>
    [...library.values()].flatMap((node) =>
      Object.entries(node[part]).map(([name, spec]) => ({ ...spec, address: `${node.name} ${name}` })),
    );

  test('every port says what it is for, and gives its unit or those of its cable', () => {
    for (const node of library.values()) {
      for (const side of ['input', 'output']) {
        for (const port of portsOf({ id: node.name, type: node.name }, node, side, [])) {
          const spec = (side === 'input' ? { ...node.params, ...node.inlets } : node.outlets)[port.name];
          expect(port.about, port.address).toMatch(/^\S.*\.$/);
          if (port.kind === 'number') expect(port.carries, port.address).toContain(spec.unit || 'number');
          else if (port.kind !== 'asset') expect(contentsOf(port.type), port.address).toBeDefined();
        }
      }
    }
  });

  test('a parameter with no unit is a count, a share, or any number at all', () => {
    const isPure = ({ integer, min, max }) => integer || (min >= -3 && max <= 3) || max >= 1e6;
    const lacking = each('params').filter(
      (spec) => (spec.kind === 'number' || spec.kind === 'list') && !spec.unit && !isPure(spec),
    );
    expect(lacking.map(({ address }) => address)).toEqual([
      'packet-loss burst', // frames, on average
      'filter~ resonance', // Q
      'sequencer steps', // degrees of a scale
      'scope~ range', // amplitude
    ]);
  });

  test('a number that is named after a quantity has its unit', () => {
    const QUANTITY =
      / (frequency|cutoff|pitch|loudness|brightness|gain\w?|time|tempo|attack|decay|release|rate)$/;
    const numbers = ['inlets', 'outlets', 'params']
      .flatMap(each)
      .filter(({ kind, family, address }) => (kind ?? family) === 'number' && QUANTITY.test(address));
    expect(numbers.length).toBeGreaterThan(50);
    expect(numbers.filter(({ unit }) => !unit).map(({ address }) => address)).toEqual([]);
  });
});

test('a visit to help patches leaves the patch, its history and the place in it as they were', () => {
  const workspace = new Workspace();
  const tuned = (frequency) => (patch) => setParam(patch, 'tone.frequency', frequency);
  const first = patchOf({ tone: 'osc~' });
  workspace.open(first);
  workspace.edit(tuned(100));
  workspace.edit(tuned(200));
  workspace.undo();
  workspace.select(['tone']);
  const { patch, opened, selection } = workspace;

  for (const type of ['osc~', 'gain~']) {
    workspace.visit(patchOf({ tone: 'osc~' }), type);
    expect(workspace).toMatchObject({ topic: type, canUndo: false, canRedo: false });
    expect(workspace.opened).not.toBe(opened);
    workspace.edit(tuned(999));
  }
  workspace.comeBack();
  expect(workspace).toMatchObject({ patch, opened, selection, topic: undefined, home: undefined });
  workspace.redo();
  expect(workspace.patch.nodes[0].params.frequency).toBe(200);
  workspace.undo();
  workspace.undo();
  expect(workspace.patch).toBe(first);
});

test('the gallery has every shipped patch once, under a topic that it describes, with the course first', () => {
  const topics = byTopic(EXHIBITS);
  const names = topics.flatMap(({ exhibits }) => exhibits.map(({ name }) => name));
  expect(names.toSorted()).toEqual(shippedPatchNames());
  expect(topics.filter(({ about }) => !about).map(({ folder }) => folder)).toEqual([]);
  const mixed = ['help/a', 'lessons/02-b', 'thesis/morph', 'lessons/01-a', 'thesis/cross-synthesis'];
  expect(
    byTopic(mixed.map((name) => ({ name }))).flatMap(({ exhibits }) => exhibits.map(({ name }) => name)),
  ).toEqual(['lessons/01-a', 'lessons/02-b', 'thesis/cross-synthesis', 'thesis/morph', 'help/a']);
  const found = EXHIBITS.filter((exhibit) => matches(exhibit, 'Orchestra reverb~'));
  expect(found.map(({ name }) => name)).toContain('lansky/section');
  expect(found.map(({ name }) => name)).not.toContain('help/reverb');
});
