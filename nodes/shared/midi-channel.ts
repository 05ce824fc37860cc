import { CHANNELS } from '../../src/dsp/notes/score.ts';
import { number } from '../../src/engine/authoring.ts';

export const MIDI_CHANNEL = number({
  min: 0,
  max: CHANNELS,
  default: 0,
  integer: true,
  about: 'The MIDI channel to listen to; 0 hears all.',
});
