import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { userHost } from '../../src/cli/host.ts';
import { writeAsset } from '../../src/formats/assets.ts';
import { assets as trackSpecimens } from '../nodes/specimens/packets.ts';
import { assets as specimens } from '../nodes/specimens/score.ts';
import { SAMPLE } from '../patch/sample.ts';
import { openIn, patchIn, pressPlay, startApp } from '../support/app.ts';
import { seriousFindings } from '../support/axe.ts';
import { boxIn, placed, pointOf, show } from '../support/canvas.ts';
import { folderWith } from '../support/command.ts';
import {
  actOn,
  downloaded,
  drop,
  dropOnPage,
  entriesIn,
  expectText,
  openLight,
  PLAIN,
  runCommand,
  soundOf,
  stateOf,
  toneFile,
  untilStored,
} from '../support/files.ts';
import { button, chooseFromMenu, nodeIn, typeInto } from '../support/instrument.ts';
import { patchOf } from '../support/patches.ts';
import { peak } from '../support/signals.ts';

let app;
beforeAll(async () => {
  app = await startApp();
});
afterEach(() => Promise.all(app.browser.contexts().map((context) => context.close())));
afterAll(() => app.close());

const paramOf = (page, id, name) => async () => (await nodeIn(page, id))?.params?.[name];
const ending = (name) => expect.stringMatching(new RegExp(`^library/\\w{16}/${name}$`));

test('each kind of dropped file goes where it belongs, and a bad one changes nothing', async () => {
  const page = await app.open();
  const before = await patchIn(page);
  await dropOnPage(page, { 'letter.wav': 'Dear Sir', 'broken.json': '{"timbrel": 1, "nodes": [' });
  await expectText(page, /"letter.wav" is not a sound.*\s"broken.json": This is not a Timbrel patch/);
  expect(await patchIn(page)).toEqual(before);

  // The content decides, not the name; and a box that takes no sound passes it on to the patch.
  const model = await userHost().fileOf('flute', 'model');
  await drop(boxIn(page, 'output'), { 'voix aiguë.dat': toneFile(300), 'mine.model.json': model });
  await expect.poll(paramOf(page, 'player', 'sound')).toEqual(ending('voix aiguë.dat'));
  await expect.poll(paramOf(page, 'model', 'model')).toEqual(ending('mine.model.json'));

  await show(
    page,
    placed(patchOf({ data: 'dataset', learn: 'cwm-model' }), { data: [0, 0], learn: [290, 0] }),
  );
  await dropOnPage(page, { 'tune.mid': writeAsset(specimens.score()).bytes });
  await expect.poll(async () => (await patchIn(page)).nodes[2]?.type).toBe('midi-file');
  await dropOnPage(page, { 'note.sdif': writeAsset(trackSpecimens.tracks()).bytes });
  await expect.poll(async () => (await patchIn(page)).nodes[3]?.type).toBe('tracks-player');
  const column = (f) => Array.from({ length: 40 }, (_, i) => f(i)).join('\n');
  await drop(boxIn(page, 'learn'), {
    'x.csv': `x\n${column((i) => i)}`,
    'y.csv': `y\n${column((i) => i * i)}`,
  });
  await expect
    .poll(async () => (await nodeIn(page, 'learn')).params)
    .toEqual({ inputs: ending('x.csv'), outputs: ending('y.csv') });

  // A real drag from the desktop, since only that can carry a folder.
  const { at } = folderWith({
    'notes/10.wav': toneFile(330),
    'notes/2.wav': toneFile(220),
    'notes/more/3.wav': toneFile(440),
    'notes/.hidden': 'x',
  });
  const [x, y] = await pointOf(boxIn(page, 'data'));
  const session = await page.context().newCDPSession(page);
  const drag = (type) =>
    session.send('Input.dispatchDragEvent', {
      type,
      x,
      y,
      data: { items: [], files: [at('notes')], dragOperationsMask: 1 },
    });
  await drag('dragEnter');
  await drag('dragOver');
  await expectText(page, 'Drop to give it to dataset');
  await drag('drop');
  await expect.poll(paramOf(page, 'data', 'sounds')).toEqual(['2.wav', '10.wav', '3.wav'].map(ending));
  expect(page.errors).toEqual([]);
});

test('patches and recordings are renamed, duplicated, searched, exported and deleted', async () => {
  const page = await openLight(app);
  await openIn(page, PLAIN);
  await dropOnPage(page, { 'Été.wav': toneFile(300) });
  await button(page, 'Library').click();
  const panel = page.locator('tb-library');
  const titles = async () => (await entriesIn(page)).sort();
  const act = (title, action) => actOn(page, title, action);
  await act('Plain', 'Duplicate');
  await act('Plain', 'Rename');
  await typeInto(panel, 'New name', 'Étude');
  await act('Été', 'Rename');
  await typeInto(panel, 'New name', 'Summer');
  await act('Summer', 'Duplicate');
  await expect.poll(titles).toEqual(['Open Plain copy', 'Open Étude', 'Use Summer', 'Use Summer copy']);
  expect((await patchIn(page)).title).toBe('Étude');
  expect(await seriousFindings(page)).toEqual([]);

  await panel.getByRole('searchbox').fill('etude');
  await expect.poll(titles).toEqual(['Open Étude']);
  await panel.getByRole('searchbox').fill('');

  await act('Summer', 'Delete');
  await button(panel, 'Delete for good').click();
  await act('Plain copy', 'Delete');
  await button(panel, 'Delete for good').click();
  await expect.poll(titles).toEqual(['Open Étude', 'Use Summer copy']);
  const file = await downloaded(page, () => act('Summer copy', 'Export'));
  expect([file.name, new Uint8Array(file.bytes)]).toEqual(['Summer copy.wav', toneFile(300)]);
  await act('Summer copy', 'Delete');
  await expectText(panel, '"Étude" needs it.');
});

test('a subpatch is kept from its box, and dragged into another patch', async () => {
  const page = await openLight(app);
  const inner = { ...SAMPLE.patch.nodes[1], label: 'Through' };
  await show(page, { nodes: [inner], cables: [] });
  await boxIn(page, 'inner').click({ button: 'right', position: { x: 100, y: 12 } });
  await page.getByRole('menuitem', { name: 'Keep in library' }).click();
  await untilStored(page, { title: 'Through' });
  await openIn(page, PLAIN);
  await button(page, 'Library').click();
  await button(page, 'Place Through').dragTo(page.locator('tb-canvas'), {
    targetPosition: { x: 300, y: 600 },
  });
  await expect
    .poll(async () => (await patchIn(page)).nodes[2])
    .toMatchObject({ label: 'Through', patch: inner.patch });
});

test('what a playing node hands over is stored, and becomes its parameter', async () => {
  const page = await openLight(app);
  await openIn(
    page,
    patchOf({ tone: 'osc~', hear: 'analyzer~', grab: ['capture', { length: 1 }] }, [
      'tone.out hear.in',
      'hear.features grab.features',
      'hear.partials grab.partials',
    ]),
  );
  await pressPlay(page);
  await page.evaluate(() => window.timbrel.player.deliver('grab', 'press'));
  await expect.poll(paramOf(page, 'grab', 'take')).toEqual(ending('grab .*'));
  expect(await page.evaluate(() => window.timbrel.assets.choices('dataset'))).toMatchObject([
    { origin: 'library' },
  ]);
});

const crashWorker = (page, name, times) =>
  page.route(
    `**/${name}-worker-*.js`,
    (route) =>
      route.fulfill({
        contentType: 'text/javascript',
        body: 'onmessage = () => { throw new Error("crash"); };',
      }),
    { times },
  );

test('a job whose worker crashes is reported and run again; one that always crashes can be retried', async () => {
  const page = await openLight(app);
  await crashWorker(page, 'job', 3);
  await show(page, patchOf({ data: ['dataset', { sounds: ['trumpet'] }] }));
  await expectText(page, 'The background worker of dataset stopped');
  await expectText(boxIn(page, 'data'), 'again on a second try');
  await button(boxIn(page, 'data'), 'Try again').click();
  await expect.poll(() => stateOf(page, 'data')).toBe('ready');
  expect(page.errors).toEqual([]);
});

test('a crash while reading a file, bouncing or recording is reported, and costs no work', async () => {
  const page = await app.open({ address: `${app.url}#patch=help/osc` });
  await openIn(page, PLAIN);
  await crashWorker(page, 'asset', 1);
  await dropOnPage(page, { 'take.wav': toneFile(300) });
  await expectText(page, '"take.wav": Reading it failed');
  await dropOnPage(page, { 'take.wav': toneFile(300) });
  await expect.poll(paramOf(page, 'player', 'sound')).toEqual(ending('take.wav'));

  await crashWorker(page, 'bounce', 1);
  await runCommand(page, 'file.bounce');
  await button(page, 'Bounce').click();
  await expectText(page, 'The background worker stopped');
  const bounce = await downloaded(page, () => button(page, 'Bounce').click());
  expect(peak(soundOf(bounce.bytes).channels[0])).toBeCloseTo(0.5, 1);

  await chooseFromMenu(page, 'Sound', 'Record what is played');
  await expectText(page, /Stop recording (?!0:00)/);
  const crash = () => page.evaluate(() => window.timbrel.player.output.port.postMessage({ type: 'load' }));
  const { channels, sampleRate } = soundOf((await downloaded(page, crash)).bytes);
  expect(channels[0].length).toBeGreaterThan(sampleRate / 2);
  expect(peak(channels[0])).toBeCloseTo(0.5, 1);
  expect(page.errors).toEqual([]);
});
