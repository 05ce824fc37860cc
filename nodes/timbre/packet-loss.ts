import { History } from '../../src/dsp/core/history.ts';
import { WHOLES } from '../../src/dsp/core/random.ts';
import { type Decibels, type Seconds, SILENCE } from '../../src/dsp/core/units.ts';
import { silentFeatures } from '../../src/dsp/frames/features.ts';
import { defineNode, FEATURES, features, frameMapper, number, unboxed } from '../../src/engine/authoring.ts';
import { FrameWatch } from '../shared/frame-watch.ts';
import { axisOf, displayOf, PITCH_AXIS } from '../shared/plotting.ts';

/** The last good frame is held this long, and then fades by this much a second. */
const HOLD: Seconds = 0.15;
const FADE: Decibels = 200;
const FRAMES_SHOWN = 200;

export default defineNode({
  name: 'packet-loss',
  summary: 'Loses frames as a bad network would, and covers each loss with the last frame that came.',
  details:
    'Lost audio clicks. Lost features do not, because the sound is made afresh at the far end (Jehan 2001, section 3.5). After a long gap the note fades out.',
  inlets: { in: features('The frames that are sent.') },
  needs: ['in'],
  outlets: { out: features('What the far end plays.') },
  params: {
    loss: number({ unit: '%', min: 0, max: 100, default: 0, about: 'The share of frames that are lost.' }),
    burst: number({
      min: 1,
      max: 50,
      default: 3,
      log: true,
      about: 'How many frames are lost at a time, on average.',
    }),
  },
  displays: {
    frames: displayOf('curves', 'Frames lost', axisOf('Frame', '', [-FRAMES_SHOWN, 0]), PITCH_AXIS),
  },
  create({ inlets, outlets, params, sampleRate, random }) {
    const good = silentFeatures();
    const played = new History(FRAMES_SHOWN, Number.NaN);
    const lost = new History(FRAMES_SHOWN, Number.NaN);
    const watch = new FrameWatch(sampleRate);
    const gap = unboxed({ length: 0 });

    /** A chain of two states, in which a loss tends to follow a loss. */
    function isLost(): boolean {
      const share = params.loss / 100;
      const switching = Math.min(1, 1 / (params.burst * (1 - share)));
      return random.whole() / WHOLES < (gap.length > 0 ? 1 - switching * (1 - share) : switching * share);
    }

    return {
      process: frameMapper(FEATURES, inlets.in, outlets.out, (out, frame) => {
        const added = Math.max(1, watch.addedBy(frame));
        gap.length = isLost() ? gap.length + added / sampleRate : 0;
        if (gap.length === 0) FEATURES.copy(frame, good);
        else FEATURES.copy(good, out);
        good.onset = false;
        out.gain -= Math.min(-SILENCE, FADE * Math.max(0, gap.length - HOLD));
        played.next = out.pitch > 0 ? out.pitch : Number.NaN;
        lost.next = gap.length > 0 && frame.pitch > 0 ? frame.pitch : Number.NaN;
        played.advance();
        lost.advance();
      }),
      view: () => ({
        layers: [
          { mark: 'line', name: 'Played', y: played.latest().slice() },
          { mark: 'dots', name: 'Lost', role: 'now', y: lost.latest().slice() },
        ],
      }),
    };
  },
});
