import { defineNode, NOTES, notes, number, triggers } from '../../src/engine/authoring.ts';
import { SWITCH } from './tempo-params.ts';

export default defineNode({
  name: 'gate',
  summary: 'Lets triggers and notes through, or only some of them.',
  details: 'It stops only the starts of notes, so none is left hanging.',
  inlets: { trigger: triggers('Triggers to pass.'), notes: notes('Notes to pass.') },
  needs: { trigger: ['trigger'], notes: ['notes'] },
  outlets: {
    trigger: triggers('The triggers that got through.'),
    notes: notes('The notes that got through.'),
  },
  params: {
    open: number({ ...SWITCH, about: '1 is open and 0 is shut.' }),
    chance: number({ min: 0, max: 1, default: 1, about: 'How likely each is to get through.' }),
  },
  create({ inlets, outlets, params, random }) {
    const passes = (): boolean => params.open === 1 && random.next() < params.chance;
    return {
      process() {
        for (let i = 0; i < inlets.trigger.count; i++)
          if (passes()) outlets.trigger.push(inlets.trigger.at(i).time);
        for (let i = 0; i < inlets.notes.count; i++) {
          const note = inlets.notes.at(i);
          if (note.action !== 'on' || passes()) NOTES.copy(note, outlets.notes.push(note.time));
        }
      },
    };
  },
});
