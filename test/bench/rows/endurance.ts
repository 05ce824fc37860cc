// Five minutes of each of the two heaviest patches in Chromium, with edits and training going on, beside an idle audio context.
// A number on the command line gives other seconds.
import { openPatch } from '../../../src/node/patch-files.ts';
import { listen, pressPlay, startApp } from '../../support/app.ts';
import { patchOf } from '../../support/patches.ts';
import { peak } from '../../support/signals.ts';
import { dropoutsIn, idleContext, openReady, pause } from '../browser.ts';
import { check, printTable } from '../measure.ts';

/** The first has the longest blocks, and the second the highest mean. Each has its own targets for the edits. */
const HEAVIEST = {
  'lansky/section': {
    number: ['violas', 'gain'],
    cable: { from: 'leaders.out', to: 'send.in' },
    restart: ['hall', 'space', ['hall', 'cathedral']],
  },
  'thesis/five-strings': {
    number: ['output', 'volume'],
    cable: { from: 'string5.left', to: 'output.left' },
    restart: ['string3', 'model', ['clarinet', 'trumpet']],
  },
};
const SECONDS = Number(process.argv[2] ?? 300);
const BETWEEN_EDITS = 0.5;

const training = patchOf(
  { examples: ['dataset', { standIn: 'violin' }], learn: 'cwm-model', predict: 'cwm-predict' },
  ['examples.dataset learn.datasets', 'learn.model predict.model'],
);

/** In turn: a number, a box moved, a cable pulled and put back, and a node that starts afresh. A finished training starts again. */
function edit([count, { number, cable, restart }]) {
  const { workspace, player } = window.timbrel;
  const change = (id, how) =>
    workspace.edit((now) => ({
      ...now,
      nodes: now.nodes.map((node) => (node.id === id ? { ...node, ...how(node) } : node)),
    }));
  const set = (id, params) => change(id, (node) => ({ params: { ...node.params, ...params } }));
  const [restarted, setting, choices] = restart;
  const turn = count % 5;
  if (turn === 0) set(number[0], { [number[1]]: -3 - (count % 3) });
  if (turn === 1) change(restarted, () => ({ y: 200 + 10 * (count % 4) }));
  if (turn === 2)
    workspace.edit((now) => ({ ...now, cables: now.cables.filter(({ from }) => from !== cable.from) }));
  if (turn === 3) workspace.edit((now) => ({ ...now, cables: [...now.cables, cable] }));
  if (turn === 4) set(restarted, { [setting]: choices[count % 2] });
  if (player.resolver.statusOf('learn').state !== 'ready') return 0;
  set('learn', { iterations: 40 + (count % 160), clusters: 10 + Math.floor(count / 160) });
  return 1;
}

const app = await startApp();
const idleDropouts = await idleContext(app);

async function endure(name, targets) {
  const { patch } = openPatch(name);
  const page = await app.open();
  await openReady(page, {
    ...patch,
    nodes: [...patch.nodes, ...training.nodes.map((node, i) => ({ ...node, x: 1740 + 290 * i, y: 700 }))],
    cables: [...patch.cables, ...training.cables],
  });
  const before = await idleDropouts();
  await pressPlay(page);
  let [edits, trainings] = [0, 0];
  for (const end = performance.now() + 1000 * SECONDS; performance.now() < end; await pause(BETWEEN_EDITS))
    trainings += await page.evaluate(edit, [edits++, targets]);
  const counts = [await dropoutsIn(page), (await idleDropouts()) - before];
  const faults = await page.evaluate(() => window.timbrel.player.allFaults);
  check(faults.length + page.errors.length === 0, JSON.stringify([faults, page.errors]));
  for (let tries = 0; peak((await listen(page)).samples) < 0.01; tries++)
    check(tries < 10, 'the sound has stopped');
  await page.context().close();
  return [`\`${name}\``, SECONDS, edits, trainings, ...counts];
}

const rows = [];
for (const [name, targets] of Object.entries(HEAVIEST)) rows.push(await endure(name, targets));
await app.close();
printTable(
  'Edits and training in Chromium',
  ['Patch', 'Seconds', 'Edits', 'Trainings', 'Dropouts', 'Dropouts of an idle context'],
  rows,
);
