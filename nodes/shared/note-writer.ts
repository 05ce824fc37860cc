import type { Samples } from '../../src/dsp/core/units.ts';
import type { NoteSink } from '../../src/dsp/notes/midi-decoder.ts';
import type { Note, StreamOut } from '../../src/engine/authoring.ts';

/** Puts notes into an outlet at `time`. */
export class NoteWriter {
  time: Samples = 0;

  constructor(private readonly outlet: StreamOut<Note>) {}

  readonly write: NoteSink = (action, key, value, channel) => {
    const note = this.outlet.push(this.time);
    note.action = action;
    note.key = key;
    note.value = value;
    note.channel = channel;
  };
}
