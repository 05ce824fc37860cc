import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { freshAttempt, holds } from '../../src/editor/lessons/conditions.ts';
import { moved, newCondition, rewound } from '../../src/editor/lessons/edits.ts';
import { describeCondition } from '../../src/editor/lessons/wording.ts';
import { stepProblems } from '../../src/engine/compile/check-lesson.ts';
import { addNode, connect, disconnect, removeNodes, setParam } from '../../src/patch/edits.ts';
import { parsePatch, printPatch } from '../../src/patch/text.ts';
import { patchOf } from '../support/patches.ts';

const START = patchOf(
  { tone: 'osc~', drawn: ['harmonics', { amplitudes: [1, 0, 0.5] }], scope: 'scope~', out: 'output~' },
  ['tone.out out.in'],
);
const TO_SCOPE = { from: 'tone.out', to: 'scope.in' };
const TO_OUT = { from: 'tone.out', to: 'out.in' };

const set = (param, value) => ({ patch: setParam(START, param, value) });
const without = (id) => ({ patch: removeNodes(START, [id]) });
const withGain = (...cables) => ({
  patch: cables.reduce(connect, addNode(START, { id: 'new', type: 'gain~', x: 0, y: 0 })),
});
const [INTO_GAIN, OUT_OF_GAIN] = [
  { from: 'tone.out', to: 'new.in' },
  { from: 'new.out', to: 'out.in' },
];

// The panel's words, the condition, what meets it, and what comes close.
const CASES = [
  ['Press Play', { kind: 'playing' }, [{ isPlaying: true }], []],
  [
    'Set Frequency between 200 and 240 Hz',
    { kind: 'range', param: 'tone.frequency', min: 200, max: 240 },
    [set('tone.frequency', 200), set('tone.frequency', 240)],
    [
      set('tone.frequency', 199.9),
      set('tone.frequency', 240.1),
      set('tone.frequency', '220'),
      without('tone'),
    ],
  ],
  [
    'Set Volume to −6 dB or less',
    { kind: 'range', param: 'out.volume', max: -6 },
    [set('out.volume', -80)],
    [set('out.volume', -5), without('out')],
  ],
  [
    'Set Amplitudes 1, 3 to 0 or less',
    { kind: 'range', param: 'drawn.amplitudes', items: [1, 3], max: 0 },
    [set('drawn.amplitudes', [0, 1, 0])],
    [set('drawn.amplitudes', [0, 0, 0.1]), set('drawn.amplitudes', [0, 0])],
  ],
  [
    'Set Amplitudes to 0.5 or more',
    { kind: 'range', param: 'drawn.amplitudes', min: 0.5 },
    [set('drawn.amplitudes', [1, 0.5])],
    [set('drawn.amplitudes', [])],
  ],
  [
    'Set Shape to saw',
    { kind: 'setting', param: 'tone.shape', value: 'saw' },
    [set('tone.shape', 'saw')],
    [set('tone.shape', 'square')],
  ],
  [
    'Turn Steady off',
    { kind: 'setting', param: 'scope.steady', value: false },
    [set('scope.steady', false)],
    [without('scope')],
  ],
  [
    'Change Frequency',
    { kind: 'changed', param: 'tone.frequency' },
    [set('tone.frequency', 441)],
    [set('tone.frequency', 440), set('tone.amplitude', 1), without('tone')],
  ],
  [
    'Add gain~, wired from “out” of osc~ and to “in” of output~',
    { kind: 'node', type: 'gain~', ...TO_OUT },
    [withGain(INTO_GAIN, OUT_OF_GAIN)],
    [withGain(), withGain(INTO_GAIN), withGain(OUT_OF_GAIN)],
  ],
  [
    'Wire “out” of osc~ to “in” of scope~',
    { kind: 'cable', ...TO_SCOPE },
    [{ patch: connect(START, TO_SCOPE) }],
    [{ patch: connect(START, { ...TO_SCOPE, to: 'scope.reference' }) }],
  ],
  [
    'Pull the cable from “out” of osc~ to “in” of output~',
    { kind: 'unplugged', ...TO_OUT },
    [{ patch: disconnect(START, TO_OUT) }],
    [without('tone')],
  ],
  [
    'Show osc~ in the inspector',
    { kind: 'inspected', node: 'tone' },
    [{ inspected: 'tone' }],
    [{ inspected: 'out' }],
  ],
  [
    'Enlarge the plot of scope~, and freeze it',
    { kind: 'frozen', node: 'scope' },
    [{ frozen: ['out', 'scope'] }],
    [{ frozen: ['out'] }],
  ],
  ['Play 3 notes', { kind: 'notes', count: 3 }, [{ notes: 3 }, { notes: 4 }], [{ notes: 2 }]],
  [
    'Which?',
    { kind: 'answer', label: 'Which?', choices: ['a', 'b'], correct: 2 },
    [{ answers: { 0: 2 } }],
    [{ answers: { 0: 1 } }, { answers: { 1: 2 } }],
  ],
  [
    'Choose an answer',
    { kind: 'answer', choices: ['a', 'b'] },
    [{ answers: { 0: 1 } }, { answers: { 0: 2 } }],
    [],
  ],
];

test.each(CASES)('"%s" holds when it is done, and not before', (words, condition, meeting, missing) => {
  const judge = (news) =>
    holds(condition, 0, { ...freshAttempt(START), patch: START, isPlaying: false, ...news }, library);
  expect(describeCondition(condition, START, library)).toBe(words);
  expect(meeting.map(judge)).not.toContain(false);
  expect([{}, ...missing].map(judge)).not.toContain(true);
});

test("a teacher's first draft of each condition has no fault, and can be saved", () => {
  const step = { title: '', text: '', nodes: ['tone'] };
  const kinds = [...new Set(CASES.map(([, { kind }]) => kind))];
  const drafted = { ...step, doneWhen: kinds.map((kind) => newCondition(kind, step, START, library)) };
  expect(stepProblems(drafted, START, library)).toEqual([]);
  const patch = { ...START, lesson: { id: 'a', steps: [drafted] } };
  expect(parsePatch(printPatch(patch))).toEqual(patch);

  const onEmpty = kinds.filter((kind) =>
    newCondition(kind, { title: '', text: '' }, { nodes: [], cables: [] }, library),
  );
  expect(onEmpty).toEqual(['playing', 'node', 'notes', 'answer']);
});

test('steps move either way, and rewinding keeps the newest words', () => {
  expect([moved([1, 2, 3], 0, 1), moved([1, 2, 3], 2, 0)]).toEqual([
    [2, 1, 3],
    [3, 1, 2],
  ]);
  const words = { title: 'New', lesson: { id: 'new', steps: [] } };
  const old = { ...START, title: 'Old', about: 'Old', lesson: { id: 'old', steps: [] } };
  expect(rewound({ ...without('tone').patch, ...words, controls: [] }, old)).toEqual({ ...START, ...words });
});
