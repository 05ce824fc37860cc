import { Cell } from '../../src/dsp/core/unboxed.ts';
import { SILENCE, TINY } from '../../src/dsp/core/units.ts';
import { BLOCK, defineNode, signal, value } from '../../src/engine/authoring.ts';
import { LevelMeter, METER } from '../shared/level-meter.ts';
import { logMs } from '../shared/params.ts';

export default defineNode({
  name: 'meter~',
  summary: 'Shows the peak and the RMS level of a sound.',
  details:
    'A full-scale sine has a peak of 0 dB and an RMS level of −3 dB. For the level as the ear weighs it, use `loudness~`.',
  converts: [['signal', 'number']],
  inlets: { in: signal('The sound to measure.') },
  outlets: { level: value('The RMS level.', 'dB') },
  params: { time: logMs({ min: 5, max: 5000, default: 150, about: 'The time constant of the RMS level.' }) },
  displays: { level: { ...METER, title: 'Peak and RMS', y: { ...METER.y, label: 'Peak, RMS' } } },
  create({ inlets, outlets, params, sampleRate }) {
    const meter = new LevelMeter(1, sampleRate);
    const mean = new Cell();
    return {
      process() {
        const { samples } = inlets.in;
        let energy = 0;
        for (let i = 0; i < BLOCK; i++) energy += samples[i] * samples[i];
        const share = 1 - Math.exp((-1000 * BLOCK) / (params.time * sampleRate));
        mean.value += (energy / BLOCK - mean.value) * share;
        if (mean.value < TINY) mean.value = 0;
        outlets.level.value = Math.max(SILENCE, 10 * Math.log10(mean.value));
        meter.measure(0, inlets.in);
      },
      view() {
        const y = [meter.levelOf(0), outlets.level.value];
        return { layers: [{ mark: 'bars', name: 'Level', y, labels: ['Peak', 'RMS'] }] };
      },
    };
  },
});
