// Does what a lesson's steps ask, by mouse and keyboard.
import { library } from '../../nodes/index.ts';
import { readControl } from '../../src/engine/compile/controls.ts';
import { splitAddress } from '../../src/patch/address.ts';
import { pressPlay } from './app.ts';
import { boxIn, cableIn, drag, grab, inletIn, moveTo, outletIn, pointOnCable, typeNode } from './canvas.ts';

export const panelIn = (page) => page.locator('tb-lesson-panel');
export const pressIn = (page, name) => panelIn(page).getByRole('button', { name, exact: true }).click();
export const settingIn = (page, param) => panelIn(page).locator(`[data-param="${param}"]`);

/** Read from the row of steps, once it has been drawn again. */
export const isDoneIn = (page) =>
  panelIn(page).evaluate(async (panel) => {
    await panel.updateComplete;
    return panel.shadowRoot.querySelector('[aria-current=step]').ariaLabel.endsWith(', done');
  });

export async function typeValue(page, param, value) {
  const field = settingIn(page, param).locator('input');
  await field.fill(String(value));
  await field.press('Enter');
}

async function drawBars(page, { param, items }, share, count) {
  const field = settingIn(page, param).getByRole('slider');
  await field.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await field.boundingBox();
  for (const item of items)
    await page.mouse.click(x + (width * (item - 0.5)) / count, y + height * (1 - share));
}

async function wire(page, { from, to }) {
  await grab(page, outletIn(page, from));
  // A parameter's port unfolds only as the cable comes near.
  await moveTo(page, boxIn(page, splitAddress(to)[0]).locator('.header'));
  await moveTo(page, inletIn(page, to));
  await page.mouse.up();
}

async function addNode(page, { type, from }) {
  const { x, y, width, height } = await page.locator('tb-canvas').boundingBox();
  await drag(page, outletIn(page, from), [x + 0.4 * width, y + 0.7 * height]);
  await typeNode(page, type);
}

async function freeze(page) {
  const plot = panelIn(page).locator('tb-live-plot');
  await plot.hover();
  await plot.getByRole('button', { name: 'Enlarge the plot' }).click();
  await page.getByRole('button', { name: 'Freeze' }).click();
  await page.keyboard.press('Escape');
}

const choose = (page, { label }, choice) =>
  panelIn(page)
    .getByRole('group', { name: label })
    .getByRole('button')
    .nth(choice - 1)
    .click();

async function playKey(page, place) {
  const { x, y, width, height } = await page.locator('tb-canvas tb-keys').boundingBox();
  await page.mouse.click(x + width * (0.1 + 0.2 * place), y + height * 0.5);
}

/** The last of the actions meets the condition. Those before it come close, and must not. */
export function actionsFor(page, condition, patch) {
  const { kind, param } = condition;
  const { spec, value: first } = (param && readControl(patch, library, param)) ?? {};
  if (kind === 'playing') return [() => pressPlay(page)];
  if (kind === 'cable') return [() => wire(page, condition)];
  if (kind === 'node') return [() => addNode(page, condition)];
  if (kind === 'frozen') return [() => freeze(page)];
  if (kind === 'notes') return Array.from({ length: condition.count }, (_, i) => () => playKey(page, i));
  if (kind === 'unplugged')
    return [
      async () => page.mouse.click(...(await pointOnCable(cableIn(page, condition.from, condition.to)))),
      () => page.keyboard.press('Delete'),
    ];
  if (kind === 'inspected')
    return [
      () => boxIn(page, condition.node).locator('.header b').click(),
      () => page.getByRole('button', { name: 'Show the inspector' }).click(),
    ];
  if (kind === 'answer') {
    const { correct } = condition;
    return (correct ? [correct === 1 ? 2 : 1, correct] : [1]).map(
      (choice) => () => choose(page, condition, choice),
    );
  }
  if (spec.kind === 'toggle') return [() => settingIn(page, param).getByRole('switch').click()];
  if (spec.kind === 'choice')
    return [() => settingIn(page, param).locator('select').selectOption(condition.value)];
  if (spec.kind === 'list')
    return [() => drawBars(page, condition, condition.min ? 0.5 : 0.02, first.length)];

  const { value, min = value, max = value } = condition;
  const target = min !== undefined && max !== undefined ? (min + max) / 2 : (min ?? max);
  const margin = spec.integer ? 1 : 0.001;
  const misses = [min - margin, max + margin].filter((miss) => miss >= spec.min && miss <= spec.max);
  return [...misses.slice(0, 1), spec.integer ? Math.round(target) : target].map(
    (each) => () => typeValue(page, param, each),
  );
}
