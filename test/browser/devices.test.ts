import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { writeWav } from '../../src/formats/sound/wav-writer.ts';
import { listen, openIn, patchIn, pressPlay, startApp } from '../support/app.ts';
import { button, chooseFromMenu, INSTRUMENT, nodeIn, pitchHeard, typeInto } from '../support/instrument.ts';
import { patchOf } from '../support/patches.ts';
import { cents, harmonicTone, rms, strongestFrequency } from '../support/signals.ts';

/** Between two notes, so that neither the demonstration tune nor a snapped pitch could pass for it. */
const SUNG = 302;

const folder = mkdtempSync(join(tmpdir(), 'timbrel-'));
let app;
let page;
beforeAll(async () => {
  const microphone = join(folder, 'voice.wav');
  const channels = [harmonicTone(SUNG, [0.2, 0.1, 0.05, 0.03], 20, 48000)];
  writeFileSync(microphone, writeWav({ sampleRate: 48000, channels }, 16));
  app = await startApp({ microphone });
});
afterEach(async () => {
  await page.context().close();
  expect(page.errors).toEqual([]);
});
afterAll(async () => {
  await app.close();
  rmSync(folder, { recursive: true });
});

const notice = (text) => page.locator('tb-notices').getByText(text).waitFor();
const hears = (pitch) =>
  expect.poll(async () => Math.abs(cents(await pitchHeard(page), pitch))).toBeLessThan(5);

/** Keeps what the page asks for and what it is given. */
const watchMicrophone = () =>
  page.evaluate(() => {
    const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
    navigator.mediaDevices.getUserMedia = async (asked) => {
      const stream = await open(asked);
      Object.assign(window, { asked, track: stream.getAudioTracks()[0] });
      return stream;
    };
  });

test('one click lets the microphone drive the first patch, and nothing sounds before it', async () => {
  page = await app.open();
  expect(await page.evaluate(() => window.timbrel.player.context)).toBeUndefined();
  await watchMicrophone();
  // An octave up, the pitch can only have come through the analyser and the synthesiser.
  await typeInto(page, 'Transpose', '12');
  await button(page, 'Microphone').click();
  await notice('Wear headphones');
  await expect
    .poll(async () => {
      const { samples, sampleRate } = await listen(page);
      const pitch = strongestFrequency(samples, sampleRate, SUNG / 1.5, SUNG * 3);
      return rms(samples) > 0.003 ? Math.abs(cents(pitch, 2 * SUNG)) : Infinity;
    })
    .toBeLessThan(5);
  expect(await page.evaluate(() => window.asked.audio)).not.toHaveProperty('sampleRate');
  expect(await page.evaluate(() => window.track.getSettings())).toMatchObject({
    echoCancellation: false,
    noiseSuppression: false,
    autoGainControl: false,
  });
  await button(page, 'Stop').click();
  expect(await page.evaluate(() => window.track.readyState)).toBe('ended');
});

test('a patch with only a recording is given a microphone, which outlasts unplugging and a new buffer', async () => {
  page = await app.open();
  await openIn(page, patchOf({ player: 'player~', out: 'output~' }, ['player.out out.in']));
  await watchMicrophone();
  await button(page, 'Microphone').click();
  await notice('now stands in for the recording');
  expect((await nodeIn(page, 'player')).params).toEqual({ standIn: true });

  await page.evaluate(() => window.track.dispatchEvent(new Event('ended')));
  await notice('The microphone was unplugged');
  expect(await button(page, 'Microphone').getAttribute('aria-pressed')).toBe('false');
  await button(page, 'Open it again').click();
  await page.getByText('Listening').waitFor();

  const buffer = () => page.evaluate(() => window.timbrel.player.context.baseLatency);
  const short = await buffer();
  await chooseFromMenu(page, 'Sound', 'Use a long buffer');
  await page.waitForFunction(() => window.timbrel.player.isMicrophoneOpen);
  expect(await buffer()).toBeGreaterThan(short);
  await hears(SUNG);
});

test('a refused microphone gives a plain message, and the patch is kept', async () => {
  page = await app.open();
  const before = await patchIn(page);
  await page.evaluate(() => {
    navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException('Denied', 'NotAllowedError'));
  });
  await button(page, 'Microphone').click();
  await notice("The microphone was refused. Allow it in the browser's site settings");
  expect(await patchIn(page)).toEqual(before);
  await pressPlay(page);
});

test('sound comes back after a suspension, a change of output and a crash, and stops at a second crash', async () => {
  page = await app.open();
  await openIn(page, INSTRUMENT);
  await pressPlay(page);
  // In Chromium, a context that is suspended while it is still resuming can stall for good.
  await hears(220);
  await page.evaluate(() => window.timbrel.player.context.suspend());
  await hears(220);

  for (const label of ['Speakers', 'Headphones']) {
    await page.evaluate((label) => {
      navigator.mediaDevices.enumerateDevices = async () => [{ kind: 'audiooutput', label }];
      navigator.mediaDevices.dispatchEvent(new Event('devicechange'));
    }, label);
  }
  await notice('moved to another output device');

  await page.evaluate(() => {
    // However slow the machine, the two crashes come in quick succession.
    performance.now = () => 1;
    // An order with its parts missing makes the worklet throw.
    window.timbrel.player.output.port.postMessage({ type: 'load' });
  });
  await notice('crashed and was started again');
  await page.waitForFunction(() => window.timbrel.player.isPlaying);
  await hears(220);
  await page.evaluate(() => window.timbrel.player.context.dispatchEvent(new Event('error')));
  await notice('keeps breaking down');
  await button(page, 'Play again').click();
  await page.getByText('Latency').waitFor();
  expect(await patchIn(page)).toEqual(INSTRUMENT);
});

test('a browser without SIMD or Web MIDI is told so plainly', async () => {
  page = await app.open();
  await page.addInitScript(() => {
    WebAssembly.validate = () => false;
    delete Navigator.prototype.requestMIDIAccess;
  });
  await page.reload();
  await notice('This browser has no WebAssembly SIMD');
  await button(page, 'Connect MIDI').click();
  await notice('This browser has no Web MIDI');
  await page.addInitScript(() => delete window.WebAssembly);
  await page.reload();
  await notice('WebAssembly is switched off');
  await page.locator('[data-node-id]').first().waitFor();
});

test('MIDI learn gives a knob to a control, and all else goes to the keyboard node', async () => {
  page = await app.open();
  await openIn(page, INSTRUMENT);
  await page.evaluate(() => {
    window.device = { name: 'Test keys', type: 'input', state: 'connected' };
    window.access = { inputs: new Map([['a', window.device]]) };
    navigator.requestMIDIAccess = async () => window.access;
  });
  const send = (...data) => page.evaluate((data) => window.device.onmidimessage({ data }), data);
  await button(page, 'MIDI learn for Amount').click();
  await page.getByText('Move a knob').waitFor();
  await send(0xb2, 21, 10);
  expect((await patchIn(page)).controls[1].midi).toEqual({ channel: 3, controller: 21 });
  for (const [status, position, value] of [
    [0xb2, 127, 12],
    [0xb2, 0, -12],
    [0xb2, 64, 0],
    [0xb0, 127, 0],
  ]) {
    await send(status, 21, position);
    expect((await nodeIn(page, 'amount')).params.value).toBe(value);
  }

  await pressPlay(page);
  await page.evaluate(() => window.timbrel.player.probe('keys.notes'));
  const lastNote = () => page.evaluate(async () => (await window.timbrel.player.snapshot([])).probe?.caption);
  await send(0x90, 60, 127);
  await expect.poll(lastNote).toMatch(/^on, key 60, 1\.00/);
  await send(0xe0, 0, 0);
  await expect.poll(lastNote).toMatch(/^bend, .*-2\.00/);
  await send(0xd0, 127);
  await expect.poll(lastNote).toMatch(/^pressure, .*1\.00/);
  await page.evaluate(() =>
    window.access.onstatechange({ port: Object.assign(window.device, { state: 'disconnected' }) }),
  );
  await expect.poll(lastNote).toMatch(/^(allOff|off)/);
  await button(page, 'MIDI: 0 devices').waitFor();
});
