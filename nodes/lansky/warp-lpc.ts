import type { Samples } from '../../src/dsp/core/units.ts';
import { copyLpc, type LpcFrame, PAPER_RATE, silentLpc } from '../../src/dsp/frames/lpc.ts';
import { FrameFilter } from '../../src/dsp/lpc/frame-filter.ts';
import { warpBetween, warpToSemitones } from '../../src/dsp/lpc/warp.ts';
import { choice, defineNode, lpcFrames, signal, type Timed, unboxed } from '../../src/engine/authoring.ts';
import { FrameWatch } from '../shared/frame-watch.ts';
import { logHz } from '../shared/params.ts';
import { splitBlock } from '../shared/split-block.ts';
import { WARP_PARAMS } from './shared/params.ts';
import { WARP, warpPlot } from './shared/plots.ts';

const frequency = (about: string) => logHz({ min: 20, max: 20000, default: 1000, about });

export default defineNode({
  name: 'warp-lpc',
  summary: 'Filters a signal through LPC frames, with the body made larger or smaller.',
  details:
    "Every delay of the all-pole filter becomes an all-pass stage, which bends the frequency axis: low formants move by a fixed interval, and the top of the band stays where it is (Lansky and Steiglitz 1981). Set the warp by `formants`, by `d`, or by a pair of frequencies; the three add up, and all can move while it plays. It runs at the frames' sample rate, and looks 15 ms ahead to hold its level.",
  inlets: {
    in: signal('Any sound; usually that of `excitation~`.'),
    frames: lpcFrames('The filter.'),
  },
  needs: ['in', 'frames'],
  outlets: { out: signal('The filtered sound.') },
  params: {
    ...WARP_PARAMS,
    from: frequency('A formant at this frequency moves exactly to `to`.'),
    to: frequency('Where the formant at `from` goes.'),
    level: choice({
      options: ['frames', 'input', 'raw'],
      default: 'frames',
      live: true,
      about:
        "`frames` gives an input at −20 dB RMS the frames' level. `input` keeps the input's. `raw` is the bare filter, whose peaks can add 40 dB.",
    }),
  },
  displays: { warp: WARP },
  create({ inlets, outlets, params, sampleRate, clock }) {
    const watch = new FrameWatch(sampleRate);
    const latest = silentLpc();
    let filter = new FrameFilter(PAPER_RATE, sampleRate);
    // The frames' rate is not known yet, so every rate is given the delay of the slowest.
    const { delay } = filter;
    const latency = Math.round(delay * sampleRate);
    /** Whether the filter has missed some input, and so holds old sound. */
    let isStale = false;
    const tuned = unboxed({ formants: 0, d: 0, from: 0, to: 0 });

    function tune(): void {
      const { formants, d, from, to } = params;
      filter.warp = formants + warpToSemitones(d) + warpBetween(from, to, filter.rate);
      tuned.formants = formants;
      tuned.d = d;
      tuned.from = from;
      tuned.to = to;
    }

    const run = (from: Samples, to: Samples): void =>
      filter.process(inlets.in.samples, outlets.out.samples, from, to);
    const take = (frame: Readonly<LpcFrame & Timed>): void => filter.glideTo(frame, watch.saw(frame));

    return {
      process() {
        const { frames } = inlets;
        const { connected } = outlets.out;
        const rate = frames.count > 0 ? frames.at(0).rate : filter.rate;
        if (rate !== filter.rate || (isStale && connected)) {
          filter = new FrameFilter(rate, sampleRate, delay);
          tune();
        }
        const { formants, d, from, to } = params;
        if (formants !== tuned.formants || d !== tuned.d || from !== tuned.from || to !== tuned.to) tune();
        for (let i = 0; i < frames.count; i++) if (frames.at(i).level > 0) copyLpc(frames.at(i), latest);
        isStale = !connected;
        if (!connected) return;
        filter.mode = params.level;
        if (frames.count === 0 && watch.lapsed(clock.now)) filter.fadeOut(watch.fade);
        splitBlock(frames, clock, run, take);
      },
      view: () => warpPlot(latest, filter.warp),
      latency: () => latency,
    };
  },
});
