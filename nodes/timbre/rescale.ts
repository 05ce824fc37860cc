import { History } from '../../src/dsp/core/history.ts';
import { SpanTimer } from '../../src/dsp/core/span-timer.ts';
import type { TimbreModel } from '../../src/dsp/timbre/model.ts';
import { Rescaler } from '../../src/dsp/timbre/rescaler.ts';
import { asset, defineNode, FEATURES, features, frameMapper, number } from '../../src/engine/authoring.ts';
import { Attention } from '../shared/attention.ts';
import { FrameWatch } from '../shared/frame-watch.ts';
import { logSeconds } from '../shared/params.ts';
import { axisOf, overTime, TIME_AXIS } from '../shared/plotting.ts';

const FRAMES_SHOWN = 400;
const BRIGHTNESS_AXIS = { ...axisOf('Brightness', 'Hz', [200, 8000]), log: true };

export default defineNode({
  name: 'rescale',
  summary: "Moves loudness, brightness and noisiness into a model's range, so that any source can play it.",
  details:
    'A flute is never as bright as a trumpet, so it could reach only the dullest corner of a trumpet model. This node listens to what is usual for its input at each pitch, and maps that to what is usual for the model (Jehan 2001, section 3.2). It needs no range ahead of time. The pitch, and how loud the result sounds, stay as they were.',
  inlets: { in: features('Features of any source.') },
  needs: ['in'],
  outlets: { out: features("The same playing, in the model's range.") },
  params: {
    model: asset<TimbreModel>('model', { default: 'violin', about: 'The model that will be played.' }),
    amount: number({ min: 0, max: 1, default: 1, about: '0 leaves the features as they are.' }),
    effort: number({
      min: -3,
      max: 3,
      default: 0,
      about: 'Above 0 the model sounds as if played harder than usual, and below 0 more gently.',
    }),
    memory: logSeconds({ min: 1, max: 120, default: 20, about: 'How much recent playing counts as usual.' }),
  },
  displays: { brightness: overTime('Brightness before and after', BRIGHTNESS_AXIS) },
  create({ inlets, outlets, params, sampleRate, clock }) {
    const attention = new Attention({ clock, sampleRate });
    const rescaler = new Rescaler(params.model);
    const watch = new FrameWatch(sampleRate);
    const [wholeTimer, cutTimer] = [new SpanTimer(sampleRate), new SpanTimer(sampleRate)];
    const before = new History(FRAMES_SHOWN, Number.NaN);
    const after = new History(FRAMES_SHOWN, Number.NaN);
    const shown = { span: 256 };
    const rescale = frameMapper(FEATURES, inlets.in, outlets.out, (out, frame) => {
      const added = watch.addedBy(frame);
      rescaler.rescale(out, (added === frame.span ? wholeTimer : cutTimer).secondsOf(added), params);
      before.next = frame.pitch > 0 ? frame.brightness : Number.NaN;
      after.next = frame.pitch > 0 ? out.brightness : Number.NaN;
      before.advance();
      after.advance();
      shown.span = frame.span;
    });
    return {
      process() {
        if (outlets.out.connected || attention.isPaid) rescale();
      },
      view() {
        attention.renew();
        return {
          x: { ...TIME_AXIS, range: [(-FRAMES_SHOWN * shown.span) / sampleRate, 0] },
          layers: [
            { mark: 'line', name: 'Source', role: 'reference', y: before.latest().slice() },
            { mark: 'line', name: 'Rescaled', y: after.latest().slice() },
          ],
        };
      },
    };
  },
});
