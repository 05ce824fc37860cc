import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { lessonFaults } from '../../src/engine/compile/check-lesson.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { describeFault } from '../../src/engine/compile/fault.ts';
import { fold } from '../../src/engine/compile/folding/fold.ts';
import { readBundle, writeBundle } from '../../src/patch/bundle.ts';
import { removeNodes } from '../../src/patch/edits.ts';
import { readLink, writeLink } from '../../src/patch/link.ts';
import { parsePatch, printPatch } from '../../src/patch/text.ts';
import { folderWith } from '../support/command.ts';
import { patchOf } from '../support/patches.ts';

const STEP = {
  after: 'So $f = 1/T$.',
  doneWhen: [{ max: 240, min: 0, param: 'tone.frequency', kind: 'range' }, { kind: 'playing' }],
  params: ['tone.shape'],
  plot: 'out.level',
  nodes: ['tone'],
  text: 'Go *lower*.\n\nÉcoutez.',
  title: 'Down',
};
const withSteps = (...steps) => ({
  lesson: { steps, id: 'mine' },
  ...patchOf({ tone: 'osc~', out: 'output~', bank: 'sinusoids~', pick: 'select~' }, ['tone.out out.in']),
});
const PATCH = withSteps(STEP);

test('a lesson is saved last, with its keys in one order and a line for each condition', () => {
  expect(printPatch(PATCH).replace(/^.*?(?= {2}"lesson")/s, '')).toBe(String.raw`  "lesson": {
    "id": "mine",
    "steps": [
      {
        "title": "Down",
        "text": "Go *lower*.\n\nÉcoutez.",
        "nodes": ["tone"],
        "plot": "out.level",
        "params": ["tone.shape"],
        "doneWhen": [
          { "kind": "range", "param": "tone.frequency", "min": 0, "max": 240 },
          { "kind": "playing" }
        ],
        "after": "So $f = 1/T$."
      }
    ]
  }
}
`);
});

test('the frozen sample, with every kind of condition, is read and saved as it is', () => {
  const text = readFileSync(new URL('samples/lesson-1.timbrel.json', import.meta.url), 'utf8');
  const patch = parsePatch(text);
  expect(printPatch(patch)).toBe(text);
  expect(lessonFaults(patch, library)).toEqual([]);
  expect(new Set(patch.lesson.steps[0].doneWhen.map(({ kind }) => kind)).size).toBe(11);
});

test('steps survive a file, a link, a bundle, folding, and deleting their node', () => {
  const parcel = { patch: PATCH, files: new Map() };
  const ways = [
    parsePatch(printPatch(PATCH)),
    readLink(writeLink(parcel).code).patch,
    readBundle(writeBundle(parcel)).patch,
    fold(PATCH, ['tone'], library),
    removeNodes(PATCH, ['tone']),
  ];
  for (const patch of ways) expect(patch.lesson).toEqual(PATCH.lesson);
});

test.each([
  [{ doneWhen: [{ kind: 'script', code: 'x' }] }, 'lesson.steps.0.doneWhen.0.kind: expected'],
  [{ doneWhen: [{ kind: 'playing', run: 'x' }] }, 'lesson.steps.0.doneWhen.0.run: there is no such field'],
  [{ doneWhen: [{ kind: 'changed', param: 'tone' }] }, 'it must read "nodeId.name"'],
  [{ text: 'x'.repeat(20_001) }, 'lesson.steps.0.text: it may have 20000 characters'],
])('a file with a malformed step is refused: %#', (fields, message) => {
  expect(() => parsePatch(JSON.stringify({ timbrel: 1, ...withSteps({ ...STEP, ...fields }) }))).toThrow(
    message,
  );
});

const asks = (condition) => ({ doneWhen: [condition] });

test.each([
  [{ nodes: ['gone'] }, 'There is no node with the id "gone".'],
  [{ plot: 'out.levl' }, 'output~ has no display "levl". Did you mean "level"?'],
  [{ params: ['tone.constructor'] }, 'osc~ has no parameter "constructor".'],
  [asks({ kind: 'changed', param: 'gone.gain' }), 'no node with the id "gone"'],
  [asks({ kind: 'range', param: 'tone.shape', min: 1 }), 'is not a number'],
  [asks({ kind: 'range', param: 'tone.amplitude' }), 'needs a lowest or a highest'],
  [asks({ kind: 'range', param: 'tone.amplitude', min: 2 }), 'can never be in that range'],
  [asks({ kind: 'range', param: 'pick.choice', min: 1.2, max: 1.8 }), 'can never be in that range'],
  [asks({ kind: 'range', param: 'tone.amplitude', items: [1], min: 0 }), 'is not a list'],
  [
    asks({ kind: 'setting', param: 'tone.shape', value: 'round' }),
    'takes one of sine, triangle, saw, square',
  ],
  [asks({ kind: 'node', type: 'scop~' }), 'Did you mean "scope~"?'],
  [asks({ kind: 'cable', from: 'tone.in', to: 'out.in' }), 'osc~ has no outlet "in"'],
  [asks({ kind: 'cable', from: 'tone.out', to: 'bank.partials' }), 'the inlet takes partials'],
  [asks({ kind: 'inspected', node: 'gone' }), 'no node with the id "gone"'],
  [asks({ kind: 'frozen', node: 'tone' }), 'osc~ has no plot'],
  [asks({ kind: 'answer', choices: ['a'], correct: 2 }), 'no choice number 2'],
])('a step that cannot be done is a fault: %j', (fields, message) => {
  const faults = lessonFaults(withSteps(STEP, { ...STEP, ...fields }), library);
  expect(faults.map(describeFault)).toEqual([expect.stringContaining(message)]);
  expect(faults[0].place).toBe('step 2 of the lesson');
});

test('timbrel check reports a step that has lost its node, and the patch still plays', () => {
  const patch = removeNodes(PATCH, ['tone']);
  const { run } = folderWith({ 'a.timbrel.json': printPatch(patch) });
  const { status, stdout } = run('check', 'a.timbrel.json');
  expect(status).toBe(1);
  expect(stdout).toBe(`a.timbrel.json: step 1 of the lesson: There is no node with the id "tone".\n`);
  expect(compile(patch, library).faults).toEqual([]);
});
