import { expect, test } from 'vitest';
import { Random } from '../../src/dsp/core/random.ts';
import { SustainLoop } from '../../src/dsp/tracks/sustain-loop.ts';

function travel(turns, stride, steps, random = undefined, loops = true) {
  const loop = new SustainLoop(random);
  loop.aim(turns);
  loop.stride = stride;
  return Array.from({ length: steps }, () => ({ outcome: loop.move(loops), place: loop.place }));
}

/** Rises from 0 to 30, and then swings between 10 and 30. */
const triangle = (distance) => (distance < 10 ? distance : 30 - Math.abs(((distance - 10) % 40) - 20));

test.each([
  ['that divides the loop', 2, undefined],
  ['that does not, mirrored', 0.75, new Random(1)],
])('between two points it draws a triangle wave, with a stride %s', (_, stride, random) => {
  for (const [i, { place }] of travel([10, 30], stride, 500, random).entries())
    expect(place).toBe(triangle(stride * (i + 1)));
});

test('it plays straight on with no points, or while it does not loop', () => {
  expect(travel([], 2, 50).at(-1).place).toBe(100);
  expect(travel([10, 30], 2, 50, undefined, false).at(-1).place).toBe(100);
});

test('it turns at one inner point in four, and always at the ends', () => {
  const steps = travel([10, 20, 30, 40], 5, 40000, new Random(1)).slice(2);
  const turned = (...places) => {
    const visits = steps.filter(({ place }) => places.includes(place));
    return visits.filter(({ outcome }) => outcome === 'turned').length / visits.length;
  };
  expect([turned(10, 40), turned(15, 25, 35)]).toEqual([1, 0]);
  expect(Math.abs(turned(20, 30) - 0.25)).toBeLessThan(0.01);
});
