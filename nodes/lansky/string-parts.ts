import { defineNode, NOTES, type Note, notes } from '../../src/engine/authoring.ts';

/** The keys that each part can play, from the violins down. The outer two take whatever lies beyond. */
const LOWEST = [55, 48, 36, Number.NEGATIVE_INFINITY];
const HIGHEST = [Number.POSITIVE_INFINITY, 84, 76, 60];
const DRUMS = 10;

function partOf({ key, channel }: Readonly<Note>): number {
  let part = channel >= 1 && channel <= LOWEST.length ? channel - 1 : 0;
  while (key < LOWEST[part]) part++;
  while (key > HIGHEST[part]) part--;
  return part;
}

export default defineNode({
  name: 'string-parts',
  summary: 'Shares notes among violins, violas, cellos and basses.',
  details:
    'Channels 1 to 4 go to the four parts in that order, and other channels to the violins. A note that its part cannot reach goes to the nearest part that can, so a keyboard or a piano piece is split by register: at G3, C3 and C2. Channel 10, which General MIDI keeps for drums, is left out.',
  inlets: { notes: notes('A score or a keyboard.') },
  needs: ['notes'],
  outlets: {
    violins: notes('From G3 up.'),
    violas: notes('From C3 to C6.'),
    cellos: notes('From C2 to E5.'),
    basses: notes('Up to C4.'),
  },
  params: {},
  create({ inlets, outlets }) {
    const parts = [outlets.violins, outlets.violas, outlets.cellos, outlets.basses];
    return {
      process() {
        for (let i = 0; i < inlets.notes.count; i++) {
          const note = inlets.notes.at(i);
          if (note.channel === DRUMS && note.action !== 'allOff') continue;
          const isForAll = note.key < 0 || note.action === 'allOff';
          for (let part = 0; part < parts.length; part++) {
            if (isForAll || part === partOf(note)) NOTES.copy(note, parts[part].push(note.time));
          }
        }
      },
    };
  },
});
