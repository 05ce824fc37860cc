import { toMono } from '../../src/dsp/core/sound.ts';
import { hostWith, patchOf } from './patches.ts';

export const violin = (await hostWith().load('violin', 'sound')).asset;
export const violinMono = toMono(violin);

/** The factory violin, analysed, through an effect on partials, and played. */
export const throughAnalyzer = (effect) =>
  patchOf(
    {
      violin: ['player~', { sound: 'violin' }],
      ear: 'analyzer~',
      effect,
      sines: 'sinusoids~',
      out: 'output~',
    },
    ['violin.out ear.in', 'ear.partials effect.in', 'effect.out sines.partials', 'sines.out out.in'],
  );
