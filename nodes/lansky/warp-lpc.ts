import { unboxed } from '../../src/dsp/core/unboxed.ts';
import { copyLpc, PAPER_RATE, silentLpc } from '../../src/dsp/frames/lpc.ts';
import { FrameFilter } from '../../src/dsp/lpc/frame-filter.ts';
import { warpBetween, warpToSemitones } from '../../src/dsp/lpc/warp.ts';
import { BLOCK, choice, defineNode, number, signal } from '../../src/engine/authoring.ts';
import { FrameWatch } from '../shared/frame-watch.ts';
import { lpcFrames } from './shared/lpc-stream.ts';
import { WARP_PARAMS } from './shared/params.ts';
import { WARP, warpPlot } from './shared/plots.ts';

const frequency = (about: string) =>
  number({ unit: 'Hz', min: 20, max: 20000, default: 1000, log: true, about });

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

    return {
      process() {
        const { frames } = inlets;
        const { connected, samples } = outlets.out;
        const rate = frames.count > 0 ? frames.at(0).rate : filter.rate;
        if (rate !== filter.rate || (isStale && connected)) {
          filter = new FrameFilter(rate, sampleRate);
          tune();
        }
        const { formants, d, from, to } = params;
        if (formants !== tuned.formants || d !== tuned.d || from !== tuned.from || to !== tuned.to) tune();
        for (let i = 0; i < frames.count; i++) if (frames.at(i).level > 0) copyLpc(frames.at(i), latest);
        isStale = !connected;
        if (!connected) return;
        filter.mode = params.level;
        if (frames.count === 0 && watch.lapsed(clock.now)) filter.fadeOut(watch.fade);
        let done = 0;
        for (let i = 0; i < frames.count; i++) {
          const frame = frames.at(i);
          filter.process(inlets.in.samples, samples, done, frame.time - clock.now);
          done = frame.time - clock.now;
          filter.glideTo(frame, watch.saw(frame));
        }
        filter.process(inlets.in.samples, samples, done, BLOCK);
      },
      view: () => warpPlot(latest, filter.warp),
      latency: () => Math.round(filter.delay * sampleRate),
    };
  },
});
