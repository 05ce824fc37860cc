import { Cell } from '../../src/dsp/core/unboxed.ts';
import { defineNode, number, triggers, value } from '../../src/engine/authoring.ts';
import { ANY } from '../shared/arithmetic-params.ts';
import { TRACE, Trace } from '../shared/trace.ts';

const MOST_CHOICES = 1e12;

export default defineNode({
  name: 'random',
  summary: 'A new random number at each trigger.',
  details:
    'The same seed gives the same numbers. For chance that moves smoothly, use the `drift` shape of `lfo`.',
  converts: [['trigger', 'number']],
  inlets: { trigger: triggers('Draws a number.') },
  outlets: { out: value('The last number drawn.') },
  params: {
    low: number({ ...ANY, default: 0, about: 'The least.' }),
    high: number({ ...ANY, default: 1, about: 'The most.' }),
    step: number({
      min: 0,
      max: ANY.max,
      default: 0,
      stepped: true,
      about: 'Keeps to whole steps up from `low`; 0 allows any number.',
    }),
    leap: number({
      min: 0.01,
      max: 1,
      default: 1,
      about: 'The furthest move, as a share of the range. A small one makes a random walk.',
    }),
  },
  displays: { trace: TRACE },
  create({ inlets, outlets, params, sampleRate, random }) {
    const trace = new Trace(sampleRate);
    const drawn = new Cell(random.next());
    return {
      process() {
        const { low, high, step, leap } = params;
        for (let i = 0; i < inlets.trigger.count; i++) {
          // A move past an end bounces back, which keeps every value as likely as any other.
          drawn.value = 1 - Math.abs(1 - Math.abs(drawn.value + random.between(-leap, leap)));
        }
        const choices = Math.floor(Math.min(Math.abs(high - low) / step, MOST_CHOICES) + 1e-9) + 1;
        const stepped =
          low + Math.sign(high - low) * step * Math.min(choices - 1, Math.floor(drawn.value * choices));
        outlets.out.value = step > 0 ? stepped : low + (high - low) * drawn.value;
        trace.add(outlets.out.value);
      },
      view: () => trace.plot(params.low, params.high),
    };
  },
});
