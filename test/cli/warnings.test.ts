import { expect, test } from 'vitest';
import { folderWith } from '../support/command.ts';
import { patchOf, render } from '../support/patches.ts';

const fileOf = (patch) => ({ 'a.json': JSON.stringify({ timbrel: 1, ...patch }) });

const NO_OUTPUT = patchOf({ tone: 'osc~', meter: 'meter~' }, ['tone.out meter.in']);
const NO_FRAMES = patchOf({ tone: 'osc~', warp: 'warp-lpc', out: 'output~' }, [
  'tone.out warp.in',
  'warp.out out.in',
]);

async function warningsOf(patch, options = {}) {
  const warnings = [];
  await render(patch, { duration: 0.2, onWarning: (warning) => warnings.push(warning), ...options });
  return warnings;
}

test.each([
  ['no output', NO_OUTPUT, /no output~/],
  ['an output with no cable', patchOf({ tone: 'osc~', out: 'output~' }), /No sound is wired to output~/],
  ['a filter with no frames', NO_FRAMES, /node "warp": Silent until "frames" is wired/],
])('check and render both warn of %s, and still succeed', (_, patch, cause) => {
  const { run } = folderWith(fileOf(patch));
  const checked = run('check', 'a.json');
  expect(checked.stdout).toMatch('a.json: warning: Nothing will be heard.');
  expect(checked.stdout).toMatch(cause);
  const rendered = run('render', 'a.json', '-o', 'a.wav', '--duration', '0.2');
  expect(rendered.stderr).toMatch('Warning: The render is silent.');
  expect(rendered.stderr).toMatch(cause);
  expect([checked.status, rendered.status]).toEqual([0, 0]);
});

test('a render that is silent for any other reason is warned of, and a faint one is not', async () => {
  const tone = (volume) => patchOf({ tone: 'osc~', out: ['output~', { volume }] }, ['tone.out out.right']);
  expect(await warningsOf(tone(-80))).toEqual([expect.stringMatching(/is silent.*levels/)]);
  expect(await warningsOf(tone(-70))).toEqual([]);
  const live = patchOf({ voice: 'microphone~', out: 'output~' }, ['voice.out out.in']);
  expect(await warningsOf(live)).toEqual([expect.stringMatching(/does not hear the microphone/)]);
});
