import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { ALIASES } from '../../src/editor/canvas/typing/aliases.ts';
import { replaceNode } from '../../src/editor/canvas/typing/retyping.ts';
import { STRANGER_NAMES } from '../../src/editor/canvas/typing/strangers.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { nested } from '../engine/rig.ts';

test('a subpatch with a pinned `voices` becomes a poly and back, and its setting and cable follow', () => {
  const inner = nested({ play: 'tracks-player' }, [], { voices: 'play.voices' });
  const patch = nested({ knob: 'slider', box: ['subpatch', { voices: 5 }, inner] }, ['knob.out box.voices']);
  const poly = replaceNode(patch, 'box', { type: 'poly', params: { voices: 2 } }, library);
  expect(poly.nodes[1].params).toEqual({ voices: 2, voices2: 5 });
  expect(poly.cables).toEqual([{ from: 'knob.out', to: 'box.voices2' }]);
  const back = replaceNode(poly, 'box', { type: 'subpatch' }, library);
  expect(back.nodes[1].params).toEqual({ voices2: 5 });
  for (const each of [poly, back]) expect(compile(each, library).faults).toEqual([]);
});

test('advice is given only for names that Timbrel lacks, and names only nodes that it has', () => {
  for (const [name, { nearest }] of STRANGER_NAMES) {
    expect(library.has(name) || ALIASES.has(name), name).toBe(false);
    expect(nearest.filter((type) => !library.has(type))).toEqual([]);
  }
});
