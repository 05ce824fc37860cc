import fc from 'fast-check';
import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { EMPTY_GRAPH } from '../../src/engine/compile/graph.ts';
import { changesBetween, withChanges } from '../../src/engine/compile/graph-changes.ts';
import { Engine } from '../../src/engine/runtime/engine.ts';
import { libraryWith, patchOf, play } from '../support/patches.ts';
import { RATE } from './rig.ts';

const NODES = {
  tone: (step) => ['osc~', { frequency: 200 + 50 * step }],
  wobble: (step) => ['lfo', { rate: 5 + step, low: 0.2, high: 0.6 }],
  first: (step) => ['math~', { operation: 'multiply', by: 0.5 + 0.1 * step }],
  second: (step) => ['gain~', { gain: -step }],
  echo: () => 'delay~',
  out: () => 'output~',
};
const CABLES = [
  'tone.out first.in',
  'first.out second.in',
  'second.out out.in',
  'wobble.out first.by',
  'second.out echo.in',
  'echo.out first.in',
];

const graphOf = (steps, cables, nodes = library) =>
  compile(
    patchOf(Object.fromEntries(Object.entries(NODES).map(([id, at], i) => [id, at(steps[i])])), cables),
    nodes,
  ).graph;

test('edits sent as their changes sound the same as whole graphs', () => {
  const steps = fc.array(fc.nat(1), { minLength: 4, maxLength: 4 });
  const edit = fc.tuple(steps, fc.subarray(CABLES, { minLength: 4 }), fc.nat(14));
  const property = fc.property(fc.array(edit, { minLength: 2, maxLength: 8 }), (edits) => {
    const [whole, changed] = [1, 2].map(() => new Engine(library, { sampleRate: RATE }));
    let [sent, held] = [EMPTY_GRAPH, EMPTY_GRAPH];
    for (const [settings, cables, blocks] of edits) {
      const graph = graphOf(settings, cables);
      held = withChanges(held, structuredClone(changesBetween(sent, graph)));
      sent = graph;
      expect(held).toEqual(graph);
      whole.load(graph);
      changed.load(held);
      expect(play(changed, blocks)).toEqual(play(whole, blocks));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a changed number is all that is sent, and a row of factors elsewhere goes on as one call', () => {
  let visits = 0;
  const gain = library.get('gain~');
  const create = (context) => {
    const processor = gain.create(context);
    return { ...processor, process: () => processor.process(visits++) };
  };
  const nodes = libraryWith({ ...gain, create });
  const [before, after] = [0, 1].map((step) => graphOf([step, 0, 0, 0], CABLES.slice(0, 3), nodes));
  const changes = changesBetween(before, after);
  expect([...changes.nodes, ...changes.cables].filter((item) => typeof item !== 'number')).toEqual([
    [after.nodes.length - 2, { frequency: 250 }],
  ]);
  const engine = new Engine(nodes, { sampleRate: RATE });
  engine.load(before);
  play(engine, 10);
  visits = 0;
  engine.load(withChanges(before, changes));
  play(engine, 50);
  expect(visits).toBe(1);
});

test('a node that is otherwise untouched takes up another sound, and loses it', () => {
  const { graph } = compile(patchOf({ player: 'player~', out: 'output~' }, ['player.out out.in']), library);
  const engine = new Engine(library, { sampleRate: RATE });
  for (const level of [0.25, 0.5, 0]) {
    const sound = monoSound(new Float32Array(RATE).fill(level), RATE);
    engine.load(graph, new Map(level ? [['player.sound', [sound]]] : []));
    expect(play(engine, 40).at(-1)).toBeCloseTo(level, 4);
  }
});
