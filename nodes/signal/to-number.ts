import { BLOCK, choice, defineNode, extra, signal, triggers, value } from '../../src/engine/authoring.ts';

export default defineNode({
  name: 'to-number~',
  summary: 'Turns a signal into a number.',
  details: 'It gives one number for each block of 128 samples. For the level of a sound in dB, use `meter~`.',
  converts: [['signal', 'number']],
  inlets: {
    in: signal('The signal.'),
    sample: extra(triggers('While this is wired, it reads the signal only at each trigger, and holds that.')),
  },
  needs: ['in'],
  outlets: { out: value('The reading.') },
  params: {
    reading: choice({
      options: ['last', 'mean', 'peak'],
      default: 'last',
      about: 'What to take from each block.',
    }),
  },
  create: ({ inlets, outlets: { out }, params, clock }) => ({
    process() {
      const { samples } = inlets.in;
      const { sample } = inlets;
      if (sample.connected) {
        if (sample.count > 0) out.value = samples[sample.at(sample.count - 1).time - clock.now];
      } else if (params.reading === 'last') {
        out.value = samples[BLOCK - 1];
      } else if (out.connected) {
        let sum = 0;
        let peak = 0;
        for (let i = 0; i < BLOCK; i++) {
          sum += samples[i];
          peak = Math.max(peak, Math.abs(samples[i]));
        }
        out.value = params.reading === 'mean' ? sum / BLOCK : peak;
      }
    },
  }),
});
