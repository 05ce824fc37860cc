// What the page costs before and after 50 patches have been opened and played in it.
import { execFileSync } from 'node:child_process';
import { thin } from '../../../src/dsp/core/table.ts';
import { shippedPatchNames } from '../../../src/node/patch-files.ts';
import { pressPlay, startApp } from '../../support/app.ts';
import { openReady, pause, rendererOf } from '../browser.ts';
import { check, printTable } from '../measure.ts';

const HOME = 'thesis/cross-synthesis';
const [PATCHES, SECONDS] = [50, 5];
/** Long enough for the worker of the jobs to be ended. */
const SETTLING = 25;

const app = await startApp();
const page = await app.open();
const devtools = await page.context().newCDPSession(page);
const renderer = await rendererOf(app);
await devtools.send('Performance.enable');
// Playwright has the page keep a copy of all that it fetches, 12 MB a tour, and has no public way to stop that.
await page._connection.toImpl(page).delegate._mainFrameSession._client.send('Network.disable');

async function cost() {
  await openReady(page, HOME);
  await pause(SETTLING);
  check(await page.evaluate(() => window.timbrel.player.isPlaying), 'it has stopped playing');
  // The first pass frees the scripts' objects, and the second the DOM nodes that they held.
  for (const _ of [1, 2]) await devtools.send('HeapProfiler.collectGarbage');
  const before = await renderer();
  await pause(SECONDS);
  const { cpuTime, id } = await renderer();
  const { metrics } = await devtools.send('Performance.getMetrics');
  const metric = (wanted) => metrics.find(({ name }) => name === wanted).value;
  const kilobytes = Number(execFileSync('ps', ['-o', 'rss=', '-p', String(id)]));
  const load = (100 * (cpuTime - before.cpuTime)) / SECONDS;
  return [
    load,
    kilobytes / 1000,
    metric('JSHeapUsedSize') / 1e6,
    metric('Nodes'),
    metric('JSEventListeners'),
  ];
}

await pressPlay(page);
const rows = [['At first', ...(await cost())]];
// The first tour also compiles code and fills caches. What later ones add is a leak.
for (const tour of [1, 2, 3, 4]) {
  for (const name of thin(shippedPatchNames(), PATCHES)) {
    await openReady(page, name);
    // A lesson opens in silence.
    await page.evaluate(() => window.timbrel.player.play());
    await pause(0.2);
  }
  rows.push([`After ${tour * PATCHES} patches`, ...(await cost())]);
}
check(page.errors.length === 0, page.errors.join());
await app.close();
printTable(
  `Playing \`${HOME}\``,
  ['When', '% of a core', 'Process, MB', "Page's heap, MB", 'DOM nodes', 'Listeners'],
  rows,
);
