// From choosing a minute of recording to a model that plays, in Chromium, by the clock on the wall.
import { openPatch } from '../../../src/node/patch-files.ts';
import { setControl } from '../../../src/patch/edits.ts';
import { listen, pressPlay, startApp } from '../../support/app.ts';
import { db, rms } from '../../support/signals.ts';
import { openReady, rendererOf } from '../browser.ts';
import { check, printTable, ROUNDS } from '../measure.ts';
import { violinRecording } from '../recording.ts';

const file = Buffer.from(await violinRecording(60)).toString('base64');
const app = await startApp();
const renderer = await rendererOf(app);
const rounds = [];
for (let round = 0; round < ROUNDS; round++) {
  // A fresh profile, so that nothing is remembered of the last round.
  const page = await app.open();
  const { patch } = openPatch('thesis/train');
  await openReady(page, patch);
  await pressPlay(page);
  const before = await renderer();
  const [reference, reading] = await page.evaluate(async (file) => {
    const bytes = Uint8Array.from(atob(file), (letter) => letter.charCodeAt(0));
    const start = performance.now();
    return [await window.timbrel.assets.addFile('minute.wav', bytes), performance.now() - start];
  }, file);
  const { learning, report } = await page.evaluate(
    async (next) => {
      const { workspace, player } = window.timbrel;
      const start = performance.now();
      workspace.edit(() => next);
      await player.resolver.resolve(player.graph);
      return {
        learning: performance.now() - start,
        report: player.resolver.results.get('learn.model').asset.report,
      };
    },
    setControl(patch, 'input', [reference]),
  );
  const cpu = (await renderer()).cpuTime - before.cpuTime;
  check(report.frames > 3000 && report.unseenNotes < 6, `the model's report is ${JSON.stringify(report)}`);
  check(db(rms((await listen(page)).samples)) > -50, 'the model is silent');
  rounds.push([reading, learning, reading + learning].map((ms) => ms / 1000).concat(cpu));
  await page.context().close();
}
await app.close();
printTable(
  'From 60 s of recording to a playable model, in seconds',
  [
    'Reading and storing',
    'Analysis, cross-validation and training',
    'In all',
    'CPU, with the sound and the page',
  ],
  rounds.sort((a, b) => a[2] - b[2]).slice(0, 1),
);
