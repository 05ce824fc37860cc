import { afterAll, beforeAll, expect, test } from 'vitest';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { writeAsset } from '../../src/formats/assets.ts';
import { openPatch } from '../../src/node/patch-files.ts';
import { listen, openIn, patchIn, pressPlay, startApp } from '../support/app.ts';
import { drop } from '../support/files.ts';
import { harmonicTone, peak, strongestFrequency } from '../support/signals.ts';
import { tracksFrom } from '../support/tracks.ts';

const PATIENCE = { timeout: 100_000 };

let app;
beforeAll(async () => {
  app = await startApp();
});
afterAll(() => app.close());

async function opened(name) {
  const page = await app.open();
  await openIn(page, openPatch(name).patch);
  return page;
}

const namesOnPad = (page) =>
  page.evaluate(async () => {
    const { plots } = await window.timbrel.player.snapshot([{ node: 'player', display: 'pad' }]);
    return plots[0]?.layers.find((layer) => layer.labels)?.labels;
  });

test('the pad shows four instruments, follows the pointer, and takes a dropped recording', async () => {
  const page = await opened('pca/timbre-space');
  await expect
    .poll(() => namesOnPad(page), PATIENCE)
    .toEqual(['horn', 'trumpet', 'clarinet', 'flute', 'prototype']);

  const pad = page.locator('[data-node-id="player"] tb-pad .field');
  const { width, height } = await pad.boundingBox();
  await pad.click({ position: { x: 0.8 * width, y: 0.2 * height } });
  const { x, y } = (await patchIn(page)).nodes.find(({ id }) => id === 'player').params;
  expect(Math.min(x, y)).toBeGreaterThan(0.3);

  await drop(pad, {
    'oboe.wav': writeAsset(monoSound(harmonicTone(440, [0.1, 0.3, 0.2], 0.6, 22050), 22050)).bytes,
  });
  await expect
    .poll(() => namesOnPad(page), PATIENCE)
    .toEqual(['horn', 'trumpet', 'clarinet', 'flute', 'oboe', 'prototype']);
  expect(page.errors).toEqual([]);
  await page.context().close();
});

test('an SDIF file that is dropped on tracks-player is heard', async () => {
  const page = await opened('help/tracks-player');
  const { bytes } = writeAsset(tracksFrom(() => 0.2, { seconds: 5, partials: 1, pitch: 1234 }));
  await drop(page.locator('[data-node-id="player"]'), { 'whistle.sdif': bytes });
  await pressPlay(page);
  const heard = async () => {
    const { samples, sampleRate } = await listen(page);
    return peak(samples) > 0.1 ? strongestFrequency(samples, sampleRate) : 0;
  };
  await expect.poll(heard, PATIENCE).toBeCloseTo(1234, -1);
  expect(page.errors).toEqual([]);
});
