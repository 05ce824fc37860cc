import { expect, test } from 'vitest';
import { sineOfTurns } from '../../src/dsp/core/sine.ts';

test('the series is the sine over its whole range', () => {
  const turns = Array.from({ length: 4001 }, (_, i) => i / 2000 - 0.75);
  const errors = turns.map((turn) => Math.abs(sineOfTurns(turn) - Math.sin(2 * Math.PI * turn)));
  expect(Math.max(...errors)).toBeLessThan(1e-9);
});
