import { nested } from '../engine/rig.ts';

/**
 * A metronome steps cues, off the edges of blocks, that glide numbers, change a shape, a recording and a model, and
 * reach into a subpatch and past an analyser.
 */
export const CUE_SHOW = {
  ...nested(
    {
      clock: ['metronome', { tempo: 233 }],
      cues: ['cues', { list: 'Low, 0.1; Square, 0.05; Flute, 0; Low, 0.2; Cello, 0.01', loop: true }],
      box: [
        'subpatch',
        {},
        nested({ tone: ['osc~', { amplitude: 0.05 }], out: 'outlet' }, ['tone.out out.in'], {
          pitch: 'tone.frequency',
          shape: 'tone.shape',
        }),
      ],
      player: 'player~',
      analyzer: 'analyzer~',
      model: 'model',
      predict: 'cwm-predict',
      sines: 'sinusoids~',
      out: 'output~',
    },
    [
      'clock.tick cues.next',
      'box.out out.in',
      'player.out analyzer.in',
      'analyzer.features predict.features',
      'model.out predict.model',
      'predict.partials sines.partials',
      'sines.out out.in',
    ],
    {
      pitch: 'box.pitch',
      shape: 'box.shape',
      model: 'model.model',
      input: 'player.sound',
      volume: 'out.volume',
    },
  ),
  presets: [
    { name: 'Low', values: { pitch: 150, volume: -6 } },
    { name: 'Square', values: { pitch: 400, shape: 'square' } },
    { name: 'Flute', values: { model: 'flute', volume: 0 } },
    { name: 'Cello', values: { model: 'cello', input: 'trumpet', shape: 'sine' } },
  ],
};
