import { WHOLES } from '../../src/dsp/core/random.ts';
import { unboxed } from '../../src/dsp/core/unboxed.ts';
import { lerp } from '../../src/dsp/core/units.ts';
import { drawShape } from '../../src/dsp/synthesis/waveforms.ts';
import {
  BLOCK,
  choice,
  defineNode,
  extra,
  number,
  signal,
  triggers,
  value,
} from '../../src/engine/authoring.ts';
import { ANY } from '../shared/arithmetic-params.ts';
import { logHz } from '../shared/params.ts';
import { TRACE, Trace } from '../shared/trace.ts';
import { TriggerReader } from '../shared/trigger-reader.ts';

export default defineNode({
  name: 'lfo',
  summary: 'A number that swings slowly between two ends.',
  details: '`drift` wanders smoothly to a new random place in each cycle.',
  inlets: { reset: extra(triggers('Starts the cycle again.')) },
  outlets: { out: value('Where it is now.'), signal: extra(signal('The same, sample by sample.')) },
  params: {
    rate: logHz({ min: 0.005, max: 50, default: 1, about: 'Cycles a second.' }),
    low: number({ ...ANY, default: 0, about: 'The bottom of the swing.' }),
    high: number({ ...ANY, default: 1, about: 'The top of the swing.' }),
    shape: choice({
      options: ['sine', 'triangle', 'saw', 'square', 'drift'],
      default: 'sine',
      about: 'The path of one cycle.',
    }),
  },
  displays: { trace: TRACE },
  create({ inlets, outlets, params, sampleRate, clock, random }) {
    const resets = new TriggerReader(inlets.reset, clock);
    const trace = new Trace(sampleRate);
    const phases = new Float64Array(BLOCK);
    const { shape } = params;
    const cycle = unboxed({ phase: 0, from: 0, to: random.between(-1, 1) });
    return {
      process() {
        const { rate, low, high } = params;
        const step = rate / sampleRate;
        const { connected, samples } = outlets.signal;
        const first = connected ? 0 : BLOCK - 1;
        // Samples that nobody reads are leapt over, unless a cycle starts among them.
        const leap = inlets.reset.count === 0 && cycle.phase + BLOCK * step < 1 ? first : 0;
        cycle.phase += leap * step;
        for (let i = leap; i < BLOCK; i++) {
          if (resets.at(i)) cycle.phase = 0;
          const { phase } = cycle;
          phases[i] = phase;
          if (shape === 'drift')
            samples[i] = cycle.from + (cycle.to - cycle.from) * (phase * phase * (3 - 2 * phase));
          cycle.phase += step;
          if (cycle.phase < 1) continue;
          cycle.phase--;
          cycle.from = cycle.to;
          cycle.to = (2 * random.whole()) / WHOLES - 1;
        }
        if (shape !== 'drift') drawShape(shape, phases, samples, first);
        for (let i = first; i < BLOCK; i++) samples[i] = lerp(low, high, (1 + samples[i]) / 2);
        outlets.out.value = samples[BLOCK - 1];
        trace.add(outlets.out.value);
      },
      view: () => trace.plot(params.low, params.high),
    };
  },
});
