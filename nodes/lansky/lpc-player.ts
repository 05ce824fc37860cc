import { unboxed } from '../../src/dsp/core/unboxed.ts';
import { readFrame } from '../../src/dsp/lpc/analysis.ts';
import {
  BLOCK,
  defineNode,
  extra,
  lpcFrames,
  number,
  type Plot,
  triggers,
} from '../../src/engine/authoring.ts';
import { FrameClock } from '../shared/frame-clock.ts';
import { LOOP, PAUSE } from '../shared/params.ts';
import { withPlayhead } from '../shared/plotting.ts';
import { ANALYSIS } from './shared/params.ts';
import { FOUND_NOTES, notesPlot } from './shared/plots.ts';

/** A render of a frozen moment has to end at some time. */
const SLOWEST_RENDERED = 0.05;

export default defineNode({
  name: 'lpc-player',
  summary: 'Plays the frames of an analysed recording, at any speed.',
  details:
    'Speed changes neither pitch nor formants, and 0 holds one moment. Wire the frames to `excitation~` and `warp-lpc` to hear them.',
  inlets: {
    start: extra(triggers('Plays from the beginning. While this is wired, the player waits for it.')),
  },
  outlets: { frames: lpcFrames('A filter, a pitch and a level for each moment.') },
  params: {
    analysis: ANALYSIS,
    speed: number({ unit: '×', min: 0, max: 4, default: 1, about: 'How fast the frames go by.' }),
    loop: LOOP,
    pause: PAUSE,
  },
  displays: { notes: FOUND_NOTES },
  create({ inlets, outlets, params, sampleRate, clock }) {
    const { analysis } = params;
    const { duration, hop } = analysis;
    /** `time` is in the recording. */
    const head = unboxed({ frameIndex: 0, time: 0, rested: 0, started: false });
    const frames = new FrameClock(inlets.start, clock, hop * sampleRate, rewind);
    let overview: Plot | undefined;

    function rewind(): void {
      head.time = 0;
      head.rested = 0;
      head.started = true;
    }

    // A frame is reached at the end of its span, so each is sent one span ahead, and nothing is late.
    function send(time: number, span: number): void {
      const { speed, pause, loop } = params;
      if (head.time > duration) head.rested += hop;
      else if (head.started) {
        head.time += hop * speed;
        if (head.time > duration) head.rested = (head.time - duration) / speed;
      }
      if (head.rested > pause && loop && time + span < clock.end) {
        // The part of a hop that is left over is carried on, so that the loop does not drift.
        const over = Math.min(head.rested - pause, hop);
        rewind();
        head.time = over * speed;
      }
      if (!outlets.frames.connected) return;
      const frame = outlets.frames.push(time, span);
      head.frameIndex = head.time / hop;
      readFrame(analysis, head, frame);
      if (!head.started || head.rested > hop) frame.level = 0;
    }

    return {
      process() {
        head.started ||= !inlets.start.connected;
        for (let at = frames.next(); at < BLOCK; at = frames.next()) send(clock.now + at, frames.span);
      },
      view() {
        overview ??= notesPlot(analysis);
        return withPlayhead(overview, Math.min(head.time, duration), overview.y?.range ?? []);
      },
      duration: () => duration / Math.max(SLOWEST_RENDERED, params.speed),
    };
  },
});
