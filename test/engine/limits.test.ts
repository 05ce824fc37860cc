import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { triggers } from '../../src/engine/authoring.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { HEAVY_NODE, MAX_JUNCTIONS, MAX_NESTING, MAX_NODES, MAX_VOICES } from '../../src/patch/limits.ts';
import { parsePatch, printPatch } from '../../src/patch/text.ts';
import { libraryWith } from '../support/patches.ts';
import { nested, running } from './rig.ts';

const refusal = (patch) =>
  compile(patch, library)
    .faults.map(({ message }) => message)
    .join();
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const wrapped = (depth, wrap, core = nested({})) =>
  depth === 0 ? core : wrap(wrapped(depth - 1, wrap, core));

test('nodes', () => {
  const flat = (count) => nested(Object.fromEntries(times(count, (i) => [`n${i}`, 'gain~'])));
  expect(refusal(flat(MAX_NODES))).toBe('');
  expect(refusal(flat(MAX_NODES + 1))).toContain(`${MAX_NODES} nodes`);
});

test('heavy nodes', () => {
  const flat = (count) => nested(Object.fromEntries(times(count, (i) => [`n${i}`, 'analyzer~'])));
  expect(refusal(flat(MAX_NODES / HEAVY_NODE))).toBe('');
  expect(refusal(flat(MAX_NODES / HEAVY_NODE + 1))).toContain(`as ${HEAVY_NODE}`);
});

test('voices, and voices of voices', () => {
  expect(refusal(nested({ box: ['poly', { voices: MAX_VOICES + 1 }] }))).toContain(`to ${MAX_VOICES}`);
  expect(refusal(wrapped(12, (inner) => nested({ box: ['poly', { voices: MAX_VOICES }, inner] })))).toContain(
    `${MAX_NODES} nodes`,
  );
});

test('nesting', () => {
  const deep = (depth) =>
    parsePatch(printPatch(wrapped(depth, (inner) => nested({ box: ['subpatch', {}, inner] }))));
  expect(refusal(deep(MAX_NESTING))).toBe('');
  expect(refusal(deep(MAX_NESTING + 1))).toContain(`${MAX_NESTING} deep`);
});

test('a subpatch that holds itself', () => {
  const patch = nested({ box: 'subpatch' }, [], { round: 'box.round' });
  patch.nodes[0].patch = patch;
  expect(refusal(patch)).toContain('may not hold itself');
});

function chain(length, inner, ports) {
  const boxes = Object.fromEntries(times(length, (i) => [`n${i}`, ['subpatch', {}, inner]]));
  const links = times(length, (i) => ports.map((port) => `${i ? `n${i - 1}` : 'tone'}.out n${i}.${port}`));
  return nested({ ...boxes, tone: 'osc~', out: 'output~' }, [...links.flat(), `n${length - 1}.out out.in`]);
}

test('ways that double at every subpatch', () => {
  const both = nested({ a: 'inlet', b: 'inlet', out: 'outlet' }, ['a.out out.in', 'b.out out.in']);
  expect(refusal(chain(60, both, ['a', 'b']))).toContain('cables, counting every way');
});

test('ports in a row', () => {
  const through = nested({ in: 'inlet', out: 'outlet' }, ['in.out out.in']);
  expect(refusal(chain(MAX_JUNCTIONS / 2, through, ['in']))).toBe('');
  expect(refusal(chain(1200, through, ['in']))).toContain(`${MAX_JUNCTIONS} ports`);
});

test('events that breed in a loop', () => {
  const breeder = {
    name: 'breeder',
    inlets: { in: triggers('') },
    outlets: { out: triggers('') },
    create: ({ inlets, outlets, clock }) => ({
      process: () => times(2 * inlets.in.count + 1, () => outlets.out.push(clock.now)),
    }),
  };
  const rig = running(nested({ loop: 'breeder' }, ['loop.out loop.in']), libraryWith(breeder));
  rig.play(20);
  expect(rig.engine.faults()[0].message).toContain('events in one block');
});
