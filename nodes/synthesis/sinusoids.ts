import type { Samples } from '../../src/dsp/core/units.ts';
import { noPartials, type Partials } from '../../src/dsp/frames/partials.ts';
import { OscillatorBank } from '../../src/dsp/synthesis/oscillator-bank.ts';
import {
  defineNode,
  PARTIALS,
  partials,
  signal,
  spectrumDisplay,
  type Timed,
} from '../../src/engine/authoring.ts';
import { FrameWatch } from '../shared/frame-watch.ts';
import { gainParam } from '../shared/gain-curve.ts';
import { splitBlock } from '../shared/split-block.ts';
import { gainOf } from './output-gain.ts';

export default defineNode({
  name: 'sinusoids~',
  summary: 'Plays partials on a bank of sine oscillators.',
  details:
    'Each partial glides in amplitude and frequency from one frame to the next, and fades out before it would alias. A new partial fades in at its own frequency. When frames stop coming, the sound fades away (Jehan 2001, eq. 2.3).',
  inlets: { partials: partials('The frequencies and amplitudes to play.') },
  needs: ['partials'],
  outlets: { out: signal('Their sum.') },
  params: { gain: gainParam(24) },
  displays: { partials: spectrumDisplay('Partials') },
  create({ inlets, outlets, params, sampleRate, clock, random }) {
    const bank = new OscillatorBank(sampleRate, random);
    const watch = new FrameWatch(sampleRate);
    const none = noPartials();
    /** The newest frame, which stays as it is until another comes. */
    let playing: Readonly<Partials> = none;

    const run = (from: Samples, to: Samples): void => bank.render(outlets.out.samples, from, to);
    const take = (frame: Readonly<Partials & Timed>): void =>
      bank.glideTo(frame, gainOf(params), watch.saw(frame));

    return {
      process() {
        const frames = inlets.partials;
        if (frames.count > 0) {
          const newest = frames.at(frames.count - 1);
          watch.saw(newest);
          playing = newest;
        } else if (watch.lapsed(clock.now)) {
          playing = none;
          bank.glideTo(none, gainOf(params), watch.fade);
        }
        if (outlets.out.connected) splitBlock(frames, clock, run, take);
        else bank.stop();
      },
      view: () => PARTIALS.show(playing),
    };
  },
});
