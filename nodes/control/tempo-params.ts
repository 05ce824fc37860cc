import { number } from '../../src/engine/authoring.ts';
import { integer } from '../shared/params.ts';

export const TEMPO = {
  tempo: number({ unit: 'bpm', min: 1, max: 999, default: 120, log: true, about: 'Beats a minute.' }),
  division: integer({ min: 1, max: 16, default: 1, about: 'Ticks to a beat.' }),
};

/** 1 or 0, so that a cable can switch it. */
export const SWITCH = { min: 0, max: 1, default: 1, integer: true };
