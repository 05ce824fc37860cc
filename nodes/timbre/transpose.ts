import { SpanTimer } from '../../src/dsp/core/span-timer.ts';
import { SCALES, Snapper } from '../../src/dsp/timbre/snap.ts';
import { choice, defineNode, FEATURES, features, frameMapper, number } from '../../src/engine/authoring.ts';
import { FrameWatch } from '../shared/frame-watch.ts';
import { TRANSPOSITION } from '../shared/params.ts';

const ROOTS = ['C', 'C#', 'D', 'Eb', 'E', 'F', 'F#', 'G', 'Ab', 'A', 'Bb', 'B'] as const;

export default defineNode({
  name: 'transpose',
  summary: 'Shifts the pitch of features, and can snap it to a scale.',
  details:
    'The model then plays the new note as the instrument would, with none of the artefacts of shifting a sound (Jehan 2001, section 3.4). With a scale, a shift of 3.5 semitones gives the major or minor third that belongs to the key.',
  inlets: { in: features('The playing.') },
  needs: ['in'],
  outlets: { out: features('The same at its new pitch.') },
  params: {
    semitones: number({ ...TRANSPOSITION, about: 'The shift.' }),
    scale: choice({
      options: ['off', ...(Object.keys(SCALES) as (keyof typeof SCALES)[])],
      default: 'off',
      live: true,
      about: 'The scale that the shifted pitch is pulled onto.',
    }),
    root: choice({ options: ROOTS, default: 'C', live: true, about: 'The first note of the scale.' }),
    pull: number({
      unit: 's',
      min: 0,
      max: 0.5,
      default: 0.08,
      about: 'How long snapping takes. At 0 it is rigid; longer lets vibrato through.',
    }),
  },
  create({ inlets, outlets, params, sampleRate }) {
    const watch = new FrameWatch(sampleRate);
    // Cuts have a timer of their own, so that the whole frame after one allocates nothing.
    const [wholeTimer, cutTimer] = [new SpanTimer(sampleRate), new SpanTimer(sampleRate)];
    const snapper = new Snapper();
    const shift = frameMapper(FEATURES, inlets.in, outlets.out, (out, frame) => {
      const added = watch.addedBy(frame);
      if (params.semitones !== 0) out.pitch *= 2 ** (params.semitones / 12);
      if (out.pitch <= 0 || params.scale === 'off') return snapper.release();
      const elapsed = (added === frame.span ? wholeTimer : cutTimer).secondsOf(added);
      snapper.snap(out, SCALES[params.scale], ROOTS.indexOf(params.root), elapsed, params);
    });
    return {
      process() {
        if (outlets.out.connected) shift();
      },
    };
  },
});
