import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { libraryWith, patchOf } from '../support/patches.ts';
import { running } from './rig.ts';

/** The same node, which the engine must visit in every block. */
function unbatched(type) {
  const node = library.get(type);
  return { ...node, create: (context) => ({ process: node.create(context).process }) };
}

const slowly = libraryWith(unbatched('math~'), unbatched('gain~'));
const firstDifference = (a, b) => a.findIndex((sample, i) => sample !== b[i]);

test('a row of factors and offsets sounds the same in one call as node by node, while cabled numbers jump', () => {
  const patch = patchOf(
    {
      tone: 'osc~',
      steps: ['lfo', { shape: 'square', rate: 12, low: -0.5, high: 0.75 }],
      first: ['math~', { operation: 'multiply' }],
      second: 'gain~',
      third: ['math~', { operation: 'add', by: 0.01 }],
      out: 'output~',
    },
    ['tone.out first.in', 'first.out second.in', 'second.out third.in', 'third.out out.in'].concat(
      ['first.by', 'second.gain'].map((param) => `steps.out ${param}`),
    ),
  );
  const [fast, slow] = [running(patch).play(80), running(patch, slowly).play(80)];
  expect(firstDifference(fast, slow)).toBe(-1);
});

const IDS = Array.from({ length: 40 }, (_, i) => `n${i}`);

/** A row longer than one call takes, with more cables if they are given. */
const rowWith = (...cables) =>
  patchOf(
    {
      tone: 'osc~',
      ...Object.fromEntries(IDS.map((id) => [id, ['math~', { operation: 'multiply', by: 0.97 }]])),
      out: 'output~',
    },
    [...IDS, 'out'].map((id, i) => `${IDS[i - 1] ?? 'tone'}.out ${id}.in`).concat(cables),
  );

test.each([
  ['a second cable leaves it', (rig) => rig.load(rowWith('n7.out out.in'))],
  ['a cable leads back from it', (rig) => rig.load(rowWith('n7.out n2.in'))],
  ['it is soloed', (rig) => rig.engine.solo('n7.out')],
])('the middle of a row holds its samples once %s', (_, change) => {
  const [fast, slow] = [library, slowly].map((nodes) => {
    const rig = running(rowWith(), nodes);
    rig.play(20);
    change(rig);
    return rig.play(40);
  });
  expect(firstDifference(fast, slow)).toBe(-1);
  expect(firstDifference(fast, running(rowWith()).play(60).subarray(-fast.length))).not.toBe(-1);
});
