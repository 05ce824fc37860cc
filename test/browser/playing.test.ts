import { afterAll, beforeAll, expect, test } from 'vitest';
import { openPatch } from '../../src/node/patch-files.ts';
import { listen, openIn, pressPlay, startApp } from '../support/app.ts';
import { patchOf } from '../support/patches.ts';
import { cents, strongestFrequency } from '../support/signals.ts';

let app;
let page;
beforeAll(async () => {
  app = await startApp();
  page = await app.open();
  await pressPlay(page);
});
afterAll(() => app.close());

async function centsFrom(frequency) {
  const { samples, sampleRate } = await listen(page);
  return Math.abs(cents(strongestFrequency(samples, sampleRate), frequency));
}

const comesToPlay = (frequency) =>
  expect.poll(() => centsFrom(frequency), { timeout: 30000 }).toBeLessThan(3);

test('a take goes from the recorder through the library to a player', async () => {
  const nodes = {
    tone: ['osc~', { frequency: 700 }],
    tape: ['recorder~', { longest: 0.5 }],
    play: ['player~', { pause: 0 }],
    out: 'output~',
  };
  await openIn(page, patchOf(nodes, ['tone.out tape.in', 'tape.sound play.sound', 'play.out out.in']));
  await page.evaluate(() => window.timbrel.player.deliver('tape', 'press'));
  await comesToPlay(700);
  expect(page.errors).toEqual([]);
});

test('a MIDI key plays a voice of a poly, and the demonstration steps aside', async () => {
  await openIn(page, openPatch('help/poly').patch);
  await page.evaluate(() => window.timbrel.player.broadcast('midi', [0x90, 81, 40]));
  await comesToPlay(880);
  expect(page.errors).toEqual([]);
});

test('an engine that was stopped is let go', async () => {
  const devtools = await page.context().newCDPSession(page);
  await page.evaluate(async () => {
    const { player } = window.timbrel;
    window.stopped = new WeakRef(player.running.engine.node.port);
    player.stop();
    await player.play();
  });
  const isKept = async () => {
    await devtools.send('HeapProfiler.collectGarbage');
    return page.evaluate(() => window.stopped.deref() !== undefined);
  };
  await expect.poll(isKept, { timeout: 20000 }).toBe(false);
});

test('Play after a rest never suspends a context that is still resuming', async () => {
  await page.evaluate(() => window.timbrel.player.stop());
  await page.waitForFunction(() => window.timbrel.player.context.state === 'suspended');
  await page.evaluate(() => {
    const { context } = window.timbrel.player;
    const suspend = context.suspend.bind(context);
    window.suspendedWhile = [];
    context.suspend = () => {
      window.suspendedWhile.push(context.state);
      return suspend();
    };
  });
  await openIn(page, patchOf({ tone: ['osc~', { frequency: 500 }], out: 'output~' }, ['tone.out out.in']));
  await pressPlay(page);
  await comesToPlay(500);
  expect(await page.evaluate(() => window.suspendedWhile)).not.toContain('suspended');
});
