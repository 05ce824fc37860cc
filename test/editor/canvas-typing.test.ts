import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { library as allNodes } from '../../nodes/index.ts';
import { boxesOf } from '../../src/editor/canvas/layout/box.ts';
import { Scene } from '../../src/editor/canvas/layout/scene.ts';
import { subtitleOf } from '../../src/editor/canvas/parts/names.ts';
import { ALIASES } from '../../src/editor/canvas/typing/aliases.ts';
import { suggest } from '../../src/editor/canvas/typing/suggestions.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { patchOf } from '../support/patches.ts';
import { library } from './canvas-library.ts';

const scene = new Scene(
  patchOf({ tone: 'tone~', amp: 'amp~', ear: 'listen~' }, ['tone.out amp.in']),
  library,
);
const assets = new Map([['model', ['violin', 'cello', 'library/0a1b/My voice.json']]]);
const ask = (text, question = {}) =>
  suggest(text, { at: { x: 0, y: 0 }, ...question }, { scene, library, assets });
const titles = (text, question) => ask(text, question).map(({ title }) => title);

test.each([
  ['tone~ 440', 'tone~', { frequency: 440 }],
  ['tone saw 110 −6', 'tone~', { shape: 'saw', frequency: 110, level: -6 }],
  ['tn level=-3 sq', 'tone~', { level: -3, shape: 'square' }],
  ['oscillator', 'tone~', undefined],
  ['predict cel', 'model-predict', { model: 'cello' }],
  ['mp "my voice"', 'model-predict', { model: 'library/0a1b/My voice.json' }],
  ['steps 1 2 3', 'steps', { steps: [1, 2, 3] }],
  ['comment Try x=1, then "2".', 'comment', { text: 'Try x=1, then "2".' }],
])('"%s" is a %s', (typed, type, params) => {
  const [first] = ask(typed);
  expect(first.problem).toBeUndefined();
  expect(first.blank).toEqual({ type, params });
});

test.each([
  ['tone~ 99999', 'frequency takes a number from 0 to 20000 Hz, not 99999.'],
  ['tone~ levl=1', 'tone~ has no parameter "levl". Did you mean "level"?'],
  ['tone~ constructor=1', 'tone~ has no parameter "constructor".'],
  ['amp~ -1 -2', 'amp~ has no parameter left for "-2".'],
  ['model-predict vialin', 'There is no model called "vialin". Did you mean "violin"?'],
])('"%s" is refused, with the reason', (typed, problem) => {
  expect(ask(typed)[0].problem).toBe(problem);
});

describe('a name from Max or Pure Data', () => {
  const real = { scene: new Scene(patchOf({}), allNodes), library: allNodes, assets };
  const best = (text) => suggest(text, { at: { x: 0, y: 0 } }, real)[0];

  test.each([
    ['cycle~ 220', 'osc~', { frequency: 220 }, '220 Hz'],
    ['saw~ 110', 'osc~', { frequency: 110, shape: 'saw' }, 'saw 110 Hz'],
    ['*~ 0.5', 'math~', { operation: 'multiply', by: 0.5 }, 'multiply 0.5'],
    ['- 12', 'math', { operation: 'subtract', by: 12 }, 'subtract 12'],
    ['lop~ 800', 'filter~', { type: 'lowpass', cutoff: 800 }, 'lowpass 800 Hz'],
    ['metro 250', 'metronome', { tempo: 240 }, '240 bpm'],
    ['scale 0 127 200 800', 'range', { fromLow: 0, fromHigh: 127, low: 200, high: 800 }, '200 to 800'],
    ['r level', 'receive', { carries: 'number', name: 'level' }, 'level'],
    ['dac~ 1 2', 'output~', undefined, ''],
  ])('"%s" is a %s, and its box says so', (typed, type, params, subtitle) => {
    const { blank, problem } = best(typed);
    expect({ blank, problem }).toEqual({ blank: { type, params }, problem: undefined });
    expect(subtitleOf(boxesOf({ nodes: [{ id: 'a', x: 0, y: 0, ...blank }], cables: [] }, allNodes)[0])).toBe(
      subtitle,
    );
  });

  test('always finds its node, and hides none', () => {
    for (const [alias, meaning] of ALIASES) {
      expect(allNodes.has(alias), alias).toBe(false);
      expect(best(alias), alias).toMatchObject({ title: meaning.split(' ')[0], problem: undefined });
    }
  });
});

test('a loose cable is offered only the nodes that fit it', () => {
  expect(titles('', { anchor: scene.portAt('ear.features', 'output') })).toEqual(['model-predict']);
  expect(titles('', { anchor: scene.portAt('ear.sound', 'input') })).toEqual(['tone~', 'amp~', 'bank~']);
  expect(titles('', { cable: scene.patch.cables[0] })).toEqual(['amp~']);
});

test('a port is offered the ports that it is not wired to yet, and folded ones by name', () => {
  const question = { anchor: scene.portAt('tone.out', 'output'), offersPorts: true };
  expect(titles('', question)).toEqual(['ear.sound', 'amp~', 'listen~', 'tone~']);
  expect(titles('tone freq', question)[0]).toBe('tone.frequency');
});

test('whatever is typed, a suggestion with no problem makes a node with no fault', () => {
  const word = fc.oneof(fc.string(), fc.constantFrom('1', '-7', '1e999', 'saw', 'level=', '"', 'v', ','));
  fc.assert(
    fc.property(fc.constantFrom(...library.keys()), fc.array(word, { maxLength: 4 }), (name, words) => {
      for (const { blank } of ask([name, ...words].join(' ')).filter(({ problem }) => !problem)) {
        expect(compile({ nodes: [{ id: 'a', x: 0, y: 0, ...blank }], cables: [] }, library).faults).toEqual(
          [],
        );
      }
    }),
    { seed: 2, numRuns: 500 },
  );
});
