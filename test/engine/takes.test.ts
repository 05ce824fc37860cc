import { expect, test } from 'vitest';
import { library } from '../../nodes/index.ts';
import { monoSound } from '../../src/dsp/core/sound.ts';
import { joinParts } from '../../src/dsp/core/take.ts';
import { BLOCK } from '../../src/engine/authoring.ts';
import { patchOf } from '../support/patches.ts';
import { RATE, running } from './rig.ts';

const RECORDER = patchOf({ tone: 'osc~', tape: 'recorder~' }, ['tone.out tape.in']);
const CAPTURE = patchOf({ tone: 'osc~', hear: 'analyzer~', tape: 'capture' }, [
  'tone.out hear.in',
  'hear.features tape.features',
  'hear.partials tape.partials',
]);

/** A take that has run for 1.1 s. */
function recording(patch) {
  const [parts, wholes] = [[], []];
  const rig = running(patch, library, {
    onTake: ({ part }) => part && parts.push(structuredClone(part)),
    onReport: ({ asset }) => wholes.push(asset),
  });
  rig.engine.deliver('tape', 'press');
  rig.play(Math.round((1.1 * RATE) / BLOCK));
  return { rig, parts, wholes };
}

test('all but the last quarter second of a sound is with the host before the take ends', () => {
  const { rig, parts, wholes } = recording(RECORDER);
  const [joined] = joinParts(parts).channels;
  rig.engine.finish();
  const faded = RATE - 0.005 * RATE;
  expect(joined.length).toBe(RATE);
  expect(joined.subarray(0, faded)).toEqual(wholes[0].channels[0].subarray(0, faded));
  expect(Math.abs(joined.at(-1))).toBe(0);
});

test('and so are the frames of a capture', () => {
  const { rig, parts, wholes } = recording(CAPTURE);
  rig.engine.finish();
  const rows = (dataset, count) =>
    [...dataset.inputs, ...dataset.outputs].map(({ name, values }) => [name, [...values.slice(0, count)]]);
  const count = joinParts(parts).inputs[0].values.length;
  expect(wholes[0].inputs[0].values.length - count).toBeLessThan(25);
  expect(rows(joinParts(parts), count)).toEqual(rows(wholes[0], count));
});

test.each([RECORDER, CAPTURE])('a node that is deleted hands over its take', (patch) => {
  const { rig, wholes } = recording(patch);
  rig.load(patchOf({ tone: 'osc~' })).play(20);
  expect(wholes).toHaveLength(1);
});

test('the arrival of the last take does not end the next', () => {
  const { rig, wholes } = recording(RECORDER);
  const later = patchOf({ tone: 'osc~', tape: ['recorder~', { take: 'last' }] }, ['tone.out tape.in']);
  rig.load(later, new Map([['tape.take', [monoSound(new Float32Array(10), RATE)]]])).play(RATE / BLOCK);
  rig.engine.finish();
  expect(wholes.map(({ channels }) => (channels[0].length / RATE).toFixed(1))).toEqual(['2.1']);
});
