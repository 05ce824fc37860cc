// What the shipped lessons promise, besides what every patch does.
import { expect, test } from 'vitest';
import { library } from '../nodes/index.ts';
import { freshAttempt, holds } from '../src/editor/lessons/conditions.ts';
import { renderMarkdown } from '../src/editor/lessons/markdown.ts';
import { AssetResolver } from '../src/engine/assets/asset-resolver.ts';
import { compile } from '../src/engine/compile/compile.ts';
import { openPatch, shippedPatchNames } from '../src/node/patch-files.ts';
import { splitAddress } from '../src/patch/address.ts';
import { removeNodes, setControl } from '../src/patch/edits.ts';
import { findNode } from '../src/patch/patch.ts';
import { hostWith } from './support/patches.ts';

const COURSE = shippedPatchNames().filter((name) => name.startsWith('lessons/'));

test.each(COURSE)('%s asks for something at each step, has equations, and ends on a paper', (name) => {
  const { patch } = openPatch(name);
  const { id, steps } = patch.lesson;
  expect(id).toBe(name);
  expect(Number.parseInt(patch.title, 10)).toBe(COURSE.indexOf(name) + 1);

  // A student may open the steps in any order, and must find none of them done.
  const untouched = { ...freshAttempt(patch), patch, isPlaying: false };
  for (const { doneWhen, nodes } of steps.slice(0, -1)) {
    expect(nodes).not.toHaveLength(0);
    expect(doneWhen.map((condition, i) => holds(condition, i, untouched, library))).toContain(false);
  }

  const html = steps.map(({ text, after = '' }) => renderMarkdown(`${text}\n\n${after}`)).join('');
  expect(html).toContain('class="equation"');
  expect(html).not.toMatch(/class="mistake"|\$|\]\(/);
  for (const [, linked] of html.matchAll(/#patch=([^"]+)/g)) expect(shippedPatchNames()).toContain(linked);
  expect(steps.at(-1).text).toMatch(/\n> .*(Jehan|Lansky|Evangelista|Kronland-Martinet|Sandell)/);
});

test("the course shows each of the papers' key plots", () => {
  const shown = COURSE.map((name) => openPatch(name).patch).flatMap((patch) =>
    patch.lesson.steps.flatMap(({ plot }) => {
      const [id, display] = splitAddress(plot ?? '');
      return plot ? `${findNode(patch, id).type} ${display}` : [];
    }),
  );
  expect(shown).toEqual(
    expect.arrayContaining([
      'analyzer~ harmonics',
      ...['pitch~ pitch', 'loudness~ loudness', 'brightness~ brightness'],
      'analyzer~ noise',
      'cwm-model clusters',
      'cwm-predict harmonics',
      'laguerre-warp map',
      'packet-groups matrix',
      'pca bases',
    ]),
  );
});

/** The numbers above the plots of some jobs, with these controls set and some other boxes left out. */
async function readings(name, set, unwanted, ...ids) {
  const patch = Object.entries(set).reduce(
    (edited, [control, value]) => setControl(edited, control, value),
    removeNodes(openPatch(`lessons/${name}`).patch, unwanted),
  );
  const resolver = new AssetResolver(library, hostWith(), 1);
  await resolver.resolve(compile(patch, library).graph);
  const captions = ids.map((id) => Object.values(resolver.jobs.of(id).status.plots)[0].caption);
  return captions.map((caption) =>
    caption
      .replaceAll('−', '-')
      .match(/-?[\d.]+/g)
      .map(Number),
  );
}

test('the plots bear out what the steps say of them', async () => {
  const errorOf = async (rounds, clusters) =>
    (await readings('06-learning-a-timbre', { rounds, clusters }, ['dataset'], 'learn'))[0][1];
  const byRound = await Promise.all([0, 1, 2, 5].map((rounds) => errorOf(rounds, 3)));
  expect(byRound).toEqual([...new Set(byRound)].sort((a, b) => b - a));
  expect(await errorOf(5, 30)).toBeGreaterThan(await errorOf(5, 6));

  const [[, before, after]] = await readings('09-warping', {}, [], 'fit');
  expect([Math.round(before), after < 2]).toEqual([22, true]);
  const [[shaped], [modulated]] = await readings('10-packets', { packets: 6 }, [], 'fit', 'fmFit');
  expect(shaped).toBeLessThan(modulated);
  const [[kept]] = await readings('11-timbre-space', { components: 3 }, ['space'], 'pca');
  expect(kept).toBeGreaterThan(95);
});
