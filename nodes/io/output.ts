import { addBlocks, newBlock } from '../../src/dsp/core/blocks.ts';
import { BLOCK, defineNode, extra, signal } from '../../src/engine/authoring.ts';
import { Fader, gainParam } from '../shared/gain-curve.ts';
import { LevelMeter, METER } from '../shared/level-meter.ts';

export default defineNode({
  name: 'output~',
  summary: 'Sends sound to the speakers, or to the file of a render.',
  details:
    'All outputs add. A limiter after them holds the sum at full scale, and leaves anything below it untouched.',
  device: 'speakers',
  inlets: {
    in: signal('Heard on both sides.'),
    left: extra(signal('Heard on the left.')),
    right: extra(signal('Heard on the right.')),
  },
  outlets: {},
  params: { volume: gainParam(12, { perSample: true }) },
  displays: { level: METER },
  create({ inlets, curves, steady, speakers, sampleRate }) {
    const meter = new LevelMeter(2, sampleRate);
    const sides = [inlets.left, inlets.right];
    const fader = new Fader(curves.volume);
    const sound = newBlock();
    const { samples } = sound;
    return {
      process() {
        for (let side = 0; side < 2; side++) {
          const speaker = speakers[side];
          addBlocks(inlets.in, sides[side], sound);
          fader.apply(sound, steady.volume, sound);
          for (let i = 0; i < BLOCK; i++) speaker[i] += samples[i];
          meter.measure(side, sound);
        }
      },
      view: () => meter.plot(),
    };
  },
});
