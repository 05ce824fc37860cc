import { afterAll, beforeAll, expect, test } from 'vitest';
import { openPatch, shippedPatchNames } from '../../src/node/patch-files.ts';
import { listen, openIn, patchIn, pressPlay, startApp } from '../support/app.ts';
import { seriousFindings } from '../support/axe.ts';
import { boxIn, cablesIn, grab } from '../support/canvas.ts';
import { runCommand, untilOpen, untilStored } from '../support/files.ts';
import { patchOf } from '../support/patches.ts';
import { peak } from '../support/signals.ts';
import { actionsFor, isDoneIn, panelIn, pressIn, settingIn, typeValue } from '../support/student.ts';

const COURSE = shippedPatchNames().filter((name) => name.startsWith('lessons/'));

let app;
let page;
const fetched = [];
beforeAll(async () => {
  app = await startApp();
  // The smaller window is the harder one to wire in, and the cheaper one to draw.
  page = await app.open({
    address: `${app.url}#patch=help/gain`,
    viewport: { width: 1024, height: 768 },
    reducedMotion: 'reduce',
  });
  page.on('request', (request) => fetched.push(request.url()));
  page.on('console', (message) => message.type() === 'error' && page.errors.push(message.text()));
});
afterAll(() => app.close());

const untilStep = (title, on = page) =>
  panelIn(on).getByRole('heading', { name: title, exact: true }).waitFor();
const litBoxes = () =>
  page.locator('.box.highlighted').evaluateAll((boxes) => boxes.map((box) => box.dataset.nodeId).sort());
const entryOf = (title) => panelIn(page).getByRole('button', { name: title });

async function doStep({ title, doneWhen = [] }, patch, on = page) {
  for (const action of doneWhen.flatMap((condition) => actionsFor(on, condition, patch))) {
    expect(await isDoneIn(on), `"${title}" before it is done`).toBe(false);
    await action();
  }
  expect(await isDoneIn(on), `"${title}" once it is done`).toBe(doneWhen.length > 0);
}

test('Markdown and TeX are fetched only when the panel first opens, and it lists the course', async () => {
  await page.getByRole('button', { name: 'Lesson', exact: true }).click();
  await expect.poll(() => panelIn(page).getByRole('listitem').count()).toBe(11);
  const scripts = await Promise.all(fetched.map(async (url) => (await fetch(url)).text()));
  expect(scripts.some((script) => script.includes('tml-display') && script.includes('link_open'))).toBe(true);
  await entryOf('1. Patching').click();
});

// Each goes on from the last by its "Next lesson" button.
test.each(COURSE)('%s is finished by doing its steps, and no step passes early', async (name) => {
  const { patch } = openPatch(name);
  const { steps } = patch.lesson;
  for (const step of steps) {
    await untilStep(step.title);
    await expect.poll(litBoxes).toEqual([...step.nodes].sort());
    await doStep(step, patch);
    // Drawing plots for the whole course would take most of the test's time.
    await page.evaluate(() => window.timbrel.player.stop());
    await pressIn(page, step === steps.at(-1) ? 'Finish' : 'Next');
  }
  await panelIn(page).getByText('Lesson finished').waitFor();
  await pressPlay(page);
  await expect.poll(async () => peak((await listen(page)).samples)).toBeGreaterThan(0.01);
  expect(await page.evaluate(() => window.timbrel.player.allFaults)).toEqual([]);
  expect(page.errors).toEqual([]);
  if (name !== COURSE.at(-1)) await pressIn(page, 'Next lesson');
});

test('progress outlives the page, a lesson goes on in its own copy, and a restart forgets both', async () => {
  await page.reload();
  await untilOpen(page);
  await pressIn(page, 'All lessons');
  await expect.poll(() => panelIn(page).getByRole('img', { name: 'finished' }).count()).toBe(11);
  await entryOf('1. Patching').click();
  await untilStep('On your own');
  await expect.poll(() => cablesIn(page)).toContain('tone.out scope.in');

  await pressIn(page, 'Restart the lesson');
  await untilStep('Make a sound');
  expect(await patchIn(page)).toEqual(openPatch(COURSE[0]).patch);
  expect(await isDoneIn(page)).toBe(false);
  await pressPlay(page);
  await pressIn(page, 'Next');
  await pressIn(page, 'Skip');
  await pressIn(page, 'All lessons');
  expect(await entryOf('1. Patching').textContent()).toContain('1 of 9');
  await pressIn(page, 'Back to the open lesson');
});

test('a slider dragged through the range does not pass, and a visit to help loses nothing', async () => {
  await pressIn(page, '440 Hz: twice as much');
  const slider = settingIn(page, 'tone.frequency').getByRole('slider');
  // The notice of the restart may still lie over the slider.
  await page
    .getByRole('button', { name: 'Dismiss' })
    .evaluateAll((all) => all.map((button) => button.click()));
  await slider.scrollIntoViewIfNeeded();
  const { x, y, width } = await slider.boundingBox();
  const at = (hertz) => [x + (width * Math.log(hertz / 0.01)) / Math.log(20000 / 0.01), y + 10];
  await grab(page, at(300));
  await page.mouse.move(...at(440));
  expect(Number(await slider.getAttribute('aria-valuenow'))).toBeCloseTo(440, -1.4);
  await page.mouse.move(...at(600));
  await page.mouse.up();
  expect(await isDoneIn(page)).toBe(false);

  await boxIn(page, 'tone').locator('.header b').click();
  await runCommand(page, 'help.node');
  await page.getByRole('button', { name: /^Back to 1\. Patching/ }).click();
  await typeValue(page, 'tone.frequency', 440);
  expect(await isDoneIn(page)).toBe(true);
  expect(await panelIn(page).locator('math[display=block]').count()).toBe(1);
  expect(await seriousFindings(page)).toEqual([]);
});

test('a step says so when its node is deleted, and undo mends it', async () => {
  await boxIn(page, 'tone').locator('.header b').click();
  await page.keyboard.press('Delete');
  expect(await panelIn(page).getByRole('alert').textContent()).toContain('no node with the id "tone"');
  await page.keyboard.press('Control+z');
  await expect.poll(() => panelIn(page).getByRole('alert').count()).toBe(0);
});

test('keys of a MIDI device count as notes, and their releases do not', async () => {
  await page.evaluate(() => {
    window.device = { name: 'Test keys', type: 'input', state: 'connected' };
    navigator.requestMIDIAccess = async () => ({ inputs: new Map([['a', window.device]]) });
  });
  await page.getByRole('button', { name: 'Connect MIDI' }).click();
  await page.waitForFunction(() => window.device.onmidimessage);
  await pressIn(page, 'Step 7: Play a tune');
  await page.evaluate(() => window.timbrel.player.stop());
  await pressIn(page, 'Start sound');
  await page.waitForFunction(() => window.timbrel.player.isPlaying);
  for (const data of [
    [0x90, 60, 90],
    [0x90, 60, 0],
    [0x91, 62, 90],
    [0x81, 62, 64],
    [0x90, 64, 90],
  ]) {
    expect(await isDoneIn(page)).toBe(false);
    await page.evaluate((bytes) => window.device.onmidimessage({ data: bytes }), data);
  }
  expect(await isDoneIn(page)).toBe(true);
});

test('a teacher writes, orders and deletes steps, and a student takes the lesson from a link', async () => {
  const field = (name) => panelIn(page).getByLabel(name, { exact: true });
  const titles = async () => (await patchIn(page)).lesson.steps.map(({ title }) => title);
  const plain = patchOf({ tone: 'osc~', out: 'output~' }, ['tone.out out.in']);
  await openIn(page, { ...plain, nodes: plain.nodes.map((node, i) => ({ ...node, x: 290 * i })) });
  await pressIn(page, 'Add a lesson to this patch');
  await field('Lesson title').fill('Octaves');
  await field('Step title').fill('Go down');
  await field('Text').fill('Halve $f$. <img src=x onerror="window.ran=1"> [here](javascript:window.ran=1)');
  await boxIn(page, 'tone').locator('.header b').click();
  await pressIn(page, 'Point at the selected boxes');
  await field('Add a condition').selectOption('range');
  await panelIn(page).getByText('This holds already').waitFor();
  await field('At least').fill('low');
  await field('At least').press('Enter');
  expect(await field('At least').getAttribute('aria-invalid')).toBe('true');
  await field('At least').fill('210');
  await field('At most').fill('230');
  await field('Text once it is done').fill('An octave.');

  await pressIn(page, 'Add a step');
  await field('Step title').fill('Predict');
  await field('Add a condition').selectOption('answer');
  await field('Question').fill('Half the frequency is…');
  await field('Choices, one on each line').fill('a fifth down\nan octave down');
  await field('Right answer').selectOption('2');
  expect(await seriousFindings(page)).toEqual([]);
  await pressIn(page, 'Move step 2 up');
  await pressIn(page, 'Add a step');
  expect(await titles()).toEqual(['Predict', 'New step', 'Go down']);
  await pressIn(page, 'Delete step 3');
  await page.keyboard.press('Control+z');
  await pressIn(page, 'Delete step 2');
  await pressIn(page, 'Done editing');

  const written = await patchIn(page);
  expect(written.lesson.steps).toMatchObject([
    {
      doneWhen: [
        { label: 'Half the frequency is…', choices: ['a fifth down', 'an octave down'], correct: 2 },
      ],
    },
    {
      nodes: ['tone'],
      doneWhen: [{ kind: 'range', param: 'tone.frequency', min: 210, max: 230 }],
      after: 'An octave.',
    },
  ]);
  await untilStored(page, { lesson: written.lesson });
  await runCommand(page, 'file.share');
  const link = await page.getByRole('textbox', { name: 'Link' }).inputValue();
  await page.keyboard.press('Escape');

  // Trying the lesson changes the patch, which must not be what the class then starts from.
  await typeValue(page, 'tone.frequency', 220);
  await pressIn(page, 'Edit the lesson');
  await pressIn(page, 'Put the patch back');
  expect(await patchIn(page)).toEqual(written);

  const student = await app.open({ address: link });
  for (const step of written.lesson.steps) {
    await untilStep(step.title, student);
    expect(await panelIn(student).getByText('An octave.', { exact: true }).count()).toBe(0);
    await doStep(step, written, student);
    if (step.title === 'Predict') await pressIn(student, 'Next');
  }
  await panelIn(student).getByText('An octave.', { exact: true }).waitFor();
  expect(await panelIn(student).locator('tb-prose :is(img, a)').count()).toBe(0);
  expect(await panelIn(student).locator('math').count()).toBe(1);
  await pressIn(student, 'Restart the lesson');
  await untilStep('Predict', student);
  expect(await patchIn(student)).toEqual(written);
  expect([...page.errors, ...student.errors]).toEqual([]);
});
