// Nothing that ends a recording loses it.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { pressPlay, startApp } from '../support/app.ts';
import { placed, show } from '../support/canvas.ts';
import {
  crashAndReopen,
  downloaded,
  expectText,
  openLight,
  runCommand,
  soundOf,
  storedPatches,
  untilOpen,
} from '../support/files.ts';
import { button, nodeIn } from '../support/instrument.ts';
import { patchOf } from '../support/patches.ts';
import { cents, peak, roughness, strongestFrequency } from '../support/signals.ts';

const PITCH = 330;
const STUDIO = {
  ...patchOf({ tone: ['osc~', { frequency: PITCH }], tape: 'recorder~', out: 'output~' }, [
    'tone.out tape.in',
    'tone.out out.in',
  ]),
  title: 'Studio',
};

let app;
beforeAll(async () => {
  app = await startApp();
});
afterEach(() => Promise.all(app.browser.contexts().map((context) => context.close())));
afterAll(() => app.close());

const untilPlayed = (page, seconds) =>
  page.evaluate(async (length) => {
    const { context } = window.timbrel.player;
    const end = context.currentTime + length;
    while (context.currentTime < end) await new Promise((resolve) => setTimeout(resolve, 20));
  }, seconds);

async function startTake() {
  const page = await openLight(app);
  await show(page, placed(STUDIO, { tone: [0, 0], tape: [290, 0], out: [290, 300] }));
  await pressPlay(page);
  // The second click must not end it.
  await button(page, 'Press').dblclick();
  await untilPlayed(page, 1.5);
  return page;
}

async function takeOf(page) {
  const reference = async () =>
    (await storedPatches(page)).find(({ title }) => title === 'Studio')?.nodes[1].params?.take;
  await expect.poll(reference).toBeTruthy();
  const read = async (name) => [...(await window.timbrel.assets.files.bytesOf(name))];
  return Uint8Array.from(await page.evaluate(read, await reference()));
}

/** The file is the studio's tone, unbroken, for at least so long. */
function expectTone(bytes, seconds) {
  const { channels, sampleRate } = soundOf(bytes);
  const steady = channels[0].subarray(0.3 * sampleRate, -0.05 * sampleRate);
  expect(channels[0].length / sampleRate).toBeGreaterThanOrEqual(seconds);
  expect(Math.abs(cents(strongestFrequency(steady.subarray(-16384), sampleRate), PITCH))).toBeLessThan(2);
  expect(roughness(steady)).toBeLessThan(1.1 * peak(steady) * ((2 * Math.PI * PITCH) / sampleRate) ** 2);
}

test('a take goes on during Help, and can be finished from there', async () => {
  const page = await startTake();
  await page.evaluate(() => window.timbrel.workspace.select(['tone']));
  await runCommand(page, 'help.node');
  await expectText(page, 'This help patch is silent while your own patch is recording.');
  await untilPlayed(page, 1);
  await button(page, 'Finish recording').click();
  expectTone(await takeOf(page), 2.4);
  await page.getByRole('button', { name: /^Back to Studio/ }).click();
  expect((await nodeIn(page, 'tape')).params.take).toMatch(/tape .*\.wav$/);
  expect(page.errors).toEqual([]);
});

test('another patch ends a take, which goes to the patch that made it', async () => {
  const page = await startTake();
  await runCommand(page, 'file.new');
  await expectText(page, /The take "tape .*" has ended. It is in the library, and in "Studio"/);
  expectTone(await takeOf(page), 1.4);
  expect(page.errors).toEqual([]);
});

test('a reload cuts a take short, and it is then found once', async () => {
  const page = await startTake();
  await page.reload();
  await expectText(page, /"tape .*" was still being recorded when its page closed/);
  expectTone(await takeOf(page), 0.75);
  expect((await nodeIn(page, 'tape')).params.take).toMatch(/tape .*\.wav$/);
  await page.reload();
  await untilOpen(page);
  const counts = () =>
    window.timbrel.assets.database.read((connection) =>
      Promise.all(['files', 'takes'].map((name) => connection.count(name))),
    );
  expect(await page.evaluate(counts)).toEqual([1, 0]);
});

test('a crash loses neither a take nor the recording of what is played', async () => {
  const page = await startTake();
  await runCommand(page, 'sound.record');
  await expectText(page, 'Stop recording 0:02');
  const reopened = await crashAndReopen(page, app.url);
  expectTone(await takeOf(reopened), 2);
  expectTone((await downloaded(reopened, () => button(reopened, 'Save the file').click())).bytes, 1);
});
