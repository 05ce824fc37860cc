import { Adsr } from '../../src/dsp/control/adsr.ts';
import { multiplyBlocks } from '../../src/dsp/core/blocks.ts';
import { lerp, type Samples } from '../../src/dsp/core/units.ts';
import { Voices } from '../../src/dsp/notes/voices.ts';
import {
  defineNode,
  extra,
  type Note,
  notes,
  number,
  signal,
  triggers,
  value,
} from '../../src/engine/authoring.ts';
import { adsrParams } from '../shared/adsr-params.ts';
import { splitBlock } from '../shared/split-block.ts';
import { TRACE, Trace } from '../shared/trace.ts';
import { TriggerReader } from '../shared/trigger-reader.ts';

const STRUCK = ['notes', 'trigger'] as const;

export default defineNode({
  name: 'envelope~',
  summary: 'Shapes each note: attack, decay, sustain and release.',
  details:
    'Wire a sound through it, or use the envelope itself, which runs from 0 to 1. A trigger plays the attack and then the release. A new note starts from the level that the last one has reached.',
  converts: [['trigger', 'signal']],
  inlets: {
    in: signal('The sound to shape.'),
    notes: notes('It is held while any key is down.'),
    trigger: extra(triggers('Strikes it.')),
  },
  needs: { out: ['in', STRUCK], envelope: [STRUCK], level: [STRUCK] },
  outlets: {
    out: signal('The shaped sound.'),
    envelope: signal('The envelope.'),
    level: extra(value('The envelope as a number.')),
  },
  params: {
    ...adsrParams({ attack: 8, decay: 300, sustain: 0.6, release: 400 }),
    touch: number({ min: 0, max: 1, default: 1, about: "How much a note's velocity sets the peak." }),
  },
  displays: { trace: { ...TRACE, title: 'Envelope' } },
  create({ inlets, outlets, params, sampleRate, clock }) {
    const adsr = new Adsr(1 / sampleRate);
    const keys = new Voices();
    const strikes = new TriggerReader(inlets.trigger, clock);
    const trace = new Trace(sampleRate);
    let held = false;

    function hear(note: Readonly<Note>): void {
      const started = keys.play(note);
      if (started) adsr.start(lerp(1, started.velocity, params.touch));
      const wasHeld = held;
      held = keys.newest() !== undefined;
      if (wasHeld && !held) adsr.release();
    }

    function run(from: Samples, to: Samples): void {
      const envelope = outlets.envelope.samples;
      for (let i = from; i < to; i++) {
        if (strikes.at(i)) adsr.start(1);
        if (!held && !adsr.isRising) adsr.release();
        adsr.advance();
        envelope[i] = adsr.level;
      }
    }

    return {
      process() {
        adsr.tune(params);
        splitBlock(inlets.notes, clock, run, hear);
        if (outlets.out.connected) multiplyBlocks(inlets.in, outlets.envelope, outlets.out);
        outlets.level.value = adsr.level;
        trace.add(adsr.level);
      },
      view: () => trace.plot(0, 1),
      tail: () => params.release / 1000,
    };
  },
});
