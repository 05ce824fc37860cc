// The kinds of number, and the whole parameters, that nodes of several families have.
import { CHANNELS } from '../../src/dsp/notes/score.ts';
import { number, toggle } from '../../src/engine/authoring.ts';
import type { NumberParam } from '../../src/engine/nodes/params.ts';

type Options = Omit<NumberParam, 'kind'>;

export const integer = ({ about, ...range }: Options): NumberParam =>
  number({ ...range, integer: true, about });

const logarithmic =
  (unit: string) =>
  ({ min, max, default: usual, ...rest }: Omit<Options, 'unit' | 'log'>): NumberParam =>
    number({ unit, min, max, default: usual, log: true, ...rest });

/** Numbers in these units, on a logarithmic slider. */
export const logHz = logarithmic('Hz');
export const logMs = logarithmic('ms');
export const logSeconds = logarithmic('s');

/** For a shift of up to four octaves either way. */
export const TRANSPOSITION = { unit: 'semitones', min: -48, max: 48, default: 0 };

export const LOOP = toggle({ default: true, live: true, about: 'Starts again after the end.' });

export const PAUSE = number({
  unit: 's',
  min: 0,
  max: 10,
  default: 0.6,
  stepped: true,
  about: 'The silence between repeats.',
});

export const MIDI_CHANNEL = integer({
  min: 0,
  max: CHANNELS,
  default: 0,
  about: 'The MIDI channel to listen to; 0 hears all.',
});
