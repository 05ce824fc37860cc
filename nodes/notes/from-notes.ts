import { keyToHz } from '../../src/dsp/core/units.ts';
import { Voices } from '../../src/dsp/notes/voices.ts';
import { defineNode, extra, notes, number, triggers, value } from '../../src/engine/authoring.ts';
import { TRANSPOSITION } from '../shared/params.ts';

export default defineNode({
  name: 'from-notes',
  summary: 'Turns notes into numbers, for one note at a time.',
  details:
    'The newest key wins, and letting it go returns to one that is still down. For chords, put it in a `poly`.',
  converts: [
    ['notes', 'number'],
    ['notes', 'trigger'],
  ],
  inlets: { notes: notes('The notes.') },
  needs: ['notes'],
  outlets: {
    frequency: value('The pitch, with its bend. It stays after the note ends.', 'Hz'),
    velocity: value('How hard the note was struck, from 0 to 1.'),
    key: extra(value('The MIDI key, with its bend.')),
    held: extra(value('1 while a key is down, else 0.')),
    pressure: extra(value('Aftertouch or breath, from 0 to 1.')),
    trigger: extra(triggers('The start of each note.')),
  },
  params: { transpose: number({ ...TRANSPOSITION, about: 'Moves the pitch.' }) },
  create({ inlets, outlets, params }) {
    const keys = new Voices();
    let voice = keys.all[0];
    return {
      process() {
        for (let i = 0; i < inlets.notes.count; i++) {
          const note = inlets.notes.at(i);
          if (keys.play(note)) outlets.trigger.push(note.time);
          voice = keys.newest() ?? voice;
        }
        const { key, bend, velocity, held, pressure } = voice;
        outlets.key.value = (key < 0 ? 69 : key) + bend + params.transpose;
        outlets.frequency.value = keyToHz(outlets.key.value);
        outlets.velocity.value = velocity;
        outlets.held.value = Number(held);
        outlets.pressure.value = pressure;
      },
    };
  },
});
