import { scoreOf } from '../../../src/dsp/notes/score.ts';

export const assets = {
  score: () =>
    scoreOf(
      [60, 64, 67].map((key, i) => ({ start: 0.03 * i, duration: 0.05, key, velocity: 0.7, channel: 1 + i })),
      [{ time: 0.02, action: 'bend', key: -1, value: 0.5, channel: 1 }],
    ),
};
