import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { boxesOf } from '../../src/editor/canvas/layout/box.ts';
import { overlap } from '../../src/editor/canvas/layout/geometry.ts';
import { unfoldAndMakeRoom } from '../../src/editor/canvas/layout/make-room.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { CueList } from '../../src/engine/compile/cue-list.ts';
import { fold } from '../../src/engine/compile/folding/fold.ts';
import { unfold } from '../../src/engine/compile/folding/unfold.ts';
import { recallPreset } from '../../src/patch/edits.ts';
import { findNode } from '../../src/patch/patch.ts';
import { parsePatch, printPatch } from '../../src/patch/text.ts';
import { nested } from './rig.ts';

const voice = (more = {}, nodes = {}) => ({
  ...nested({ tone: 'osc~', out: 'outlet', ...nodes }, ['tone.out out.in'], { pitch: 'tone.frequency' }),
  presets: [
    { name: 'Low', values: { pitch: 110 } },
    { name: 'High', values: { pitch: 880, gone: 1 } },
  ],
  ...more,
});

const around = (inner, controls = {}, nodes = {}) =>
  nested({ box: ['subpatch', undefined, inner], drone: 'osc~', ...nodes }, [], controls);

const pitchesAfter = (patch, name) => {
  const recalled = recallPreset(
    patch,
    patch.presets.find((preset) => preset.name === name),
  );
  return ['tone', 'drone'].map((id) => findNode(recalled, id).params?.frequency);
};

test('presets come out with their controls, under names that are free', () => {
  const controls = { pitch: 'drone.frequency', gone: 'drone.amplitude' };
  const flat = unfold(
    { ...around(voice(), controls), presets: [{ name: 'Low', values: { pitch: 55 } }] },
    'box',
  );
  expect(flat.presets).toEqual([
    { name: 'Low', values: { pitch: 55 } },
    { name: 'Low 2', values: { pitch2: 110 } },
    { name: 'High', values: { pitch2: 880 } },
  ]);
  expect(pitchesAfter(flat, 'Low 2')).toEqual([110, undefined]);
  expect(parsePatch(printPatch(flat))).toEqual(flat);
});

test.each([
  ['it alone', { tune: 'box.pitch' }, ['tune']],
  ['more besides', { tune: ['box.pitch', 'drone.frequency'] }, ['tune', 'pitch']],
])('a preset sets only what it did, when an outer control sets %s', (_, controls, names) => {
  const flat = unfold(around(voice(), controls), 'box');
  expect(flat.controls.map(({ name }) => name)).toEqual(names);
  expect(pitchesAfter(flat, 'High')).toEqual([880, undefined]);
});

test('each list of cues keeps its own presets', () => {
  const inner = voice({}, { all: 'cues', some: ['cues', { list: 'High; Low, 8' }] });
  const patch = around(inner, { pitch: 'drone.frequency' }, { outer: 'cues' });
  const flat = unfold({ ...patch, presets: [{ name: 'Low', values: { pitch: 55 } }] }, 'box');
  const cuesOf = (id) =>
    new CueList(flat, findNode(flat, id), library).cues.map(({ preset, glide }) =>
      [preset.name, glide].join(),
    );
  expect(['outer', 'all', 'some'].map(cuesOf)).toEqual([
    ['Low,2'],
    ['Low 2,2', 'High,2'],
    ['High,2', 'Low 2,8'],
  ]);
});

test('the title and About text become a comment that covers nothing', () => {
  const about = 'A sine that holds one pitch, for as long as you like. '.repeat(12).trim();
  const patch = { ...around(voice({ title: 'Tone', about })), about: 'Listen.' };
  patch.nodes[1].y = 150;
  const flat = unfoldAndMakeRoom(patch, 'box', library);
  expect(flat.about).toBe('Listen.');
  expect(flat.nodes.at(-1)).toMatchObject({ type: 'comment', params: { text: `Tone\n${about}` } });
  const boxes = boxesOf(flat, library);
  expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
});

test('a control on an inlet of assets goes on to what the inlet fed', () => {
  const folded = fold(
    nested({ model: 'model', predict: 'cwm-predict' }, ['model.out predict.model']),
    ['predict'],
    library,
  );
  const controls = [{ name: 'timbre', targets: ['subpatch.model'] }];
  const flat = unfold(
    { ...folded, controls, presets: [{ name: 'A', values: { timbre: ['cello'] } }] },
    'subpatch',
  );
  expect(flat.controls).toEqual([{ name: 'timbre', targets: ['predict.model'] }]);
  expect(compile(recallPreset(flat, flat.presets[0]), library).faults).toEqual([]);
});

test('a refusal says what would be lost, and how to go on', () => {
  expect(() => unfold(nested({ box: 'poly' }), 'box')).toThrow(/voices.*change it into a subpatch/);
  expect(() => unfold(around(voice({ lesson: { id: 'a', steps: [] } })), 'box')).toThrow('holds a lesson');
});
