import { PulseClock } from '../../src/dsp/control/pulse-clock.ts';
import type { Samples } from '../../src/dsp/core/units.ts';
import {
  BLOCK,
  choice,
  defineNode,
  extra,
  list,
  notes,
  number,
  triggers,
  value,
} from '../../src/engine/authoring.ts';
import { NoteWriter } from '../shared/note-writer.ts';
import { integer } from '../shared/params.ts';
import { TriggerReader } from '../shared/trigger-reader.ts';
import { TEMPO } from './tempo-params.ts';

const SCALES = {
  pentatonic: [0, 3, 5, 7, 10],
  major: [0, 2, 4, 5, 7, 9, 11],
  minor: [0, 2, 3, 5, 7, 8, 10],
  chromatic: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
};

export default defineNode({
  name: 'sequencer',
  summary: 'Plays a row of drawn steps as notes, round and round.',
  details:
    'Each bar is a degree of the scale: 1 is the root, and 0 is a rest. It keeps its own tempo until something is wired to `step`.',
  face: 'bars',
  converts: [['trigger', 'notes']],
  inlets: {
    step: triggers('Plays the next step.'),
    reset: extra(triggers('Makes the first step the next.')),
  },
  outlets: {
    notes: notes('A note for each step that is not a rest.'),
    trigger: extra(triggers('The start of each note.')),
    value: extra(value("The step's own number, to sequence anything else.")),
  },
  params: {
    steps: list({
      min: 0,
      max: 24,
      maxLength: 64,
      default: [1, 4, 6, 0, 8, 6, 7, 5],
      live: true,
      about: 'The degrees of the scale; 0 is a rest.',
    }),
    root: integer({ min: 0, max: 127, default: 57, about: 'The MIDI key of degree 1. 60 is middle C.' }),
    scale: choice({
      options: ['pentatonic', 'major', 'minor', 'chromatic'],
      default: 'pentatonic',
      live: true,
      about: 'The notes that the degrees count. The pentatonic is the minor one.',
    }),
    tempo: TEMPO.tempo,
    division: { ...TEMPO.division, default: 2 },
    length: number({ min: 0.05, max: 1, default: 0.7, about: 'How much of a step its note lasts.' }),
    velocity: number({ min: 0.01, max: 1, default: 0.75, about: 'How hard the notes are played.' }),
  },
  create({ inlets, outlets, params, sampleRate, clock }) {
    const steps = new TriggerReader(inlets.step, clock);
    const resets = new TriggerReader(inlets.reset, clock);
    const writer = new NoteWriter(outlets.notes);
    const pulse = new PulseClock();
    const state = { next: 0, key: -1, end: 0, lastStep: -1 };

    function endNote(): void {
      if (state.key >= 0) writer.write('off', state.key, 0, 1);
      state.key = -1;
    }

    function playStep(time: Samples): void {
      endNote();
      // Steps that come by cable are taken to keep their last pace.
      const pace = inlets.step.connected && state.lastStep >= 0 ? time - state.lastStep : 1 / pulse.rate;
      state.lastStep = time;
      if (state.next >= params.steps.length) state.next = 0;
      outlets.value.value = params.steps[state.next++] ?? 0;
      const degree = Math.round(outlets.value.value) - 1;
      if (degree < 0) return;
      const scale = SCALES[params.scale];
      state.key = params.root + 12 * Math.floor(degree / scale.length) + scale[degree % scale.length];
      state.end = time + Math.round(params.length * pace);
      writer.write('on', state.key, params.velocity, 1);
      outlets.trigger.push(time);
    }

    return {
      process() {
        pulse.rate = (params.tempo * params.division) / 60 / sampleRate;
        for (let i = 0; i < BLOCK; i++) {
          const time = clock.now + i;
          writer.time = time;
          if (resets.at(i)) {
            state.next = 0;
            pulse.restart();
          }
          if (time >= state.end || time >= clock.end) endNote();
          if (inlets.step.connected ? steps.at(i) : pulse.next() && time < clock.end) playStep(time);
        }
      },
    };
  },
});
