import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { Scene } from '../../src/editor/canvas/layout/scene.ts';
import { portsFitting } from '../../src/editor/canvas/rules.ts';
import { patchOf } from '../support/patches.ts';

/** The port that a cable from `type.port` takes on a box whose `taken` inlets are wired. */
function best(from, type, taken = [], side = 'output') {
  const [source, name] = from.split('.');
  const cables = taken.map((inlet) => `other.out box.${inlet}`);
  const patch = patchOf({ source, box: type, other: 'osc~' }, cables);
  const anchor = new Scene(patch, library).portAt(`source.${name}`, side);
  return portsFitting(patch, patch.nodes[1], anchor, library)[0].name;
}

test.each([
  ['mixer~.left', 'output~', [], 'left'],
  ['mixer~.right', 'output~', ['left'], 'right'],
  ['reverb~.right', 'output~', ['in', 'left', 'right'], 'right'],
  ['osc~.out', 'output~', ['in'], 'in'],
  ['pan~.right', 'mixer~', ['a'], 'b'],
  ['pan~.right', 'math~', ['in'], 'in'],
  ['osc~.out', 'math~', [], 'in'],
  ['osc~.out', 'math~', ['in'], 'by'],
  ['envelope~.out', 'math~', ['in'], 'by'],
  ['envelope~.envelope', 'math~', ['in'], 'by'],
  ['envelope~.envelope', 'math~', [], 'by'],
  ['envelope~.level', 'math~', ['in'], 'by'],
  ['envelope~.envelope', 'osc~', [], 'amplitude'],
  ['slider.out', 'math', ['in'], 'by'],
  ['osc~.out', 'filter~', ['in'], 'in'],
  ['osc~.out', 'gain~', ['in'], 'in'],
  ['pitch~.pitch', 'osc~', [], 'frequency'],
  ['from-notes.velocity', 'osc~', [], 'amplitude'],
  ['analyzer~.brightness', 'to-features', [], 'brightness'],
  ['metronome.tick', 'sequencer', ['step'], 'step'],
])('%s dropped on %s with %j taken goes to %s', (from, type, taken, inlet) => {
  expect(best(from, type, taken)).toBe(inlet);
});

test('a cable drawn back from an inlet finds its outlet in the same way', () => {
  expect(best('output~.right', 'mixer~', [], 'input')).toBe('right');
  expect(best('output~.in', 'mixer~', [], 'input')).toBe('out');
  expect(best('math~.by', 'envelope~', [], 'input')).toBe('envelope');
});
