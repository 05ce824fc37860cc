import { MidiDecoder, type NoteSink, USUAL_BEND_RANGE } from '../../src/dsp/notes/midi-decoder.ts';
import { defineNode, NOTES, type Note, notes, number } from '../../src/engine/authoring.ts';
import { Stream } from '../../src/engine/nodes/stream.ts';
import { MAX_ITEMS_PER_BLOCK } from '../../src/patch/limits.ts';
import { NoteWriter } from '../shared/note-writer.ts';
import { MIDI_CHANNEL } from '../shared/params.ts';

export default defineNode({
  name: 'keyboard',
  summary: 'Notes from a MIDI keyboard, the computer keyboard or the keys on the box.',
  details:
    'It follows pitch bend, the sustain pedal, and pressure from aftertouch or a breath controller. A device that announces its own bend range is believed.',
  face: 'keyboard',
  device: 'midi',
  inlets: {},
  outlets: { notes: notes('The notes, bends and pressure.') },
  params: {
    channel: MIDI_CHANNEL,
    bendRange: number({
      unit: 'semitones',
      min: 0,
      max: 48,
      default: USUAL_BEND_RANGE,
      stepped: true,
      about: 'How far the wheel bends.',
    }),
  },
  create({ outlets, params, clock, hands }) {
    const waiting = new Stream(NOTES);
    const queue = new NoteWriter(waiting);
    const enqueue: NoteSink = (action, key, value, channel) => {
      // A flood loses events, and a lost "off" would leave its note hanging.
      if (waiting.count >= MAX_ITEMS_PER_BLOCK / 2) {
        waiting.count = 0;
        queue.write('allOff', -1, 0, channel);
      }
      queue.write(action, key, value, channel);
      hands.played ||= action === 'on';
    };
    const decoder = new MidiDecoder(enqueue);
    const heard = { channel: params.channel };
    return {
      receive(message) {
        if (typeof message !== 'object' || message === null) return;
        if ('action' in message) {
          const { action, key, value, channel } = message as Note;
          enqueue(action, key, value, channel);
        } else {
          const { 0: status, 1: first, 2: second } = message as ArrayLike<number>;
          decoder.bendRange = params.bendRange;
          if (params.channel === 0 || params.channel === (status & 15) + 1)
            decoder.decode(status, first, second);
        }
      },
      process() {
        if (heard.channel !== params.channel) decoder.silence();
        heard.channel = params.channel;
        for (let i = 0; i < waiting.count; i++) NOTES.copy(waiting.at(i), outlets.notes.push(clock.now));
        waiting.count = 0;
      },
    };
  },
});
