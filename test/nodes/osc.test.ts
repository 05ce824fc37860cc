import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { Random } from '../../src/dsp/core/random.ts';
import { AssetResolver } from '../../src/engine/assets/asset-resolver.ts';
import { features, triggers, value } from '../../src/engine/authoring.ts';
import { compile } from '../../src/engine/compile/compile.ts';
import { readPacket, writePacket } from '../../src/formats/osc/packet.ts';
import { openPatch } from '../../src/node/patch-files.ts';
import { setControl } from '../../src/patch/edits.ts';
import { listener, RATE, running } from '../engine/rig.ts';
import { hostWith, libraryWith, patchOf } from '../support/patches.ts';
import { cents, db, harmonicTone, peak, rms, roughness, strongestFrequency } from '../support/signals.ts';

const blocks = (seconds) => Math.round((seconds * RATE) / 128);
const say = (rig, address, ...numbers) => rig.engine.broadcast('osc', [{ address, numbers }]);

/** A running patch, and the messages of each packet that it has sent, after a trip through their bytes. */
function sending(patch, options = {}) {
  const sent = [];
  const onReport = ({ type, message }) =>
    type === 'send' && sent.push(readPacket(writePacket(message))[0].messages);
  return { ...running(patch, library, { onReport, ...options }), sent };
}

async function loaded(patch, assets = {}, options = {}) {
  const resolver = new AssetResolver(library, hostWith(assets), 1);
  await resolver.resolve(compile(patch, library).graph);
  const rig = sending(patch, options);
  rig.load(patch, resolver.assets());
  return rig;
}

function heardAt(type, params, outlet, port) {
  const [node, logs] = listener(port);
  const patch = patchOf({ osc: [type, params], ear: 'listener' }, [`osc.${outlet} ear.in`]);
  return [running(patch, libraryWith(node)), logs[0]];
}

test('osc-receive holds the last number at its address, and a released button is no trigger', () => {
  const [rig, values] = heardAt('osc-receive', { address: '/fader/1', initial: 7 }, 'value', value(''));
  for (const [address, number] of [
    ['/fader/2', 1],
    ['/fader/[1-4]', 0.25],
    ['/fader/1', NaN],
    ['/*/1', 1e300],
  ]) {
    say(rig, address, number);
    rig.play(1);
    if (number === 1) expect(rig.engine.view('osc', 'trace').caption).toBe('Heard only /fader/2');
  }
  expect(values).toEqual([7, 0.25, 0.25, 1e6]);

  const [pad, presses] = heardAt('osc-receive', { address: '/go' }, 'trigger', triggers(''));
  for (const numbers of [[1], [0], [], [NaN]]) say(pad, '/go', ...numbers);
  pad.play(10);
  expect(presses).toHaveLength(3);
});

test('osc-send keeps to its rate, ends on the last value, and repeats it for a new link', () => {
  const patch = patchOf({ a: 'slider', b: ['slider', { value: 0.25 }], osc: ['osc-send', { rate: 50 }] }, [
    'a.out osc.value',
    'b.out osc.third',
  ]);
  const rig = sending(patch);
  rig.play(blocks(1));
  expect(rig.sent.splice(0)).toEqual([[{ address: '/timbrel/value', numbers: [0.5, 0, 0.25] }]]);
  rig.load(setControl(patch, 'a.value', 1), undefined, 2);
  rig.play(blocks(3));
  expect(Math.abs(rig.sent.length - 100)).toBeLessThanOrEqual(2);
  expect(rig.sent.splice(0).at(-1)[0].numbers).toEqual([1, 0, 0.25]);
  rig.engine.broadcast('osc', []);
  rig.play(blocks(0.1));
  expect(rig.sent).toHaveLength(1);
});

test('osc-send sends a bare message for each trigger, and nothing to a wrong address', () => {
  const nodes = { clock: 'metronome', good: 'osc-send', bad: ['osc-send', { address: 'tick\0' }] };
  const rig = sending(patchOf(nodes, ['clock.tick good.trigger', 'clock.tick bad.trigger']));
  rig.play(blocks(1.9));
  expect(rig.sent).toEqual(Array(4).fill([{ address: '/timbrel/value', numbers: [] }]));
  expect(rig.engine.view('bad', 'trace').caption).toBe('An address starts with /');
});

test.each([0.999, 1.001])('a vibrato comes out of bursts, losses and a clock at %f as it went in', (pace) => {
  const vibrato = (time) => 440 * 2 ** ((50 * Math.sin(2 * Math.PI * 6 * time)) / 1200);
  const [rig, frames] = heardAt('osc-receive-features', {}, 'features', features(''));
  const random = new Random(3);
  const flying = [];
  let time = 0;
  for (let block = 0; block < blocks(30); block++) {
    for (; time <= (pace * block * 128) / RATE; time += 256 / 44100)
      if (random.next() > 0.05) flying.push(time);
    // They come every 16 ms, and not in order at that.
    if (block % 6 === 0 && flying.length > 2 && random.next() < 0.1) flying.push(flying.shift());
    for (const sent of block % 6 === 0 ? flying.splice(0) : [])
      say(rig, '/timbrel/features', vibrato(sent), -20, 1500, 0, 0, 0, Math.round(1000 * sent));
    rig.play(1);
  }
  const errors = frames
    .slice(-2000)
    .map((frame) => cents(frame.pitch, vibrato(pace * (frame.time / RATE - 0.03))));
  // With no time in the messages, the error is 11 cents.
  expect(rms(errors)).toBeLessThan(2);
});

test('a short list or single addresses play too, and no number is too wild', () => {
  const [rig, frames] = heardAt(
    'osc-receive-features',
    { address: '/f', hold: 2000 },
    'features',
    features(''),
  );
  const after = (...message) => {
    say(rig, ...message);
    rig.play(blocks(0.5));
    return frames.at(-1);
  };
  expect(after('/f', 330)).toMatchObject({ pitch: 330, loudness: -20, gain: 0 });
  expect(after('/f/loudness', -35)).toMatchObject({ pitch: 330, loudness: -35 });
  for (const wild of [1e308, -1e308, NaN]) after('/f', ...Array(7).fill(wild));
  expect(after('/f', 220, -10, 900, 0, 1, 0)).toMatchObject({ pitch: 220, brightness: 900, gain: 0 });
  expect(frames.filter(({ onset }) => onset)).toHaveLength(2);
  expect(rig.engine.faults()).toEqual([]);
});

test.each(['list', 'bundle'])(
  'the client follows the server by %s, fades without it, and comes back',
  async (form) => {
    const tone = {
      kind: 'sound',
      sampleRate: RATE,
      channels: [harmonicTone(330, [0.2, 0.1, 0.05], 3, RATE)],
    };
    const serving = setControl(
      setControl(openPatch('thesis/osc-server').patch, 'input', 'tone'),
      'send.form',
      form,
    );
    const client = await loaded(openPatch('thesis/osc-client').patch);
    async function serve(seconds) {
      const server = await loaded(serving, { tone });
      for (let block = 0; block < blocks(seconds); block++) {
        server.play(1);
        for (const messages of server.sent.splice(0)) client.engine.broadcast('osc', messages);
        client.play(1);
      }
      return client.heard().slice(-16384);
    }

    expect(peak(client.play(blocks(0.1)))).toBe(0);
    const steady = await serve(1);
    expect(Math.abs(cents(strongestFrequency(steady, RATE, 250, 450), 330))).toBeLessThan(2);
    const fading = client.play(blocks(0.8));
    const levelAt = (time) => db(rms(fading.subarray(time * RATE, (time + 0.03) * RATE)) / rms(steady));
    expect(levelAt(0.125)).toBeGreaterThan(-2);
    expect(levelAt(0.25)).toBeLessThan(-10);
    expect(levelAt(0.25)).toBeGreaterThan(-25);
    expect(peak(fading.slice(-4800))).toBeLessThan(1e-6);
    expect(client.engine.view('receive', 'pitch').caption).toBe('The sender has gone');

    // A new server starts its clock from zero again.
    const again = await serve(1);
    expect(Math.abs(db(rms(again) / rms(steady)))).toBeLessThan(1);
    expect(roughness(client.heard().slice(0.8 * RATE))).toBeLessThan(1.5 * roughness(steady));
  },
);
