import { hopOf, reachOf } from '../../src/dsp/lpc/frame-analyser.ts';
import { LiveAnalysis } from '../../src/dsp/lpc/live-analysis.ts';
import { BLOCK, copyLpc, defineNode, lpcFrames, signal } from '../../src/engine/authoring.ts';
import { FIT_PARAMS } from './shared/params.ts';
import { FIT, fitPlot, POLES, polesPlot } from './shared/plots.ts';

export default defineNode({
  name: 'lpc-analyzer~',
  summary: 'Describes live sound by linear prediction.',
  details:
    'It makes the frames that `lpc-analysis` would, as the sound arrives, for pitches from 65 Hz up. Wire them to `excitation~` and `warp-lpc`. The display lays the filter over the spectrum that it was fitted to: try fewer poles.',
  inlets: { in: signal('One voice or instrument.') },
  needs: ['in'],
  outlets: { frames: lpcFrames('A filter, a pitch and a level for each moment.') },
  params: FIT_PARAMS,
  displays: { fit: FIT, poles: POLES },
  heavy: true,
  create({ inlets, outlets, params, sampleRate, clock, random }) {
    const live = new LiveAnalysis(params, sampleRate);
    // Each node starts at a moment of its own, so that their frames fall in different blocks.
    let wait = Math.floor(random.next() * live.hop);
    return {
      process() {
        let done = 0;
        for (; wait < BLOCK; wait += live.hop) {
          live.push(inlets.in.samples, done, wait);
          done = wait;
          if (!outlets.frames.connected) continue;
          live.analyse();
          copyLpc(live.frame, outlets.frames.push(clock.now + wait, live.hop));
        }
        live.push(inlets.in.samples, done, BLOCK);
        wait -= BLOCK;
      },
      view(display) {
        if (!outlets.frames.connected) live.analyse();
        if (display === 'poles') return polesPlot(live.frame);
        const [centre, half] = [reachOf(params), hopOf(params)];
        return fitPlot(live.frame, live.stretch.subarray(centre - half, centre + half));
      },
      latency: () => live.lag + live.hop,
    };
  },
});
