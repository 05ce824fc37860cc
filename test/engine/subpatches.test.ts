import { describe, expect, test } from 'vitest';
import { compile } from '../../src/engine/compile/compile.ts';
import { readControl } from '../../src/engine/compile/controls.ts';
import { describeFault } from '../../src/engine/compile/fault.ts';
import { shapeOf, socketOf } from '../../src/engine/compile/wiring.ts';
import { removeNodes, setParam, updateNode } from '../../src/patch/edits.ts';
import { libraryWith, render } from '../support/patches.ts';
import { peak, roughness } from '../support/signals.ts';
import { LEVEL, listener, nested, running, script } from './rig.ts';

const nodes = libraryWith(LEVEL);
const levelOf = (patch) => running(patch, nodes).play(2).at(-1);
const faultsOf = (patch) => compile(patch, nodes).faults.map(describeFault);
const source = nested({ dc: 'level', out: 'outlet' }, ['dc.out out.in'], { height: 'dc.level' });
const heard = (box, more = {}, cables = []) =>
  nested({ box, speakers: 'output~', ...more }, ['box.out speakers.in', ...cables]);

describe('a subpatch', () => {
  test('plays its nodes under their paths', () => {
    const twice = nested({ deep: ['subpatch', {}, source], out: 'outlet' }, ['deep.out out.in']);
    const patch = heard(['subpatch', {}, twice]);
    expect(compile(patch, nodes).graph.cables).toEqual([{ from: 'box/deep/dc.out', to: 'speakers.in' }]);
    expect(levelOf(patch)).toBe(0.125);
  });

  test('adds a signal once for each way through it', () => {
    const both = nested({ a: 'inlet', b: 'inlet', out: 'outlet' }, ['a.out out.in', 'b.out out.in']);
    expect(levelOf(heard(['subpatch', {}, both], { dc: 'level' }, ['dc.out box.a', 'dc.out box.b']))).toBe(
      0.25,
    );
  });

  test('shows its controls as parameters, which take settings and cables', () => {
    expect(levelOf(heard(['subpatch', { height: 0.5 }, source]))).toBe(0.5);
    const cabled = heard(['subpatch', {}, source], { knob: ['slider', { value: 0.75 }] }, [
      'knob.out box.height',
    ]);
    expect(levelOf(cabled)).toBe(0.75);
  });

  test('agrees with its inside on the value of a parameter', () => {
    const patch = setParam(heard(['subpatch', {}, source]), 'box.height', 0.5);
    expect(patch.nodes[0].patch.nodes[0].params).toEqual({ level: 0.5 });
    expect(readControl(patch, nodes, 'box.height').value).toBe(0.5);
  });

  test('takes assets by name through an inlet', async () => {
    const inner = nested({ take: ['inlet', { carries: 'sound' }], play: 'player~', out: 'outlet' }, [
      'take.out play.sound',
      'play.out out.in',
    ]);
    const assets = { half: { kind: 'sound', sampleRate: 48000, channels: [new Float32Array(99).fill(0.5)] } };
    const { left } = await render(heard(['subpatch', { take: 'half' }, inner]), { assets });
    expect([...left]).toEqual(Array(99).fill(0.5));
  });

  test('has typed ports', () => {
    const inner = nested({ keys: ['inlet', { carries: 'notes' }], model: ['inlet', { carries: 'sound' }] });
    const shape = shapeOf(nested({ box: ['subpatch', {}, inner] }).nodes[0], nodes);
    expect(['keys', 'model'].map((name) => socketOf(shape, name).takes)).toEqual([['notes'], ['sound']]);
  });

  test('names the place of a fault inside, once for all voices', () => {
    const { faults } = compile(nested({ box: ['poly', {}, nested({ bad: 'osk~' })] }), nodes);
    expect(faults).toMatchObject([{ place: 'node "bad" in "box"', node: 'box/bad' }]);
  });

  test('fades out when a wired outlet is deleted', () => {
    const patch = heard(['subpatch', {}, source]);
    const rig = running(patch, nodes);
    rig.play(4);
    rig.load(updateNode(patch, 'box', (box) => ({ ...box, patch: removeNodes(source, ['out']) })));
    expect(rig.play(20).at(-1)).toBe(0);
    expect(roughness(rig.heard())).toBeLessThan(1e-5);
  });

  test('can be probed and heard alone at its outlet', () => {
    const rig = running(nested({ box: ['poly', { voices: 3 }, source] }), nodes);
    rig.engine.probe('box.out');
    rig.engine.solo('box.out');
    expect(rig.play(20).at(-1)).toBe(0.375);
    expect(peak(rig.engine.viewProbe().layers[0].y)).toBe(0.375);
  });
});

describe('poly', () => {
  function shared(params, events) {
    const [ear, logs] = listener();
    const voice = nested({ notes: ['inlet', { carries: 'notes' }], ear: 'listener' }, ['notes.out ear.in']);
    const patch = nested({ script: 'script', box: ['poly', params, voice] }, ['script.notes box.notes']);
    running(patch, libraryWith(ear, script(events))).play(1);
    return logs.map((log) => log.map(({ time, action, key }) => `${time} ${action} ${key}`));
  }

  test('gives each note a voice, and ends a stolen note first', () => {
    const events = [
      [1, 'on', 60],
      [2, 'on', 64],
      [3, 'bend', -1],
      [4, 'on', 67],
      [5, 'off', 60],
      [6, 'off', 64],
    ];
    expect(shared({ voices: 2 }, events)).toEqual([
      ['1 on 60', '3 bend -1', '4 off 60', '4 on 67'],
      ['2 on 64', '3 bend -1', '6 off 64'],
    ]);
  });

  test('gives each channel a voice', () => {
    expect(
      shared({ voices: 2, per: 'channel' }, [
        [1, 'on', 60, 1, 2],
        [2, 'on', 64, 1, 2],
      ]),
    ).toEqual([[], ['1 on 60', '2 on 64']]);
  });

  test('gives each voice its own chance', () => {
    const drawn = [];
    const die = { name: 'die', create: ({ random }) => drawn.push(random.next()) && { process() {} } };
    const four = nested({ inner: ['poly', { voices: 2 }, nested({ die: 'die' })] });
    running(nested({ a: ['poly', { voices: 2 }, four], b: ['subpatch', {}, four] }), libraryWith(die));
    expect(new Set(drawn).size).toBe(6);
  });

  test('refuses to merge frames', () => {
    const frames = { carries: 'partials' };
    const voice = nested({ in: ['inlet', frames], out: ['outlet', frames] }, ['in.out out.in']);
    const maker = { name: 'maker', outlets: { out: nodes.get('sinusoids~').inlets.partials } };
    const patch = nested({ maker: 'maker', box: ['poly', {}, voice], bank: 'sinusoids~' }, [
      'maker.out box.in',
      'box.out bank.partials',
    ]);
    expect(compile(patch, libraryWith(maker)).faults[0].message).toContain('takes one cable, but 8 reach it');
  });
});

describe('send and receive', () => {
  const sender = nested({ dc: 'level', send: 'send' }, ['dc.out send.in']);

  test('reach out of subpatches, and add', () => {
    expect(
      levelOf(heard('receive', { a: ['subpatch', {}, sender], b: ['poly', { voices: 2 }, sender] })),
    ).toBe(0.375);
  });

  test('stay within a voice', () => {
    const voice = nested({ dc: 'level', send: 'send', get: 'receive', out: 'outlet' }, [
      'dc.out send.in',
      'get.out out.in',
    ]);
    expect(levelOf(heard(['poly', { voices: 2 }, voice]))).toBe(0.25);
  });

  test('must agree on the type', () => {
    expect(faultsOf(nested({ send: 'send', get: ['receive', { carries: 'notes' }] }))).toEqual([
      expect.stringContaining('sent as signal, but received as notes'),
    ]);
  });

  test('in a loop with no node in it add nothing', () => {
    expect(
      levelOf(heard('receive', { send: 'send', dc: 'level' }, ['box.out send.in', 'dc.out send.in'])),
    ).toBe(0.125);
  });
});
