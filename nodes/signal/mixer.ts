import { addBlocks, newBlock } from '../../src/dsp/core/blocks.ts';
import { defineNode, extra, number, signal } from '../../src/engine/authoring.ts';
import { Fader, gainParam } from '../shared/gain-curve.ts';
import { LevelMeter, METER } from '../shared/level-meter.ts';
import { Panner, POSITION } from './panning.ts';

const GAIN = {
  ...gainParam(12, { perSample: true }),
  about: "That inlet's level. The lowest setting is off.",
};
const PAN = number({ ...POSITION, about: "That inlet's place: −1 is left and 1 is right." });

export default defineNode({
  name: 'mixer~',
  summary: 'Mixes four sounds, each with its own level and place.',
  inlets: {
    a: signal('The first sound.'),
    b: signal('The second.'),
    c: signal('The third.'),
    d: signal('The fourth.'),
  },
  needs: [['a', 'b', 'c', 'd']],
  outlets: {
    left: signal('The left side.'),
    right: signal('The right side.'),
    out: extra(signal('The mix in one channel, with no panning.')),
  },
  params: { gainA: GAIN, gainB: GAIN, gainC: GAIN, gainD: GAIN, panA: PAN, panB: PAN, panC: PAN, panD: PAN },
  displays: { levels: METER },
  create({ inlets, outlets: { left, right, out }, curves, steady, sampleRate }) {
    const strips = (['A', 'B', 'C', 'D'] as const).map((letter) => ({
      inlet: inlets[letter.toLowerCase() as Lowercase<typeof letter>],
      gain: `gain${letter}` as const,
      pan: `pan${letter}` as const,
      fader: new Fader(curves[`gain${letter}`]),
      panner: new Panner(curves[`pan${letter}`]),
    }));
    const meter = new LevelMeter(strips.length, sampleRate);
    const sound = newBlock();
    return {
      process() {
        const isStereo = left.connected || right.connected;
        if (isStereo) {
          left.samples.fill(0);
          right.samples.fill(0);
        }
        if (out.connected) out.samples.fill(0);
        for (let k = 0; k < strips.length; k++) {
          const { inlet, gain, pan, fader, panner } = strips[k];
          if (inlet.connected) {
            fader.apply(inlet, steady[gain], sound);
            if (out.connected) addBlocks(out, sound, out);
            if (isStereo) panner.add(sound, steady[pan], left, right);
          }
          meter.measure(k, inlet.connected ? sound : inlet);
        }
      },
      view: () => meter.plot(),
    };
  },
});
