import { describe, expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { boxesOf } from '../../src/editor/canvas/layout/box.ts';
import { Scene } from '../../src/editor/canvas/layout/scene.ts';
import { subtitleOf } from '../../src/editor/canvas/parts/names.ts';
import { suggest } from '../../src/editor/canvas/typing/suggestions.ts';
import { searchNodes } from '../../src/editor/palette/search.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { patchOf, render } from '../support/patches.ts';

function ask(text, old = undefined) {
  const scene = new Scene(patchOf(old ? { box: [old.type, old.params] } : {}), library);
  return suggest(text, { at: { x: 0, y: 0 }, replaces: old && 'box' }, { scene, library, assets: new Map() });
}
const titles = (text) => ask(text).map(({ title }) => title);
const played = (type, params) => compile(patchOf({ box: [type, params] }), library).graph.nodes[0]?.params;

test.each([
  ['saw~ 220', 'cycle~ 440', { shape: 'sine', frequency: 440 }],
  ['rect~ 220 amplitude=0.1', 'cycle~', { shape: 'sine', frequency: 220, amplitude: 0.1 }],
  ['saw~ 220', 'osc~ 440', { shape: 'saw', frequency: 440 }],
  ['metro 16n', 'metro 250', { tempo: 240, division: 1 }],
  ['reson~ 1 800 20', 'lop~ 500', { type: 'lowpass', cutoff: 500, resonance: played('filter~').resonance }],
  ['r level', 'r~ level', { carries: 'signal', name: 'level' }],
])('"%s" retyped as "%s"', (first, second, params) => {
  const old = ask(first)[0].blank;
  expect({ ...old.params, ...ask(second, old)[0].blank.params }).toMatchObject(params);
});

describe('metro', () => {
  test.each([
    ['50', 50],
    ['4', 4],
    ['7.', 7],
    ['60000', 60_000],
    ['50 @active 1', 50],
    ['50ms', 50],
    ['2 sec', 2000],
    ['4hz', 250],
    ['2 90 permin', 4000 / 3],
    ['1n', 2000],
    ['4n', 500],
    ['4nd', 750],
    ['8nt', 500 / 3],
    ['128n', 15.625],
  ])('%s ticks every %d ms', (typed, ms) => {
    const [{ blank, problem }] = ask(`metro ${typed}`);
    expect(problem).toBeUndefined();
    const { tempo, division } = played(blank.type, blank.params);
    expect(60_000 / tempo / division).toBeCloseTo(ms, 3);
  });

  test('50 is heard twenty times a second', async () => {
    const [{ blank }] = ask('metro 50');
    const nodes = { clock: [blank.type, blank.params], level: 'to-signal~', out: 'output~' };
    const patch = patchOf(
      { ...nodes, held: 'to-number~', saw: ['lfo', { shape: 'saw', rate: 0.1, high: 0.5 }] },
      ['clock.tick held.sample', 'saw.signal held.in', 'held.out level.in', 'level.out out.in'],
    );
    const { left, sampleRate } = await render(patch, { seconds: 1.5 });
    const second = left
      .subarray(0.275 * sampleRate, 1.275 * sampleRate)
      .filter((_, i) => i % (sampleRate / 100) === 0);
    expect(new Set(second).size).toBe(21);
  });

  test('8n keeps the beat, and its box says how it is divided', () => {
    const [{ blank }] = ask('metro 8n');
    expect(subtitleOf(boxesOf(patchOf({ box: [blank.type, blank.params] }), library)[0])).toBe('120 bpm × 2');
  });

  test.each(['0', '1', '-5', '99999', 'fast', '4x', '0n', '1.2.3'])(
    '%s is refused in its own terms',
    (typed) => {
      expect(ask(`metro ${typed}`)[0].problem).toBe(
        `metro takes a time from 4 to 60000 ms, or a note value such as 4n, 8nd or 16nt, not ${typed}.`,
      );
    },
  );
});

test('a named setting passes through any alias', () => {
  expect(ask('dac~ 1 2 volume=-6')[0].blank.params).toEqual({ volume: -6 });
  expect(ask('metro 250 swing=0.3')[0].blank.params).toEqual({ tempo: 240, swing: 0.3 });
});

test.each([
  ['fft~ 1024', ['analyzer~', 'spectrum~', 'spectrogram~'], 'not bins'],
  ['ctlin 7', ['slider'], 'MIDI learn'],
])('"%s" is offered what does its job', (typed, names, advice) => {
  expect(titles(typed)).toEqual(names);
  expect(ask(typed)[0]).toMatchObject({ about: expect.stringContaining(advice), problem: undefined });
  expect(searchNodes(typed).map(({ name }) => name)).toEqual(names);
});

test('an object with no counterpart gets advice, and adds nothing', () => {
  expect(ask('loadbang')).toMatchObject([{ problem: expect.stringContaining('Timbrel has no loadbang.') }]);
});

test('letters that only happen to come in order match nothing, but short forms do', () => {
  for (const typed of ['urn', 'sah~', 'atan', 'peek~']) expect(titles(typed), typed).toEqual([]);
  const short = {
    sgram: 'spectrogram~',
    snsds: 'sinusoids~',
    cwmp: 'cwm-predict',
    anlyzer: 'analyzer~',
    lpcp: 'lpc-player',
    mic: 'microphone~',
  };
  for (const [typed, name] of Object.entries(short)) expect(titles(typed)[0]).toBe(name);
});
