// The cue list, and the two patches for the stage.
import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { readControl } from '../../src/engine/compile/controls.ts';
import { cueListAt } from '../../src/engine/compile/cue-list.ts';
import { Session } from '../../src/engine/session.ts';
import { openPatch } from '../../src/node/patch-files.ts';
import { addNode, connect, setControl } from '../../src/patch/edits.ts';
import { nested, RATE, running } from '../engine/rig.ts';
import { hostWith, patchOf, render } from '../support/patches.ts';
import {
  amplitudeAt,
  cents,
  db,
  harmonicTone,
  peak,
  rms,
  roughness,
  sine,
  strongestFrequency,
} from '../support/signals.ts';

const PRESETS = [
  { name: 'Calm', values: { pitch: 200, level: 0.1 } },
  { name: 'Loud, 2', values: { level: 0.5 } },
  { name: 'High', values: { pitch: 800 } },
];

const show = (params = {}) => ({
  ...nested(
    { tone: ['osc~', { frequency: 200, amplitude: 0.1 }], out: 'output~', cues: ['cues', params] },
    ['tone.out out.in'],
    { pitch: 'tone.frequency', level: 'tone.amplitude' },
  ),
  presets: PRESETS,
});

/** Pitch, level and glide after each step; undefined where it led nowhere. */
function walk(start, steps, id = 'cues') {
  const session = new Session(library, hostWith(), { seed: 1 });
  session.load(start);
  const read = (name) => readControl(session.patch, library, id === 'cues' ? name : `box.${name}`).value;
  return steps.map((step) => {
    let after;
    const stop = session.cued.subscribe(({ glide }) => {
      after = [read('pitch'), read('level'), glide];
    });
    session.stepCues(id, step);
    stop();
    return after;
  });
}

test('with no list, the presets are the cues, and a cue sounds the same from either side', () => {
  expect(walk(show(), ['back', 'next', 'next', 'next', 'back', 1, 3, 4])).toEqual([
    undefined,
    [200, 0.5, 2],
    [800, 0.5, 2],
    undefined,
    [200, 0.5, 2],
    [200, 0.1, 2],
    [800, 0.5, 2],
    undefined,
  ]);
});

test('a list gives the order and the glides, can loop, and works inside a subpatch', () => {
  const inner = show({ list: 'High, 0.5s; Loud, 2\n Loud, 2, 0;;', glide: 3, loop: true });
  expect(walk(nested({ box: ['subpatch', {}, inner] }), Array(4).fill('next'), 'box/cues')).toEqual([
    [800, 0.1, 0.5],
    [800, 0.5, 3],
    [800, 0.5, 0],
    [800, 0.5, 0.5],
  ]);
});

test('a missing preset is named, and keeps its place', () => {
  const patch = show({ list: 'Calm; Hihg; High' });
  expect(cueListAt(patch, 'cues', library).fault).toBe('There is no preset "Hihg". Did you mean "High"?');
  expect(walk(patch, ['next', 'next']).map(([pitch]) => pitch)).toEqual([200, 800]);
});

test('a pedal steps once a press, however it bounces or hovers', () => {
  const steps = [];
  const patch = patchOf({ cues: ['cues', { channel: 2, programs: true, list: 'a; b; c; d; e' }] });
  const rig = running(patch, library, { onReport: ({ to }) => steps.push(to) });
  function press(status, controller, positions, blocksApart) {
    for (const position of positions) {
      rig.engine.broadcast('midi', [status, controller, position]);
      rig.play(blocksApart);
    }
    rig.play(100);
  }
  press(0xb1, 64, [127, 0, 127, 0], 2);
  press(0xb1, 64, [40, 66, 60, 70, 127, 50, 70, 0], 100);
  press(0xb0, 64, [127, 0], 100);
  press(0x91, 64, [127], 1);
  press(0xb1, 67, [127, 0], 100);
  press(0xc1, 4, [undefined], 1);
  expect(steps).toEqual([1, 2, 1, 5]);
});

/** The patch with a metronome on its cues, whose first tick is at the start. */
const ticking = (patch, tempo) =>
  connect(addNode(patch, { id: 'clock', type: 'metronome', x: 0, y: 0, params: { tempo } }), {
    from: 'clock.tick',
    to: 'cues.next',
  });

test('a render takes the cues, and glides in a straight line', async () => {
  const { left } = await render(ticking(show({ list: 'Calm; Loud, 2, 1; Calm, 0' }), 30), { duration: 2.5 });
  const levelAt = (time) => amplitudeAt(left.subarray((time - 0.05) * RATE, (time + 0.05) * RATE), 200, RATE);
  for (const [time, level] of [
    [0.25, 0.2],
    [0.75, 0.4],
    [1.5, 0.5],
    [2.25, 0.1],
  ])
    expect(levelAt(time)).toBeCloseTo(level, 2);
});

test('the chaconne goes through its cues with no click, and the cello joins an octave down', async () => {
  const tone = { kind: 'sound', sampleRate: RATE, channels: [harmonicTone(440, [0.1, 0.05, 0.03], 4, RATE)] };
  const { patch } = openPatch('thesis/chaconne');
  const list = cueListAt(patch, 'cues', library);
  expect([list.fault, list.start, list.cues.length]).toEqual([undefined, 1, 7]);
  const dry = patch.presets.map((preset) => ({ ...preset, values: { ...preset.values, room: 0 } }));
  const quick = setControl(
    { ...patch, presets: dry },
    'cues.list',
    'Theme; Whisper, 0.3; Fanfare, 0.3; Whisper, 0.3',
  );
  const { left } = await render(ticking(quick, 60), {
    set: { input: 'tone', room: 0 },
    assets: { tone },
    duration: 3,
  });
  const [whisper, fanfare] = [0.5, 1.5].map((time) => left.subarray(time * RATE, (time + 0.5) * RATE));
  expect(db(amplitudeAt(fanfare, 220, RATE) / amplitudeAt(whisper, 220, RATE))).toBeGreaterThan(30);
  expect(roughness(left.subarray(RATE / 2))).toBeLessThan(1.3 * roughness(fanfare));
});

test('each channel plays its own string of five-strings, and no other', async () => {
  const pitches = [147, 220, 330, 494, 740];
  const quiet = new Float32Array(0.4 * RATE);
  const channels = pitches.map((pitch, string) => {
    const samples = new Float32Array(5 * quiet.length);
    samples.set(harmonicTone(pitch, [0.1, 0.05, 0.03], 0.3, RATE), string * quiet.length);
    return samples;
  });
  const assets = { strings: { kind: 'sound', sampleRate: RATE, channels } };
  const { left, right } = await render('thesis/five-strings', { set: { input: 'strings' }, assets });
  for (const [string, pitch] of pitches.entries()) {
    const [l, r] = [left, right].map((side) => side.subarray(string * quiet.length + 4000).subarray(0, 8192));
    expect(Math.abs(cents(strongestFrequency(l, RATE, pitch / 1.3, pitch * 1.3), pitch))).toBeLessThan(5);
    // A string is known by its place: pan~ gives the sides the sine and cosine of an angle.
    expect((4 / Math.PI) * Math.atan2(rms(r), rms(l)) - 1).toBeCloseTo(0.3 * (string - 2), 2);
  }
});

test('player~ changes channel without a click, and one that is not there is silent', () => {
  const channels = [100, 200, 300].map((frequency) => sine(frequency, 1, RATE));
  const assets = new Map([['player.sound', [{ kind: 'sound', sampleRate: RATE, channels }]]]);
  const on = (channel) =>
    patchOf({ player: ['player~', { channel }], out: 'output~' }, ['player.out out.in']);
  const rig = running(on(3)).load(on(3), assets);
  expect(rig.play(70).slice(2000)).toEqual(channels[2].slice(2000, 70 * 128));
  rig.load(on(1), assets).play(70);
  expect(peak(rig.load(on(4), assets).play(70).slice(2000))).toBe(0);
  expect(roughness(rig.heard().slice(2000))).toBeLessThan(0.01);
});
