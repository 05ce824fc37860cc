import { afterAll, expect, test } from 'vitest';
import { openPatch } from '../../src/node/patch-files.ts';
import { listen, openIn, pressPlay, startApp } from '../support/app.ts';
import { db, peak } from '../support/signals.ts';

const app = await startApp();
afterAll(() => app.close());

test('the string orchestra analyses its tune in a worker, and plays in the worklet', async () => {
  const page = await app.open();
  const { patch } = openPatch('lansky/section');
  await openIn(page, patch);
  await pressPlay(page);
  await expect
    .poll(async () => db(peak((await listen(page)).samples)), { timeout: 40_000 })
    .toBeGreaterThan(-25);
  expect(page.errors).toEqual([]);
});
