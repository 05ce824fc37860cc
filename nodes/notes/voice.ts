import { Voices } from '../../src/dsp/notes/voices.ts';
import { choice, defineNode, NOTES, type Note, notes, number } from '../../src/engine/authoring.ts';
import { MAX_VOICES } from '../../src/patch/limits.ts';
import { NoteWriter } from '../shared/note-writer.ts';

const COUNT = { min: 1, max: MAX_VOICES, integer: true, fixed: true };

export const VOICES = number({ ...COUNT, default: 8, about: 'How many notes can sound at once.' });

export const PER = choice({
  options: ['note', 'channel'],
  default: 'note',
  about: 'Whether each new note takes a free voice, or each voice plays the channel of its own number.',
});

export default defineNode({
  name: 'voice',
  summary: 'Passes the notes that fall to one voice of several, or those of one channel.',
  details:
    'A new note takes the voice that last played its key, else the one released longest ago, else the one held longest. `poly` puts one of these before each of its copies.',
  inlets: { in: notes('All the notes.') },
  needs: ['in'],
  outlets: { out: notes("This voice's notes, with their bends and pressure.") },
  params: {
    voice: number({ ...COUNT, default: 1, about: 'Which voice or channel this is.' }),
    voices: VOICES,
    per: PER,
  },
  create({ inlets, outlets, params, clock }) {
    const writer = new NoteWriter(outlets.out);
    let voices = new Voices(params.voices);
    let chosen = params.voice;

    function share(note: Readonly<Note>): boolean {
      const mine = voices.all[chosen - 1];
      if (!mine) return false;
      const { held, key, channel } = mine;
      const started = voices.play(note);
      if (note.action !== 'on') return note.key < 0 || mine.answers(note);
      if (started === mine && held) writer.write('off', key, 0, channel);
      return started === mine;
    }

    return {
      process() {
        if (voices.all.length !== params.voices || chosen !== params.voice) {
          voices = new Voices(params.voices);
          chosen = params.voice;
          writer.time = clock.now;
          writer.write('allOff', -1, 0, 1);
        }
        for (let i = 0; i < inlets.in.count; i++) {
          const note = inlets.in.at(i);
          writer.time = note.time;
          const isMine = params.per === 'note' ? share(note) : note.channel === chosen;
          if (isMine || note.action === 'allOff') NOTES.copy(note, outlets.out.push(note.time));
        }
      },
    };
  },
});
