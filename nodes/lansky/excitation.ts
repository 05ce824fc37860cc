import type { Samples } from '../../src/dsp/core/units.ts';
import { copyLpc, type LpcFrame, silentLpc } from '../../src/dsp/frames/lpc.ts';
import { Excitation } from '../../src/dsp/lpc/excitation.ts';
import { defineNode, lpcFrames, number, signal, type Timed } from '../../src/engine/authoring.ts';
import { FrameWatch } from '../shared/frame-watch.ts';
import { TRANSPOSITION } from '../shared/params.ts';
import { splitBlock } from '../shared/split-block.ts';
import { BREATH, SHAPE } from './shared/params.ts';

export default defineNode({
  name: 'excitation~',
  summary: 'Makes the buzz and hiss that drive an LPC filter.',
  details:
    "Where the frames have a pitch, it plays a harmonic series from its closed form, up to 93% of the frames' band. Where they have none, it plays noise, so speech works. Its level is a steady −20 dB RMS unless the frames are silent: `warp-lpc` adds the dynamics (Lansky and Steiglitz 1981).",
  inlets: { frames: lpcFrames('The pitch to follow.') },
  needs: ['frames'],
  outlets: { out: signal('The excitation.') },
  params: {
    transpose: number({
      ...TRANSPOSITION,
      about: 'Moves the pitch, and leaves the formants where they are.',
    }),
    shape: SHAPE,
    breath: BREATH,
  },
  create({ inlets, outlets, params, sampleRate, clock, random }) {
    const excitation = new Excitation(sampleRate, random);
    const watch = new FrameWatch(sampleRate);
    const moved = silentLpc();
    const run = (from: Samples, to: Samples): void => excitation.render(outlets.out.samples, from, to);

    function take(frame: Readonly<LpcFrame & Timed>): void {
      copyLpc(frame, moved);
      if (params.transpose !== 0) moved.pitch *= 2 ** (params.transpose / 12);
      if (frame.level > 0) excitation.glideTo(moved, params.shape, watch.saw(frame));
      else excitation.fadeOut(watch.saw(frame));
    }

    return {
      process() {
        if (!outlets.out.connected) return;
        if (inlets.frames.count === 0 && watch.lapsed(clock.now)) excitation.fadeOut(watch.fade);
        excitation.breath = params.breath;
        splitBlock(inlets.frames, clock, run, take);
      },
    };
  },
});
