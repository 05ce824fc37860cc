import type { Stages } from '../../src/dsp/control/adsr.ts';
import { number } from '../../src/engine/authoring.ts';
import type { NumberParam } from '../../src/engine/nodes/params.ts';

const TIME = { unit: 'ms', min: 0.5, max: 20000, log: true, stepped: true };

export const adsrParams = (usual: Stages<number>): Stages<NumberParam> => ({
  attack: number({ ...TIME, default: usual.attack, about: 'The time to reach the peak.' }),
  decay: number({ ...TIME, default: usual.decay, about: 'The time to settle from the peak.' }),
  sustain: number({
    min: 0,
    max: 1,
    default: usual.sustain,
    about: 'The level while a key is held, as a share of the peak.',
  }),
  release: number({
    ...TIME,
    default: usual.release,
    about: 'The time to fall by 60 dB once the key is up.',
  }),
});
