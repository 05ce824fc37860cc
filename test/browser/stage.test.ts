import { once } from 'node:events';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { bridgeOsc } from '../../src/cli/osc-bridge.ts';
import { readPacket, writePacket } from '../../src/formats/osc/packet.ts';
import { openPatch } from '../../src/node/patch-files.ts';
import { nested } from '../engine/rig.ts';
import { listen, openIn, pressPlay, startApp } from '../support/app.ts';
import { expectText, openLight, runCommand } from '../support/files.ts';
import { button, chooseFromMenu, nodeIn, pitchHeard } from '../support/instrument.ts';
import { portOf, udpSocket } from '../support/osc.ts';
import { cents, peak } from '../support/signals.ts';

let app;
let page;
let peer;
let port;
const sockets = [];
beforeAll(async () => {
  app = await startApp();
  page = await openLight(app);
  page.on('websocket', (socket) => sockets.push(socket));
  peer = await udpSocket();
});
afterEach(() => expect(page.errors).toEqual([]));
afterAll(async () => {
  peer.close();
  await app.close();
});

const send = (packet) => peer.send(packet, port, '127.0.0.1');
const say = (address, ...numbers) => send(writePacket([{ address, numbers, types: ['float'] }]));
const hears = (pitch) =>
  expect.poll(async () => Math.abs(cents(await pitchHeard(page), pitch))).toBeLessThan(5);

const ECHO = nested(
  {
    receive: ['osc-receive', { address: '/tone', initial: 220 }],
    echo: ['osc-send', { address: '/echo' }],
    tone: 'osc~',
    out: 'output~',
  },
  ['receive.value tone.frequency', 'receive.value echo.value', 'tone.out out.in'],
);

test('nothing connects until the user asks, and a page with no bridge says what to do', async () => {
  await runCommand(page, 'view.perform');
  await openIn(page, ECHO);
  await pressPlay(page);
  await button(page, 'Connect OSC').waitFor();
  expect(sockets).toEqual([]);
  await button(page, 'Connect OSC').click();
  await expectText(page, /no OSC bridge.*timbrel\s+--osc-in 9000\s+--osc-out 9000/s);
});

test('OSC comes in and goes out over UDP, waits for its time, and outlasts rubbish and a lost bridge', async () => {
  const host = '127.0.0.1';
  port = portOf((await bridgeOsc(app.server, [{ host, port: 0 }], [{ host, port: peer.port }])).in[0]);
  const echoed = async () => readPacket((await once(peer, 'message'))[0])[0].messages;
  const [[, link], first] = await Promise.all([
    once(app.server, 'upgrade'),
    echoed(),
    chooseFromMenu(page, 'Sound', 'Connect OSC'),
  ]);
  expect(first).toEqual([{ address: '/echo', numbers: [220] }]);

  send(Buffer.from('not OSC'));
  await expectText(page, 'was not OSC');
  const due = Date.now() + 400;
  const bundle = Buffer.from(
    writePacket([400, 330].map((pitch) => ({ address: '/t*', numbers: [pitch], types: ['float'] }))),
  );
  bundle.writeBigUInt64BE((BigInt(due + 2208988800000) << 32n) / 1000n, 8);
  send(bundle);
  expect(await echoed()).toEqual([{ address: '/echo', numbers: [330] }]);
  expect(Date.now()).toBeGreaterThan(due - 5);
  await hears(330);

  link.destroy();
  expect(await echoed()).toEqual([{ address: '/echo', numbers: [330] }]);
  expect(sockets).toHaveLength(3);
});

test('another patch starts unconnected, and its cues step by key, pedal and OSC', async () => {
  await openIn(page, openPatch('thesis/chaconne').patch);
  await expect.poll(() => sockets.at(-1).isClosed()).toBe(true);
  const shows = (now, next) =>
    expect
      .poll(() => page.locator('tb-perform tb-cue-face b').allInnerTexts())
      .toEqual([now, next].map((text) => expect.stringContaining(text)));
  await shows('Theme', 'Whisper');

  const slider = page.getByRole('slider', { name: 'Effort' });
  await slider.focus();
  await page.keyboard.press('PageDown');
  await shows('Whisper', 'Arpeggios');
  expect((await nodeIn(page, 'reverb')).params.mix).toBe(0.35);

  await page.evaluate(() => window.timbrel.player.broadcast('midi', [0xb0, 64, 127]));
  await shows('Arpeggios', 'Chorale');

  await button(page, 'Connect OSC').click();
  await expectText(page, `In at 127.0.0.1:${port}`);
  await listen(page);
  say('/cue/go', 7);
  await shows('Theme', 'The end');
  await button(page, 'Back').click();
  await shows('Lament', 'Theme');
});

test('a cue glides in the sound itself', async () => {
  const { patch } = openPatch('help/cues');
  const presets = [patch.presets[0], { name: 'Off', values: { level: 0 } }];
  const nodes = patch.nodes.map((node) => (node.id === 'cues' ? { ...node, params: { glide: 120 } } : node));
  await openIn(page, { ...patch, nodes, presets });
  await hears(220);
  await button(page, 'Go').click();
  await expect.poll(async () => (await nodeIn(page, 'tone')).params.amplitude).toBe(0);
  const { samples } = await listen(page);
  const [early, late] = [samples.slice(0, 4096), samples.slice(-4096)].map(peak);
  expect(late).toBeGreaterThan(0.1);
  expect(late).toBeLessThan(early);
});
